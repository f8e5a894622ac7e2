"""Local files: decoding what editors save, locking, and replacing in one step."""

from __future__ import annotations

import codecs
import fcntl
import glob
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from .errors import Failure


@contextmanager
def explained(action: str) -> Iterator[None]:
    """Turn an OSError into a failure that names what was tried."""
    try:
        yield
    except OSError as error:
        raise Failure(
            f"Could not {action}: {error.strerror or error}. Check the path, its permissions and the free space."
        ) from None


def is_wide(data: bytes) -> bool:
    """Whether text is in UTF-16 or UTF-32, which put a zero byte beside each ASCII character."""
    return b"\0" in data[:64]


def decode(data: bytes) -> str:
    """Text without its byte-order mark. Bytes of a legacy code page survive as surrogate escapes."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if is_wide(data):
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    return data.decode("utf-8-sig", "surrogateescape")


def check_writable(path: str, option: str) -> None:
    """Fail early, in check mode too, where a file clearly cannot be written. Touches nothing."""
    folder = os.path.dirname(os.path.realpath(path))
    if not os.path.isdir(folder):
        raise Failure(f"{option}: the folder {folder} does not exist. Create it first, or choose another path.")
    if path.endswith(os.sep) or (os.path.exists(path) and not os.path.isfile(path)):
        raise Failure(f"{option}: {path} is not a regular file. Name a file.")
    for target in (folder, path):
        if os.path.exists(target) and not os.access(target, os.W_OK):
            raise Failure(f"{option}: {target} is not writable. Change its permissions, or choose another path.")


def _beside(path: str, suffix: str) -> str:
    folder, name = os.path.split(os.path.realpath(path))
    return os.path.join(folder, f".{name}.{suffix}")


@contextmanager
def locked(path: str) -> Iterator[None]:
    """Wait for other runs to finish with `path`. The lock is a file of its own, since `path` gets replaced."""
    lock_path = _beside(path, "lock")
    while True:
        with open(os.open(lock_path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o600), "rb") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            # The holder before us removes the file, and a lock on a removed file keeps nobody out.
            if not _is_at(lock, lock_path):
                continue
            try:
                for left_by_a_kill in glob.glob(glob.escape(_beside(path, "partial-")) + "*"):
                    os.unlink(left_by_a_kill)
                yield
            finally:
                with suppress(OSError):
                    os.unlink(lock_path)
            return


def _is_at(file: IO[bytes], path: str) -> bool:
    try:
        return os.path.samestat(os.fstat(file.fileno()), os.stat(path))
    except FileNotFoundError:
        return False


@contextmanager
def replacing(path: str) -> Iterator[IO[bytes]]:
    """A file of mode 0600 that takes the place of `path` once it is whole and on disk. Hold the lock around it."""
    target = os.path.realpath(path)
    folder, prefix = os.path.split(_beside(target, "partial-"))
    descriptor, partial = tempfile.mkstemp(prefix=prefix, dir=folder)
    try:
        with open(descriptor, "w+b") as file:
            yield file
            file.flush()
            with suppress(OSError):  # There may be no old file, and only root can keep another user's ownership.
                old = os.stat(target)
                os.fchown(descriptor, old.st_uid, old.st_gid)
            os.fsync(descriptor)
        os.replace(partial, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(partial)
        raise
    with suppress(OSError):  # Some file systems cannot sync a folder.
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
