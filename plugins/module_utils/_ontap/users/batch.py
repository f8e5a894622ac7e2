"""Many users from one listing, each through the same logic as a single one."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Collection, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from fnmatch import fnmatchcase

from ..._core.errors import Failure, InDoubt, Unavailable, located, returning_on_failure
from ..._core.reconcile import reconcile_from, unless_check_mode
from ..._core.record import Record
from ..._core.task import Task
from ..._core.values import check_range
from ..._http.adapter import MAX_CONNECTIONS
from .. import records
from ..client import OntapClient
from .key_state import Origin, Secret
from .keyring import Keyring
from .keys import keys_of
from .resource import SHAPE, User
from .wanted import Wanted, parse

# After this many users in a row found the cluster unavailable, the rest would only wait in vain.
_OUTAGE = 5
_MOST_WARNINGS = 10


def parse_entries(entries: Sequence[Record]) -> list[Wanted]:
    users = []
    for index, entry in enumerate(entries):
        with located(f"users[{index}]"):
            users.append(parse(entry))
    if repeated := [name for name, count in Counter(user.name for user in users).items() if count > 1]:
        raise Failure(f"users has the name {repeated[0]} more than once. List each user once.")
    return users


def to_purge(listed: Sequence[Wanted], existing: Collection[str], keep: Sequence[str]) -> list[str]:
    if not any(user.state == "present" for user in listed):
        raise Failure("purge with an empty list of present users would delete all. List the users that should stay.")
    names = {user.name for user in listed}
    unlisted = [name for name in existing if name not in names and name != "root"]
    doomed = [name for name in unlisted if not any(fnmatchcase(name, pattern) for pattern in keep)]
    _refuse_other_letter_case(doomed, names)
    return doomed


def _refuse_other_letter_case(doomed: Sequence[str], listed: Collection[str]) -> None:
    """Whether ONTAP's names ignore letter case is unconfirmed. If they do, a listed user would be deleted."""
    by_folded = {name.lower(): name for name in listed}
    for name in doomed:
        if name.lower() in by_folded:
            raise Failure(
                f"purge would delete {name}, which differs only in letter case from the listed "
                f"{by_folded[name.lower()]}. Correct the name, or list {name} with state: absent."
            )


class _Step:
    """One user, with a task of its own, so that threads share no outcome."""

    def __init__(
        self, batch: Task, client: OntapClient, wanted: Wanted, keyring: Keyring, before: Record | None
    ) -> None:
        self.name, self.before = wanted.name, before
        self.task = Task(batch.params, batch.check_mode)
        self.user = User(self.task, client, wanted, keyring)
        self.plan = self.user.plan(before)
        self.makes_key = self.user.keeps_key_of(self.plan.write)
        self.failure: Failure | None = None

    def run(self) -> _Step:
        try:
            with self.user.reporting_lost_secrets():
                record = reconcile_from(self.task, self.user, self.before)
                if self.user.state.write_may_land_late and self.user.keys_in_hand():
                    self.user.confirm_new_keys(record)
        except Failure as failure:
            self.failure = failure
        return self

    def outcomes(self) -> list[str]:
        """The lists of the result that name this user."""
        state = self.user.state
        made_key = any(secret is not Secret.IN_DOUBT for secret in state.secrets.values())
        if not self.task.changed or (self.failure and not made_key):
            return []
        if self.user.wanted.state == "absent":
            return ["deleted"]
        if self.before is None:
            return ["updated" if state.origin is Origin.RIVAL else "created"]
        old, new = keys_of(self.before), keys_of(self.task.after)
        outcomes = []
        if self.before["comment"] != self.task.after.get("comment") or len(new) < len(old):
            outcomes.append("updated")
        if self.makes_key:
            outcomes.append("rotated")
        return outcomes


def ensure_users(task: Task, client: OntapClient) -> Record:
    params = task.params
    check_range(params["concurrency"], "concurrency", 1, MAX_CONNECTIONS)
    wanted = parse_entries(params["users"])
    keyring = Keyring(params, save_at_once=False)
    steps = _planned(task, client, wanted, keyring)

    def prepare_file() -> None:
        if any(step.makes_key for step in steps) and keyring.lock():
            steps[:] = _planned(task, client, wanted, keyring)  # The run that held the lock may have made our keys.
        for step in steps:
            if step.makes_key:
                keyring.adopt(step.user.owner, step.user.wanted.profile)
        keyring.save()

    with keyring, returning_on_failure(lambda: _summary(task, steps, keyring)):
        unless_check_mode(task, prepare_file)
        for step in steps:
            if not step.plan.write:
                step.run()
        untried = _run_all([step for step in steps if step.plan.write], keyring, params["concurrency"])
        _raise_failures(steps, keyring, untried)
    return _summary(task, steps, keyring)


def _planned(task: Task, client: OntapClient, wanted: Sequence[Wanted], keyring: Keyring) -> list[_Step]:
    """Planning every user first makes a fault in any entry stop the batch before its first write."""
    existing = {found["name"]: records.to_record(found) for found in client.listing("users", {}, SHAPE)}
    doomed = to_purge(wanted, existing, task.params["keep"]) if task.params["purge"] else []
    users = [*wanted, *(Wanted(name, "absent", profile=name) for name in doomed)]
    steps = [_Step(task, client, user, keyring, existing.get(user.name)) for user in users]
    if keyring.file:
        _refuse_shared_profiles(steps, keyring)
    return steps


def _refuse_shared_profiles(steps: Sequence[_Step], keyring: Keyring) -> None:
    user_of: dict[str, str] = {}
    for step in steps:
        for profile in step.user.profiles_needed(step.plan, step.before):
            if user_of.setdefault(profile, step.name) != step.name:
                raise keyring.profile_taken(profile, f"belongs to user {user_of[profile]}", step.name)


def _run_all(steps: Sequence[_Step], keyring: Keyring, concurrency: int) -> int:
    """Run the steps, and save their keys as they finish. Returns how many were left untried.

    One save takes all the keys made during the save before. In a large batch the workers may run 1% ahead of the
    file, which keeps the number of rewrites, and so the cost, in proportion.
    """
    ahead = max(concurrency, len(steps) // 100)
    waiting = deque(steps)
    started: set[Future[_Step]] = set()
    unavailable, untried = 0, 0
    with ThreadPoolExecutor(concurrency) as pool:
        while waiting or started:
            while waiting and len(started) < ahead:
                started.add(pool.submit(waiting.popleft().run))
            done, started = wait(started, return_when=FIRST_COMPLETED)
            with suppress(Failure):  # The keyring keeps it.
                keyring.save()
            failures = [future.result().failure for future in done]
            for failure in failures:
                unavailable = unavailable + 1 if isinstance(failure, (Unavailable, InDoubt)) else 0
            login_refused = any(failure and failure.status == 401 for failure in failures)
            if keyring.failure or login_refused or unavailable >= _OUTAGE:
                cancelled = {future for future in started if future.cancel()}
                started -= cancelled
                untried += len(waiting) + len(cancelled)
                waiting.clear()
    return untried


def _raise_failures(steps: Sequence[_Step], keyring: Keyring, untried: int) -> None:
    failures = {step.name: step.failure for step in steps if step.failure}
    parts = [keyring.failure.msg] if keyring.failure else []
    fields: Record = {}
    if failures:
        name, first = next(iter(failures.items()))
        parts.append(f"{len(failures)} of {len(steps)} users failed (see errors). {name}: {first.msg}")
        fields = first.fields
    if untried:
        parts.append(f"The batch stopped early, with {untried} users untried.")
    if parts:
        raise Failure(" ".join(parts), **fields)


def _summary(task: Task, steps: Sequence[_Step], keyring: Keyring) -> Record:
    result: Record = {"created": [], "updated": [], "rotated": [], "deleted": [], "errors": [], "credentials": []}
    for step in steps:
        for outcome in step.outcomes():
            result[outcome].append(step.name)
        if step.failure:
            result["errors"].append({"name": step.name, "msg": step.failure.msg, **step.failure.fields})
        for key in step.user.keys_in_hand():
            if "secret_key" in (fields := keyring.to_result(key)):
                result["credentials"].append({"name": step.name, "key_id": key.key_id, **fields})
        if step.task.changed:
            task.changed = True
            task.before.update({step.name: step.task.before} if step.task.before else {})
            task.after.update({step.name: step.task.after} if step.task.after else {})
    warnings = [warning for step in steps for warning in step.task.warnings]
    task.warn(*warnings[:_MOST_WARNINGS])
    if len(warnings) > _MOST_WARNINGS:
        task.warn(f"{len(warnings) - _MOST_WARNINGS} more warnings about other users are not shown.")
    return result
