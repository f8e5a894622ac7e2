"""Which write an S3 user needs next, as pure functions."""

from __future__ import annotations

from datetime import datetime

from ..._core.reconcile import Plan
from ..._core.record import Record
from ..._core.request import Request
from ..._core.times import format_duration
from .. import records
from .key_state import KeyState, Origin, Secret
from .keys import NEW_KEY, is_due, key_from_top, key_made_by, keys_of, lifetime_of, with_keys
from .wanted import Wanted


def plan_user(wanted: Wanted, state: KeyState, user: Record | None, saved: bool, now: datetime) -> Plan:
    """`saved` says whether the credentials file, if there is one, holds the present key."""
    first = write = _next_write(wanted, state, user, saved, now)
    while write:
        user = user_after(user, write)
        state = state.landed(write)
        write = _next_write(wanted, state, user, saved, now)
    return Plan(user, first, _warnings(wanted, state, user, saved))


def _next_write(wanted: Wanted, state: KeyState, user: Record | None, saved: bool, now: datetime) -> Request | None:
    path = ("users", wanted.name)
    if wanted.state == "absent":
        return Request("DELETE", path) if user else None
    comment = records.comment_change(wanted.comment, user)
    if user is None:
        return Request("POST", ("users",), body={"name": wanted.name, **comment, **_new_key_fields(wanted, 1, None)})
    keys = keys_of(user)
    if key_id := _key_to_delete(wanted, state, keys):
        return Request("PATCH", path, {"delete_keys": "true"}, {**comment, "key_id": key_id})
    if key_id := _key_to_make(wanted, state, keys, saved, now):
        body = {**comment, "key_id": key_id, **_new_key_fields(wanted, key_id, keys.get(key_id))}
        return Request("PATCH", path, {"regenerate_keys": "true"}, body)
    return Request("PATCH", path, body=comment) if comment else None


def _key_to_delete(wanted: Wanted, state: KeyState, keys: dict[int, Record]) -> int | None:
    if not wanted.delete_keys or state.origin is Origin.RIVAL:
        return None
    key_id = 1 if state.origin is Origin.THIS_RUN else wanted.key_id  # A new user always comes with key 1.
    return key_id if key_id in keys else None


def _key_to_make(wanted: Wanted, state: KeyState, keys: dict[int, Record], saved: bool, now: datetime) -> int | None:
    if wanted.delete_keys or state.origin is Origin.RIVAL:
        return None
    if lost := state.keys_with(Secret.LOST):
        return lost[0]
    if state.secret_of(wanted.key_id) is Secret.IN_HAND:
        return None
    if state.origin is Origin.THIS_RUN or _asks_for_new_key(wanted, keys.get(wanted.key_id), saved, now):
        return wanted.key_id
    return None


def _asks_for_new_key(wanted: Wanted, key: Record | None, saved: bool, now: datetime) -> bool:
    if wanted.regenerate_keys:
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
    elif replaced and lifetime_of(replaced):
        body["key_time_to_live"] = replaced["time_to_live"]
    if wanted.access_key and wanted.secret_key and key_id == wanted.key_id:
        body.update(access_key=wanted.access_key, secret_key=wanted.secret_key)
    return body


def user_after(user: Record | None, write: Request, issued: Record | None = None) -> Record | None:
    """The user once `write` has landed. `issued` is what the reply said of a new key."""
    if write.method == "DELETE":
        return None
    body, issued = write.body or {}, issued or {}
    written: Record = {name: body[name] for name in ("name", "comment") if name in body}
    user = {"comment": "", **(user or {}), **written}
    keys = keys_of(user)
    if key_id := key_made_by(write):
        access_key = issued.get("access_key") or body.get("access_key", NEW_KEY)
        keys[key_id] = key_from_top({**body, **issued, "access_key": access_key}, key_id)
    elif "delete_keys" in write.query:
        keys.pop(body["key_id"], None)
    else:
        return user
    return with_keys(user, keys)


def _warnings(wanted: Wanted, state: KeyState, user: Record | None, saved: bool) -> tuple[str, ...]:
    keys, name = keys_of(user), wanted.name
    if state.origin is Origin.RIVAL:
        return (f"Someone else created user {name} at the same moment. Its keys were left alone.",)
    if wanted.delete_keys and keys:
        return (f"User {name} still has key {min(keys)}. Delete it with key_id: {min(keys)}.",)
    if wanted.key_id not in keys or state.secret_of(wanted.key_id) is Secret.IN_HAND:
        return ()
    warnings = []
    lifetime = lifetime_of(keys[wanted.key_id])
    if wanted.key_time_to_live not in (None, lifetime):
        held = f"the lifetime {format_duration(lifetime)}" if lifetime else "no lifetime"
        warnings.append(
            f"The key of user {name} has {held}. "
            "key_time_to_live applies only to new keys: use regenerate_keys or rotate_within to make one."
        )
    if not saved:
        warnings.append(
            f"credentials_file lacks the present access key of user {name}. "
            "Set rotate_unsaved: true to set the key anew and save it."
        )
    return tuple(warnings)
