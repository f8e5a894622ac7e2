"""The keys in a user's record, on releases with one key and with two, and what this run knows of their secrets."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from enum import Enum, auto

from ..._core.record import Record
from ..._core.request import Request
from ..._core.times import read_duration, server_time

KEY_SHAPE = {"access_key?": str, "key_time_to_live?": str, "key_expiry_time?": str}
SHAPE = {**KEY_SHAPE, "keys?": [{"id": int, "access_key?": str, "time_to_live?": str, "expiry_time?": str}]}
# Stands for an access key that ONTAP has yet to make.
NEW_KEY = "(new key)"
# Key 1 also stands at the top of a user, under these names.
_AT_TOP = {"access_key": "access_key", "time_to_live": "key_time_to_live", "expiry_time": "key_expiry_time"}


def key_from_top(fields: Record, key_id: int) -> Record:
    """A key from fields that are named as at the top of a user."""
    return {"id": key_id, **{name: fields[at_top] for name, at_top in _AT_TOP.items() if fields.get(at_top)}}


def keys_of(user: Record | None) -> dict[int, Record]:
    user = user or {}
    listed = user.get("access_keys") or [key_from_top(user, 1)]
    return {key["id"]: key for key in listed if key.get("access_key")}


def with_keys(user: Record, keys: dict[int, Record]) -> Record:
    """The user as ONTAP shows it when it has these keys."""
    first = keys.get(1, {})
    changed = {name: value for name, value in user.items() if name not in _AT_TOP.values()}
    changed.update({at_top: first[name] for name, at_top in _AT_TOP.items() if name in first})
    if "access_keys" in user or 2 in keys:
        changed["access_keys"] = [keys[key_id] for key_id in sorted(keys)]
    return changed


def access_keys_of(user: Record | None) -> dict[int, str]:
    return {key_id: key["access_key"] for key_id, key in keys_of(user).items()}


def other_key_id(key_id: int) -> int:
    return 2 if key_id == 1 else 1


def key_made_by(write: Request) -> int | None:
    makes_key = write.method == "POST" or "regenerate_keys" in write.query
    return (write.body or {}).get("key_id", 1) if makes_key else None


def lifetime_of(key: Record) -> timedelta:
    """Zero for a key that never expires."""
    return read_duration(key.get("time_to_live") or "0") or timedelta(0)


def expires_by(key: Record, moment: datetime) -> bool:
    return bool(key.get("expiry_time")) and server_time(key["expiry_time"]) <= moment


def is_due(key: Record | None, within: timedelta, now: datetime) -> bool:
    return key is None or not key.get("expiry_time") or expires_by(key, now + within)


class Secret(Enum):
    """Where the secret of one key is."""

    # This run has not made the key.
    UNTOUCHED = auto()
    # A write that makes the key got no reply, and no read has shown yet whether it landed.
    IN_DOUBT = auto()
    # Such a write did land, so the key exists and nobody has its secret.
    LOST = auto()
    IN_HAND = auto()
    # The secret arrived, but someone else has made the key again since.
    REPLACED = auto()


class Origin(Enum):
    """Who created the user."""

    NOT_THIS_RUN = auto()
    THIS_RUN = auto()
    # Our creation got no reply, and may yet land.
    IN_DOUBT = auto()
    # Someone else, between our read and our write. They hold its secret.
    RIVAL = auto()


@dataclass(frozen=True)
class KeyState:
    origin: Origin = Origin.NOT_THIS_RUN
    secrets: Mapping[int, Secret] = field(default_factory=dict)

    def secret_of(self, key_id: int) -> Secret:
        return self.secrets.get(key_id, Secret.UNTOUCHED)

    def keys_with(self, secret: Secret) -> list[int]:
        return sorted(key_id for key_id, held in self.secrets.items() if held is secret)

    def with_secret(self, key_id: int, secret: Secret) -> KeyState:
        return replace(self, secrets={**self.secrets, key_id: secret})

    def landed(self, write: Request, secret: Secret = Secret.IN_HAND) -> KeyState:
        """`secret` says what became of the secret, if the write made a key."""
        state = replace(self, origin=Origin.THIS_RUN) if write.method == "POST" else self
        key_id = key_made_by(write)
        return state.with_secret(key_id, secret) if key_id else state

    def unanswered(self, write: Request, awaited_secret: bool) -> KeyState:
        origin = Origin.IN_DOUBT if write.method == "POST" else self.origin
        state = replace(self, origin=origin)
        key_id = key_made_by(write)
        if key_id and awaited_secret and self.secret_of(key_id) is Secret.UNTOUCHED:
            return state.with_secret(key_id, Secret.IN_DOUBT)
        return state

    def read_again(self) -> KeyState:
        """A read settles the doubt about a secret: if its write landed, `landed` follows."""
        settled = {key_id: secret for key_id, secret in self.secrets.items() if secret is not Secret.IN_DOUBT}
        return replace(self, secrets=settled)

    def created_by_rival(self) -> KeyState:
        return replace(self, origin=Origin.RIVAL)
