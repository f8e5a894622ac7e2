"""One S3 user against the server: sends the planned writes, and gets each new secret to the keyring."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Optional

from .. import _clock
from .._errors import Conflict, Failure, InDoubt
from .._json import Record
from .._reconcile import NotYet, Plan, Resource, reconcile
from .._task import Task
from .._transport import Request
from . import records, user_plan
from .client import OntapClient
from .keyring import Keyring, NewKey
from .user_plan import TWO_KEYS, Progress, Wanted, access_key_of, key_made_by, keys_of

_KEY = {"access_key?": str, "key_time_to_live?": str, "key_expiry_time?": str}
_ISSUED = {"records": [{**_KEY, "secret_key?": str}]}
SHAPE = {**_KEY, "keys?": [{"id": int, "access_key?": str, "time_to_live?": str, "expiry_time?": str}]}


def _access_keys(user: Record | None) -> dict[int, str]:
    return {key_id: key["access_key"] for key_id, key in keys_of(user).items()}


class User(Resource[Optional[Record]]):
    def __init__(self, task: Task, client: OntapClient, wanted: Wanted, keyring: Keyring) -> None:
        if wanted.rotate_unsaved and not keyring.path:
            raise Failure("rotate_unsaved needs credentials_file, to look for the present key. Set credentials_file.")
        self.task, self.client, self.wanted, self.keyring = task, client, wanted, keyring
        self.progress = Progress()
        self.new_keys: list[NewKey] = []
        # Every access key that the user had during this run. A profile that holds one of them is the user's.
        self.own_keys = {wanted.access_key} if wanted.access_key else set()
        # The methods of the writes whose outcome was unknown.
        self.doubted: set[str] = set()
        self.secret_in_doubt = False

    def read(self) -> Record | None:
        record = self.client.get("users", self.wanted.name, SHAPE)
        return record and records.present(record)

    def view(self, current: Record | None) -> Record | None:
        return current

    def plan(self, current: Record | None) -> Plan:
        self.own_keys.update(_access_keys(current).values())
        saved = self.keyring.is_saved(access_key_of(current, self.wanted.key_id))
        plan = user_plan.plan(self.wanted, self.progress, current, saved, _clock.now())
        if plan.write or plan.warnings:  # An unchanged user is not worth the request for the release.
            for option, release in self.wanted.releases_needed().items():
                self.client.require(release, option)
        if plan.write and self.delivers(plan.write):
            self._check_delivery(current)
        return plan

    def delivers(self, write: Request) -> bool:
        return bool(key_made_by(write)) and not self.wanted.delete_keys

    def _check_delivery(self, current: Record | None) -> None:
        wanted = self.wanted
        makes_first_key_too = current is None and wanted.key_id != 1
        if not self.keyring.path and wanted.secret_key and not makes_first_key_too:
            return
        self.keyring.check(wanted.name, wanted.profile, self.own_keys)
        other = 3 - wanted.key_id
        if makes_first_key_too or self.keyring.holds(wanted.profile, access_key_of(current, other)):
            self.keyring.check(wanted.name, self._profile_for(other), self.own_keys)

    def _profile_for(self, key_id: int) -> str:
        return self.wanted.profile if key_id == self.wanted.key_id else f"{self.wanted.profile}-{key_id}"

    def send(self, write: Request, current: Record | None) -> Record | None:
        if self.delivers(write):
            if self.keyring.open():
                raise NotYet  # The run that held the lock may have made this very key.
            self.keyring.adopt(self.wanted.name, self.wanted.profile)
        awaits_secret = self.delivers(write) and "secret_key" not in (write.body or {})
        try:
            reply = self.client.send(self._for_release(write, current), _ISSUED if awaits_secret else None)
            issued: Record = next(iter(reply["records"]), {}) if awaits_secret else {}
            if awaits_secret and not (issued.get("access_key") and issued.get("secret_key")):
                raise InDoubt(f"ONTAP's reply for user {self.wanted.name} holds no key. Check any proxy in between.")
        except InDoubt:
            self.doubted.add(write.method)
            self.secret_in_doubt = awaits_secret
            raise
        after = user_plan.after_write(current, write, issued)
        self._landed(write, current, after, issued.get("secret_key"))
        return after

    def _for_release(self, write: Request, current: Record | None) -> Request:
        """From 9.19.1 `key_id` is always sent, as its default is unclear. Earlier releases refuse it."""
        body = write.body or {}
        if body.get("key_id") != 1 or "access_keys" in (current or {}):
            return write
        # A user that the server sent with a key, but without the list of keys, shows an earlier release.
        if (self.progress.created or not keys_of(current)) and (self.client.release or ()) >= TWO_KEYS:
            return write
        return write._replace(body={name: value for name, value in body.items() if name != "key_id"})

    def recover(self, write: Request, doubt: Failure, before: Record | None, now: Record | None) -> bool:
        self.secret_in_doubt = False
        key_id, body = key_made_by(write), write.body or {}
        key_now = access_key_of(now, key_id) if key_id else None
        new_key = key_id and key_now != access_key_of(before, key_id) and body.get("access_key", key_now) == key_now
        if write.method == "POST":
            landed = bool(new_key and "POST" in self.doubted and (now or {})["comment"] == body.get("comment", ""))
            self.progress = replace(self.progress, preempted=now is not None and not landed)
        else:
            landed = not isinstance(doubt, Conflict) and (bool(new_key and key_now) if key_id else now != before)
        if landed:
            self._landed(write, before, now, None)
        return landed

    def _landed(self, write: Request, before: Record | None, after: Record | None, issued: str | None) -> None:
        self.task.changed = True
        name, profile, key_id = self.wanted.name, self.wanted.profile, key_made_by(write)
        secret = issued or (write.body or {}).get("secret_key")
        self.progress = self.progress.after(write, secret_lost=self.delivers(write) and not secret)
        valid = _access_keys(after)
        if not key_id:
            self.keyring.retire(profile, set(_access_keys(before).values()) - set(valid.values()))
        elif secret:
            self.new_keys.append(NewKey(name, key_id, self._profile_for(key_id), valid, secret, supplied=not issued))
            self.keyring.add(self.new_keys[-1])
        elif self.progress.lost:
            self.task.warn(f"The reply with the new secret key of user {name} was lost, so keys are made once more.")

    def read_back(self, expected: Record | None) -> Record | None:
        """The server's own record, which also shows that the secret in hand is still the valid one."""
        try:
            record = self.read()
        except Failure:
            return expected  # The work is done, and failing now would only put the secret at risk.
        for key in self.new_keys:
            key.replaced = key.access_key != access_key_of(record, key.key_id)
        if any(key.replaced for key in self.new_keys):
            raise Failure(
                f"The new key of user {self.wanted.name} was replaced right after it was made, so it is not valid. "
                "Make sure that no other job manages this user, and run again with regenerate_keys: true."
            )
        return record

    @contextmanager
    def owning_up(self) -> Iterator[None]:
        """A failure says so if it leaves the user with a key whose secret nobody has."""
        try:
            yield
        except Failure as failure:
            if self.progress.lost or self.secret_in_doubt:
                failure.msg += (
                    f" User {self.wanted.name} {'has' if self.progress.lost else 'may have'} a new key whose secret "
                    "never arrived: run again with regenerate_keys: true, or rotate_unsaved: true."
                )
            raise


def ensure(task: Task, client: OntapClient, wanted: Wanted) -> Record:
    """One user on its own. New keys go to `task.verbatim`, whether or not it ends well."""
    keyring = Keyring(task, client.svm_uuid, save_at_once=True)
    user = User(task, client, wanted, keyring)
    try:
        with keyring, user.owning_up():
            record = reconcile(task, user)
            if user.new_keys:
                record = user.read_back(record)
    finally:
        for key in user.new_keys:
            returned = keyring.returned(key)
            task.verbatim.update(returned if key.key_id == wanted.key_id else {"first_key": returned})
    present_key = access_key_of(record, wanted.key_id)
    if present_key not in (None, user_plan.NEW_KEY):
        task.verbatim["access_key"] = present_key
    return {"user": record}
