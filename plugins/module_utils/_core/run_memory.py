"""Hints that one task leaves for the later tasks of the same run, each of which has a process of its own.

A hint may be missing, stale or half written, so whoever uses one checks it. An ordinary module has none.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_folders: list[str] = []


@contextmanager
def kept_in(folder: str) -> Iterator[None]:
    """`folder` is private to the run, and goes when the run ends."""
    _folders.append(folder)
    try:
        yield
    finally:
        _folders.pop()


def recall(subject: str) -> str | None:
    with suppress(OSError, ValueError):
        return _file_for(subject).read_text() if _folders else None
    return None


def remember(subject: str, hint: str) -> None:
    if _folders:
        with suppress(OSError):
            _file_for(subject).write_text(hint)


def _file_for(subject: str) -> Path:
    digest = hashlib.sha256(subject.encode(errors="replace")).hexdigest()
    return Path(_folders[-1], f"storageops-netapp-{digest}")
