"""The rules for an S3 user and its keys, as pure functions."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from .._errors import Failure
from .._json import Record
from .._reconcile import Plan
from .._times import format_duration, parse_duration, read_duration, server_time
from .._transport import Request
from .._values import Spec
from . import records
from .client import Release
from .profiles import check_profile_name

OPTIONS: Spec = {
    **records.OPTIONS,
    "regenerate_keys": {"type": "bool", "default": False},
    "delete_keys": {"type": "bool", "default": False},
    "key_time_to_live": {"type": "raw", "no_log": False},
    "rotate_within": {"type": "raw"},
    "access_key": {"type": "str", "no_log": False},
    "secret_key": {"type": "str", "no_log": True},
    "key_id": {"type": "int", "choices": [1, 2], "default": 1},
    "profile": {"type": "str"},
    "rotate_unsaved": {"type": "bool", "default": False},
}

EXPIRING_KEYS, SUPPLIED_KEYS, TWO_KEYS = (9, 14, 1), (9, 16, 1), (9, 19, 1)
NEW_KEY = "(new key)"
# Key 1 also stands at the top of a user, under these names.
_AT_TOP = {"access_key": "access_key", "time_to_live": "key_time_to_live", "expiry_time": "key_expiry_time"}


@dataclass(frozen=True)
class Wanted:
    name: str
    state: str = "present"
    comment: str | None = None
    regenerate_keys: bool = False
    delete_keys: bool = False
    key_time_to_live: timedelta | None = None
    rotate_within: timedelta | None = None
    access_key: str | None = None
    secret_key: str | None = field(default=None, repr=False)
    key_id: int = 1
    profile: str = ""
    rotate_unsaved: bool = False

    def releases_needed(self) -> dict[str, Release]:
        needs = {
            "key_id: 2": (self.key_id == 2, TWO_KEYS),
            "access_key": (self.access_key is not None, SUPPLIED_KEYS),
            "rotate_within": (self.rotate_within is not None, EXPIRING_KEYS),
            "key_time_to_live": (self.key_time_to_live is not None, EXPIRING_KEYS),
            "delete_keys": (self.delete_keys, EXPIRING_KEYS),
        }
        return {option: release for option, (used, release) in needs.items() if used and self.state == "present"}


@dataclass(frozen=True)
class Progress:
    """What this run has done, which the server's state does not show."""

    created: bool = False
    # Key ids: those with a secret in hand, and those made by a write whose reply never came.
    made: frozenset[int] = frozenset()
    lost: frozenset[int] = frozenset()
    # Someone else created the user between our read and our write, and holds its secret.
    preempted: bool = False

    def after(self, write: Request, *, secret_lost: bool = False) -> Progress:
        key = frozenset(filter(None, [key_made_by(write)]))
        done = replace(self, created=self.created or write.method == "POST")
        if secret_lost:
            return replace(done, lost=self.lost | key)
        return replace(done, made=self.made | key, lost=self.lost - key)


def parse(params: Record) -> Wanted:
    records.check_common(params, 64)
    values = {option: params[option] for option in OPTIONS}
    for option in ("key_time_to_live", "rotate_within"):
        values[option] = None if values[option] in (None, "") else parse_duration(values[option], option)
    for option, length in (("access_key", 20), ("secret_key", 40)):
        values[option] = (values[option] or "").strip() or None
        if values[option] and not re.fullmatch(rf"[!-~]{{{length}}}", values[option]):
            raise Failure(f"{option} must have exactly {length} characters, and no spaces. Copy it again.")
    values["profile"] = values["profile"] or values["name"]
    wanted = Wanted(**values)
    _check_combination(wanted)
    return wanted


def _check_combination(wanted: Wanted) -> None:
    check_profile_name(wanted.profile)
    if bool(wanted.access_key) != bool(wanted.secret_key):
        raise Failure("access_key and secret_key go together. Set both, or neither.")
    rotates = wanted.rotate_within is not None
    if wanted.delete_keys and (wanted.regenerate_keys or rotates or wanted.access_key or wanted.rotate_unsaved):
        raise Failure(
            "delete_keys cannot go with regenerate_keys, rotate_within, rotate_unsaved or access_key. Choose one."
        )
    if rotates and wanted.access_key:
        raise Failure("rotate_within makes new keys, so it cannot go with a supplied access_key. Choose one.")
    lifetime = wanted.key_time_to_live
    if lifetime and lifetime.microseconds:
        raise Failure("key_time_to_live must be a whole number of seconds.")
    if wanted.rotate_within is not None and (lifetime is None or lifetime <= wanted.rotate_within):
        raise Failure("rotate_within needs a longer key_time_to_live, or every run would make new keys.")


def keys_of(user: Record | None) -> dict[int, Record]:
    user = user or {}
    first = {name: user[at_top] for name, at_top in _AT_TOP.items() if user.get(at_top)}
    listed = user.get("access_keys") or [{"id": 1, **first}]
    return {key["id"]: key for key in listed if key.get("access_key")}


def access_key_of(user: Record | None, key_id: int) -> str | None:
    return keys_of(user).get(key_id, {}).get("access_key")


def key_made_by(write: Request) -> int | None:
    makes_key = write.method == "POST" or "regenerate_keys" in write.query
    return (write.body or {}).get("key_id", 1) if makes_key else None


def expires_by(key: Record, moment: datetime) -> bool:
    return bool(key.get("expiry_time")) and server_time(key["expiry_time"]) <= moment


def is_due(key: Record | None, within: timedelta, now: datetime) -> bool:
    return key is None or not key.get("expiry_time") or expires_by(key, now + within)


def _needs_new_key(wanted: Wanted, progress: Progress, key: Record | None, saved: bool, now: datetime) -> bool:
    if wanted.key_id in progress.made:
        return False
    if wanted.regenerate_keys or progress.created or wanted.key_id in progress.lost:
        return True
    if wanted.access_key and wanted.access_key != (key or {}).get("access_key"):
        return True
    if wanted.rotate_within is not None and is_due(key, wanted.rotate_within, now):
        return True
    return wanted.rotate_unsaved and key is not None and not saved


def _new_key_fields(wanted: Wanted, key_id: int, replaced: Record | None) -> Record:
    body = {}
    if wanted.key_time_to_live is not None:
        body["key_time_to_live"] = format_duration(wanted.key_time_to_live)
    elif replaced and _lifetime(replaced):
        body["key_time_to_live"] = replaced["time_to_live"]
    if wanted.access_key and wanted.secret_key and key_id == wanted.key_id:
        body.update(access_key=wanted.access_key, secret_key=wanted.secret_key)
    return body


def _lifetime(key: Record) -> timedelta:
    return read_duration(key.get("time_to_live") or "0") or timedelta(0)


def next_write(wanted: Wanted, progress: Progress, user: Record | None, saved: bool, now: datetime) -> Request | None:
    """`saved` says whether the credentials file, if there is one, holds the present key."""
    path = ("users", wanted.name)
    if wanted.state == "absent":
        return Request("DELETE", path) if user else None
    comment = records.comment_change(wanted.comment, user)
    if user is None:
        return Request("POST", ("users",), body={"name": wanted.name, **comment, **_new_key_fields(wanted, 1, None)})
    keys = keys_of(user)
    if progress.preempted:
        pass
    elif wanted.delete_keys:
        if (key_id := 1 if progress.created else wanted.key_id) in keys:
            return Request("PATCH", path, {"delete_keys": "true"}, {**comment, "key_id": key_id})
    elif progress.lost or _needs_new_key(wanted, progress, keys.get(wanted.key_id), saved, now):
        key_id = min(progress.lost, default=wanted.key_id)
        body = {**comment, "key_id": key_id, **_new_key_fields(wanted, key_id, keys.get(key_id))}
        return Request("PATCH", path, {"regenerate_keys": "true"}, body)
    return Request("PATCH", path, body=comment) if comment else None


def after_write(user: Record | None, write: Request, issued: Record | None = None) -> Record | None:
    """The user once `write` has landed. `issued` is what the reply said of a new key."""
    if write.method == "DELETE":
        return None
    body, issued = write.body or {}, issued or {}
    user = {"comment": "", **(user or {}), **{name: body[name] for name in ("name", "comment") if name in body}}
    keys, key_id = keys_of(user), body.get("key_id", 1)
    if key_made_by(write):
        fields = {**body, **issued, "access_key": issued.get("access_key") or body.get("access_key", NEW_KEY)}
        keys[key_id] = {"id": key_id, **{name: fields[top] for name, top in _AT_TOP.items() if fields.get(top)}}
    elif "delete_keys" in write.query:
        keys.pop(key_id, None)
    else:
        return user
    after = {name: value for name, value in user.items() if name not in _AT_TOP.values()}
    after.update({top: keys[1][name] for name, top in _AT_TOP.items() if name in keys.get(1, {})})
    if "access_keys" in user or key_id == 2:
        after["access_keys"] = [keys[number] for number in sorted(keys)]
    return after


def plan(wanted: Wanted, progress: Progress, user: Record | None, saved: bool, now: datetime) -> Plan:
    first = next_write(wanted, progress, user, saved, now)
    after, write = user, first
    while write:
        after, progress = after_write(after, write), progress.after(write)
        write = next_write(wanted, progress, after, saved, now)
    return Plan(after, first, _warnings(wanted, progress, after, saved))


def _warnings(wanted: Wanted, progress: Progress, user: Record | None, saved: bool) -> tuple[str, ...]:
    keys, name = keys_of(user), wanted.name
    if progress.preempted:
        return (f"Someone else created user {name} at the same moment. Its keys were left alone.",)
    if wanted.delete_keys and keys:
        return (f"User {name} still has key {min(keys)}. Delete it with key_id: {min(keys)}.",)
    if wanted.key_id not in keys or wanted.key_id in progress.made:
        return ()
    warnings = []
    lifetime = _lifetime(keys[wanted.key_id])
    if wanted.key_time_to_live not in (None, lifetime):
        warnings.append(
            f"The key of user {name} has {f'the lifetime {format_duration(lifetime)}' if lifetime else 'no lifetime'}. "
            "key_time_to_live applies only to new keys: use regenerate_keys or rotate_within to make one."
        )
    if not saved:
        warnings.append(
            f"credentials_file lacks the present access key of user {name}. "
            "Set rotate_unsaved: true to set the key anew and save it."
        )
    return tuple(warnings)
