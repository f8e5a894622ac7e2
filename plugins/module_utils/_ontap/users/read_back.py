"""Holding what ONTAP has after the writes against what they should have brought about."""

from __future__ import annotations

from ..._core.record import Record
from .keys import keys_of, lifetime_of


def not_kept(expected: Record | None, found: Record | None) -> list[str]:
    """What ONTAP accepted and did not keep, each as a phrase."""
    if expected is None or found is None:
        return ["it still exists"] if found else []
    differences = []
    if found["comment"] != expected["comment"]:
        differences.append(f"its comment is {found['comment']!r}")
    expected_keys = keys_of(expected)
    for key_id, key in keys_of(found).items():
        if key_id not in expected_keys:
            differences.append(f"it still has key {key_id}")
        elif lifetime_of(expected_keys[key_id]) and not key.get("expiry_time"):
            differences.append(f"its key {key_id} never expires")
    return differences
