"""Where new secret keys go: into the credentials file, or else into the result."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from functools import partial

from .._errors import Failure
from .._files import check_writable, explained, locked, replacing
from .._json import Record
from .._task import Task
from .._values import Spec
from .profiles import ACCESS_KEY, SECRET_KEY, SVM, USER, Profiles

OPTIONS: Spec = {
    "credentials_file": {"type": "path"},
    "return_secrets": {"type": "bool", "default": True},
}


@dataclass
class NewKey:
    user: str
    key_id: int
    profile: str
    # The user's access keys by key id, now that this one is made.
    valid: Mapping[int, str]
    secret_key: str = field(repr=False)
    supplied: bool
    saved: bool = False
    replaced: bool = False

    @property
    def access_key(self) -> str:
        return self.valid[self.key_id]


class _Discard(Exception):
    pass


class Keyring(ExitStack):
    """Holds the file's lock from before the first key is made until it is left.

    Any thread may queue edits, and one saves them.
    """

    def __init__(self, task: Task, svm_uuid: str, *, save_at_once: bool) -> None:
        super().__init__()
        self.path: str | None = task.params["credentials_file"] or None
        self.may_return: bool = task.params["return_secrets"]
        self.svm_uuid, self.save_at_once = svm_uuid, save_at_once
        self.failure: Failure | None = None
        self._mutex = threading.RLock()
        self._queue: list[tuple[Callable[[], None], NewKey | None]] = []
        # Whose keys each profile is to get, so that two users of a batch cannot plan on the same one.
        self._claims: dict[str, str] = {}
        self._opened = False
        self._version: tuple[int, ...] | None = None
        self._profiles = Profiles(b"")
        self._refresh()

    def _refresh(self) -> None:
        """Read the file, unless it is as last seen. Editors and the AWS tools ignore our lock."""
        if not self.path or (version := _version_of(self.path)) == self._version:
            return
        if not os.path.isfile(self.path) and os.path.exists(self.path):
            raise Failure(f"credentials_file: {self.path} is not a regular file. Name a file.")
        data = b""
        with (
            explained(f"read credentials_file {self.path}"),
            suppress(FileNotFoundError),
            open(self.path, "rb") as file,
        ):
            data = file.read()
        try:
            self._profiles, self._version = Profiles(data), version
        except ValueError as cause:
            raise Failure(
                f"credentials_file: {self.path} is not an AWS credentials file: {cause}. Mend it, or name another."
            ) from None

    def is_saved(self, access_key: str | None) -> bool:
        if not (self.path and access_key):
            return True
        with self._mutex:
            return any(self._profiles.get(name).get(SECRET_KEY) for name in self._profiles.holding(access_key))

    def holds(self, profile: str, access_key: str | None) -> bool:
        settings = self._profiles.get(profile)
        ours = settings.get(SVM, self.svm_uuid) == self.svm_uuid
        return ours and access_key is not None and settings.get(ACCESS_KEY) == access_key

    def check(self, user: str, profile: str, own_keys: set[str]) -> None:
        """Fail, before a key is made, unless it will have a place. Touches nothing."""
        if not self.path:
            if not self.may_return:
                raise Failure(f"User {user} needs a new key, and its secret has nowhere to go. Set credentials_file.")
            return
        check_writable(self.path, "credentials_file")
        held = self._profiles.get(profile)
        if held.get(SVM, self.svm_uuid) != self.svm_uuid:
            owner = f"belongs to another SVM ({held[SVM]})"
        elif (claimant := held.get(USER) or self._claims.setdefault(profile, user)) != user:
            owner = f"belongs to user {claimant}"
        elif SVM not in held and held.get(ACCESS_KEY) and held[ACCESS_KEY] not in own_keys:
            owner = "holds some other access key"
        else:
            return
        raise Failure(
            f"Profile [{profile}] in {self.path} {owner}, and is never overwritten. "
            f"Set profile to another name for user {user}, or remove that profile."
        )

    def open(self) -> bool:
        """Take the lock, and prove that the file can be written. Returns whether another run wrote it meanwhile."""
        with self._mutex:
            if self.failure:
                raise Failure(self.failure.msg)
            if self._opened or not self.path:
                return False
            planned_on, self._version = self._profiles.encode(), None
            try:
                with explained(f"write credentials_file {self.path}"):
                    self.enter_context(locked(self.path))
                    self._refresh()
                    self._write_trial(self.path)
            except Failure as failure:
                self.failure = failure
                raise
            self._opened = True
            return self._profiles.encode() != planned_on

    def _write_trial(self, path: str) -> None:
        # A file mounted on its own into a container can be written, but not replaced. Only trying shows it.
        with suppress(_Discard), replacing(path) as file:
            if not os.path.exists(path):
                file.write(b"\n")
                file.flush()
                raise _Discard
            with open(path, "rb") as old:
                file.write(old.read())

    def add(self, key: NewKey) -> None:
        self._edit(partial(self._put, key), key)

    def adopt(self, user: str, profile: str) -> None:
        """Mark a profile that someone else wrote. Once its key is replaced, nothing else shows whose it is."""
        held = self._profiles.get(profile)
        if held.get(ACCESS_KEY) and SVM not in held:
            self._edit(lambda: self._profiles.put(profile, {SVM: self.svm_uuid, USER: user}))

    def retire(self, profile: str, dead_keys: set[str]) -> None:
        """Remove `profile`, and any that we wrote, where it holds a key that no longer exists."""
        for access_key in dead_keys:
            with self._mutex:
                holders = self._profiles.holding(access_key)
            for name in holders:
                if self.holds(name, access_key) and (name == profile or SVM in self._profiles.get(name)):
                    self._edit(partial(self._remove, name, access_key))

    def _edit(self, edit: Callable[[], None], key: NewKey | None = None) -> None:
        if self.path:
            with self._mutex:
                self._queue.append((edit, key))
            if self.save_at_once:
                self.save()

    def _remove(self, profile: str, access_key: str) -> None:
        if self.holds(profile, access_key):
            self._profiles.remove(profile)

    def _put(self, key: NewKey) -> None:
        if not (key.access_key + key.secret_key).isprintable():
            raise Failure("ONTAP sent a key with a line break in it, which a credentials file cannot hold.")
        marks = {SVM: self.svm_uuid, USER: key.user}
        for key_id, access_key in key.valid.items():
            # The user's other key is still valid, so its secret moves to a twin profile instead of being lost.
            if key_id != key.key_id and self.holds(key.profile, access_key):
                secret = self._profiles.get(key.profile).get(SECRET_KEY)
                self._profiles.put(f"{key.profile}-{key_id}", {ACCESS_KEY: access_key, SECRET_KEY: secret, **marks})
        replaced_twin = f"{key.profile}-{key.key_id}"
        if marks.items() <= self._profiles.get(replaced_twin).items():
            self._profiles.remove(replaced_twin)
        keys = {ACCESS_KEY: key.access_key, SECRET_KEY: key.secret_key, "aws_session_token": None}
        self._profiles.put(key.profile, {**keys, **marks})

    def save(self) -> None:
        """Write all queued edits in one replacement of the file."""
        if self.failure or not (self.path and self._queue):
            return
        queue = []
        try:
            with self._mutex:
                self.open()
                self._refresh()
                queue, self._queue = self._queue, []
                for edit, _key in queue:
                    edit()
                data = self._profiles.encode()
            with explained(f"save credentials_file {self.path}"), replacing(self.path) as file:
                file.write(data)
        except Failure as failure:
            self.failure = failure
            if any(key and not key.supplied for _edit, key in (*queue, *self._queue)):
                failure.msg += (
                    " A new key is not in the file: take its secret_key from this result."
                    if self.may_return
                    else " A new key was made and not saved. Mend that, then make the key again with "
                    "rotate_unsaved: true or regenerate_keys: true."
                )
            raise
        self._version = _version_of(self.path)
        for _edit, key in queue:
            if key:
                key.saved = True

    def returned(self, key: NewKey) -> Record:
        if key.replaced:
            return {}
        shown = self.may_return and not (key.saved or key.supplied)
        return {"access_key": key.access_key, **({"secret_key": key.secret_key} if shown else {})}


def _version_of(path: str) -> tuple[int, ...]:
    try:
        status = os.stat(path)
    except OSError:
        return ()
    return (status.st_ino, status.st_size, status.st_mtime_ns)
