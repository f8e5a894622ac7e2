"""The ONTAP release that brought each feature."""

from __future__ import annotations

Release = tuple[int, ...]

GROUPS_AND_POLICIES = (9, 8, 0)
EXPIRING_KEYS = (9, 14, 1)
KEY_LIMIT = (9, 15, 1)
SUPPLIED_KEYS = (9, 16, 1)
MEMBERS_NEED_KEYS = (9, 17, 1)
TWO_KEYS = (9, 19, 1)


def format_release(release: Release) -> str:
    return ".".join(map(str, release))
