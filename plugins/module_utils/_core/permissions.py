"""Giving a file's replacement the same readers: its owner, mode, ACL and extended attributes."""

from __future__ import annotations

import os
import stat
from contextlib import suppress

_ACL = "system.posix_acl_access"
_PRIVATE = 0o600


def is_open_to_all(path: str) -> bool:
    try:
        return bool(os.stat(path).st_mode & (stat.S_IROTH | stat.S_IWOTH))
    except OSError:
        return False


def copy_owner(path: str, descriptor: int) -> None:
    """Only root can keep another user's ownership, but a member can keep the group."""
    with suppress(OSError):
        old = os.stat(path)
        os.fchown(descriptor, -1, old.st_gid)
        os.fchown(descriptor, old.st_uid, -1)


def copy_access(path: str, descriptor: int) -> None:
    """Never to more readers than before, and never to everyone."""
    if not os.path.exists(path):
        return
    old = os.stat(path)
    has_same_acl = _copy_attributes(path, descriptor)
    has_same_group = os.fstat(descriptor).st_gid == old.st_gid
    is_safe = has_same_acl and has_same_group and not is_open_to_all(path)
    os.fchmod(descriptor, stat.S_IMODE(old.st_mode) if is_safe else _PRIVATE)


def _copy_attributes(path: str, descriptor: int) -> bool:
    """Returns False if the ACL could not be copied. Linux keeps it as one of the attributes."""
    try:
        names = os.listxattr(path)
    except (AttributeError, OSError):  # Another system, or a file system without attributes.
        return True
    with suppress(OSError):
        os.removexattr(descriptor, _ACL)  # One that the folder passed on.
    failed = []
    for name in names:
        try:
            os.setxattr(descriptor, name, os.getxattr(path, name))
        except OSError:
            failed.append(name)
    return _ACL not in failed
