"""Where new secret keys go: into the credentials file, or else into the result."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from contextlib import ExitStack, suppress
from functools import partial

from ..._ansible.arguments import ArgumentSpec
from ..._core.data import Record
from ..._core.errors import Failure
from ..._core.files import check_writable
from ..._core.suggestions import some_of
from ..._credentials_file.profiles import SECRET_KEY, Profiles
from ..._credentials_file.store import CredentialsFile, Edit
from . import ownership
from .ownership import NewKey, Owner
from .plan import InFile

SPEC = ArgumentSpec(
    {
        "credentials_file": {"type": "path"},
        "return_secrets": {"type": "bool", "default": True},
    }
)


class Keyring(ExitStack):
    """Without a credentials file, its edits do nothing."""

    def __init__(self, params: Record, *, save_at_once: bool) -> None:
        super().__init__()
        path = params["credentials_file"]
        self.file = self.enter_context(CredentialsFile(path)) if path else None
        self._may_return: bool = params["return_secrets"]
        self._save_at_once = save_at_once
        self._unsaved: dict[Edit, NewKey] = {}
        self._adopted: list[str] = []
        self._saved: set[NewKey] = set()

    @property
    def failure(self) -> Failure | None:
        return self.file.failure if self.file else None

    def settings_of(self, profile: str) -> Mapping[str, str]:
        if not self.file:
            return {}
        with self.file.profiles() as profiles:
            return profiles.get(profile)

    def look_for(self, owner: Owner, access_key: str | None, supplied_secret: str | None) -> InFile:
        if not (self.file and access_key):
            return InFile.SAVED
        with self.file.profiles() as profiles:
            holders = [profiles.get(name) for name in profiles.holding(access_key)]
        holders = [settings for settings in holders if settings.get(SECRET_KEY)]
        secrets_here = {settings[SECRET_KEY] for settings in holders if ownership.holds(settings, owner, access_key)}
        if supplied_secret and secrets_here - {supplied_secret}:
            return InFile.OTHER_SECRET
        return InFile.SAVED if holders else InFile.MISSING

    def warnings(self, lacking: Sequence[str]) -> list[str]:
        """`lacking` are the users whose present key is not in the file."""
        warnings = list(self.file.warnings()) if self.file else []
        if lacking:
            users = f"user {lacking[0]}" if len(lacking) == 1 else f"{len(lacking)} users: {some_of(lacking, 10)}"
            warnings.append(
                f"credentials_file lacks the present key of {users}. ONTAP never shows a secret again, so copy it in "
                "from where it is in use. rotate_unsaved: true would save a new key instead, and so end keys in use."
            )
        return warnings

    def check_room(self, owner: Owner, profile: str, own_keys: Collection[str]) -> None:
        """Fail, before a key is made, unless it will have a place. Touches nothing."""
        if self.file:
            check_writable(self.file.path, "credentials_file")
            with self.file.profiles() as profiles:
                obstacle = ownership.obstacle(profiles, profile, owner, own_keys)
            if obstacle:
                raise self.profile_taken(profile, obstacle, owner.user)
        elif not self._may_return:
            raise Failure(f"User {owner.user} needs a new key, and its secret has nowhere to go. Set credentials_file.")

    def profile_taken(self, profile: str, obstacle: str, user: str) -> Failure:
        return Failure(
            f"Profile [{profile}] in {self.file and self.file.path} {obstacle}, and is never overwritten. "
            f"Set profile to another name for user {user}, or use another credentials_file."
        )

    def lock(self) -> bool:
        """Returns whether another run wrote the file since it was read."""
        return self.file.lock() if self.file else False

    def add(self, key: NewKey) -> None:
        edit = partial(_put_printable, key=key)
        self._unsaved[edit] = key
        self._edit(edit)

    def adopt(self, owner: Owner, profile: str) -> None:
        """Mark a profile that someone else wrote. Once its key is replaced, nothing else shows whose it is."""
        if ownership.is_unmarked(self.settings_of(profile)):
            self._adopted.append(profile)
            self._edit(lambda profiles: profiles.put(profile, owner.marks))

    def undo_adoptions(self) -> None:
        """For a task that ends without having changed anything."""
        for profile in self._adopted:
            self._edit(partial(Profiles.put, name=profile, settings=dict.fromkeys((ownership.SVM, ownership.USER))))
        with suppress(Failure):  # The task fails already, and the marks do no harm.
            self.save()

    def retire(self, owner: Owner, profile: str, access_key: str) -> None:
        """Remove the profiles of a key that no longer exists."""
        if not self.file:
            return
        holders = partial(ownership.holders_of_dead_key, owner=owner, own_profile=profile, access_key=access_key)

        def remove_holders(profiles: Profiles) -> None:
            for name in holders(profiles):
                profiles.remove(name)

        with self.file.profiles() as profiles:
            is_held = bool(holders(profiles))
        if is_held:
            self._edit(remove_holders)

    def _edit(self, edit: Edit) -> None:
        if self.file:
            self.file.queue(edit)
            if self._save_at_once:
                self.save()

    def save(self) -> None:
        try:
            edits = self.file.save() if self.file else []
        except Failure as failure:
            failure.msg += self._advice_on_unsaved_keys()
            raise
        self._saved.update(self._unsaved.pop(edit) for edit in edits if edit in self._unsaved)

    def _advice_on_unsaved_keys(self) -> str:
        if all(key.supplied for key in list(self._unsaved.values())):
            return ""
        if self._may_return:
            return " A new key is not in the file: take its secret_key from this result."
        return (
            " A new key was made and not saved. Mend that, then make the key again with "
            "rotate_unsaved: true or regenerate_keys: true."
        )

    def is_safe(self, key: NewKey) -> bool:
        """Whether someone has the secret even if the task's result is never used."""
        return key.supplied or key in self._saved

    def to_result(self, key: NewKey) -> Record:
        if self._may_return and not self.is_safe(key):
            return {"access_key": key.access_key, "secret_key": key.secret_key}
        return {"access_key": key.access_key}


def _put_printable(profiles: Profiles, key: NewKey) -> None:
    if not (key.access_key + key.secret_key).isprintable():
        raise Failure("ONTAP sent a key with a line break in it, which a credentials file cannot hold.")
    ownership.put_key(profiles, key)
