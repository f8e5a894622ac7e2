"""Whether a user needs a new key, and which of its two keys to replace."""

from __future__ import annotations

from collections.abc import Collection
from datetime import datetime, timedelta

from .._core.record import Record
from .._ontap.users.keys import is_due, keys_of, other_key_id


def next_step(
    user: Record, in_astra: str | None, saved: Collection[str], within: timedelta, second_key: bool, now: datetime
) -> Record:
    """`action` is none, deliver (a saved key that Astra lacks), or rotate (key `key_id`)."""
    keys = keys_of(user)
    sound = [key for key in keys.values() if not is_due(key, within, now)]
    if any(key["access_key"] == in_astra for key in sound):
        return {"action": "none"}
    for key in sound:
        if key["access_key"] in saved and (second_key or key["id"] == 1):
            return {"action": "deliver", "access_key": key["access_key"]}
    if not (second_key and "access_keys" in user and keys):
        return {"action": "rotate", "key_id": 1}
    # Spare the key that backups use. Where Astra does not say which, that is key 1 if there is one.
    in_use = next((key_id for key_id, key in keys.items() if key["access_key"] == in_astra), min(keys))
    return {"action": "rotate", "key_id": other_key_id(in_use)}
