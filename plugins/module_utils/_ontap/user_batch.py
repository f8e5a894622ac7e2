"""Many users from one listing, each through the same logic as a single one."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from fnmatch import fnmatchcase

from .._errors import Failure, InDoubt, Unavailable
from .._json import Record
from .._reconcile import perform, reconcile_from
from .._task import Task
from .._transport import MAX_CONNECTIONS
from .._values import check_range
from . import records, user_plan
from .client import OntapClient
from .keyring import Keyring
from .user import SHAPE, User
from .user_plan import Progress, Wanted, keys_of

# After this many users in a row found the cluster unavailable, the rest would only wait in vain.
_OUTAGE = 5
_MOST_SHOWN = 10


def parse(entries: Sequence[Record]) -> list[Wanted]:
    users = []
    for index, entry in enumerate(entries):
        try:
            users.append(user_plan.parse(entry))
        except Failure as failure:
            raise Failure(f"users[{index}]: {failure.msg}") from None
    if repeated := [name for name, count in Counter(user.name for user in users).items() if count > 1]:
        raise Failure(f"users has the name {repeated[0]} more than once. List each user once.")
    return users


def to_purge(listed: Sequence[Wanted], existing: Mapping[str, Record], keep: Sequence[str]) -> list[str]:
    if not any(user.state == "present" for user in listed):
        raise Failure("purge with an empty list of present users would delete all. List the users that should stay.")
    names = {user.name for user in listed}
    doomed = [
        name
        for name in existing
        if name not in names and name != "root" and not any(fnmatchcase(name, pattern) for pattern in keep)
    ]
    by_folded = {name.lower(): name for name in names}
    for name in doomed:
        if name.lower() in by_folded:
            raise Failure(
                f"purge would delete {name}, which differs only in letter case from the listed "
                f"{by_folded[name.lower()]}. Correct the name, or list {name} with state: absent."
            )
    return doomed


class _Job:
    """One user, with a task of its own, so that threads share no outcome."""

    def __init__(
        self, batch: Task, client: OntapClient, wanted: Wanted, keyring: Keyring, before: Record | None
    ) -> None:
        self.name, self.before = wanted.name, before
        self.task = Task(batch.params, batch.check_mode)
        self.user = User(self.task, client, wanted, keyring)
        self.write = self.user.plan(before).write
        self.makes_key = self.write is not None and self.user.delivers(self.write)
        self.failure: Failure | None = None

    def run(self) -> _Job:
        try:
            with self.user.owning_up():
                record = reconcile_from(self.task, self.user, self.before)
                if self.user.doubted and self.user.new_keys:
                    self.user.read_back(record)
        except Failure as failure:
            self.failure = failure
        return self

    def outcomes(self) -> list[str]:
        if not self.task.changed or (self.failure and self.user.progress == Progress()):
            return []
        if self.user.wanted.state == "absent":
            return ["deleted"]
        if self.before is None:
            return ["updated" if self.user.progress.preempted else "created"]
        old, new = keys_of(self.before), keys_of(self.task.after)
        rotated = self.user.progress.made or any(key != old.get(key_id) for key_id, key in new.items())
        updated = self.before["comment"] != self.task.after.get("comment") or len(new) < len(old)
        return ["updated"] * updated + ["rotated"] * bool(rotated)


def ensure(task: Task, client: OntapClient) -> Record:
    params = task.params
    check_range(params["concurrency"], "concurrency", 1, MAX_CONNECTIONS)
    wanted = parse(params["users"])
    keyring = Keyring(task, client.svm_uuid, save_at_once=False)
    jobs = _planned(task, client, wanted, keyring)

    def prepare_file() -> None:
        if any(job.makes_key for job in jobs) and keyring.open():
            jobs[:] = _planned(task, client, wanted, keyring)  # The run that held the lock may have made our keys.
        for job in jobs:
            if job.makes_key:
                keyring.adopt(job.name, job.user.wanted.profile)
        keyring.save()

    try:
        with keyring:
            perform(task, prepare_file, rehearsal=lambda: None)
            for job in jobs:
                if not job.write:
                    job.run()
            untried = _run_all([job for job in jobs if job.write], keyring, params["concurrency"])
    finally:
        result = _summary(task, jobs, keyring)
    return _concluded(result, jobs, keyring, untried)


def _planned(task: Task, client: OntapClient, wanted: Sequence[Wanted], keyring: Keyring) -> list[_Job]:
    """Planning every user first makes a fault in any entry stop the batch before its first write."""
    existing = {record["name"]: records.present(record) for record in client.listing("users", {}, SHAPE)}
    doomed = to_purge(wanted, existing, task.params["keep"]) if task.params["purge"] else []
    users = [*wanted, *(Wanted(name, "absent", profile=name) for name in doomed)]
    return [_Job(task, client, user, keyring, existing.get(user.name)) for user in users]


def _run_all(jobs: Sequence[_Job], keyring: Keyring, concurrency: int) -> int:
    """Run the jobs, and save their keys as they finish. Returns how many were left untried.

    One save takes all the keys made during the save before. In a large batch the workers may run 1% ahead of the
    file, which keeps the number of rewrites, and so the cost, in proportion.
    """
    ahead = max(concurrency, len(jobs) // 100)
    waiting = deque(jobs)
    started: set[Future[_Job]] = set()
    unavailable, untried = 0, 0
    with ThreadPoolExecutor(concurrency) as pool:
        while waiting or started:
            while waiting and len(started) < ahead:
                started.add(pool.submit(waiting.popleft().run))
            done, started = wait(started, return_when=FIRST_COMPLETED)
            with suppress(Failure):  # The keyring keeps it.
                keyring.save()
            finished = [future.result() for future in done]
            for job in finished:
                unavailable = unavailable + 1 if isinstance(job.failure, (Unavailable, InDoubt)) else 0
            refused = any(job.failure and job.failure.status == 401 for job in finished)
            if keyring.failure or refused or unavailable >= _OUTAGE:
                cancelled = {future for future in started if future.cancel()}
                started -= cancelled
                untried += len(waiting) + len(cancelled)
                waiting.clear()
    return untried


def _summary(task: Task, jobs: Sequence[_Job], keyring: Keyring) -> Record:
    result: Record = {"created": [], "updated": [], "rotated": [], "deleted": [], "errors": []}
    for job in jobs:
        for outcome in job.outcomes():
            result[outcome].append(job.name)
        if job.failure:
            result["errors"].append({"name": job.name, "msg": job.failure.msg, **job.failure.fields})
        if job.task.changed:
            task.changed = True
            for side, record in ((task.before, job.task.before), (task.after, job.task.after)):
                side.update({job.name: record} if record else {})
    warnings = [warning for job in jobs for warning in job.task.warnings]
    task.warn(*warnings[:_MOST_SHOWN])
    if len(warnings) > _MOST_SHOWN:
        task.warn(f"{len(warnings) - _MOST_SHOWN} more warnings about other users are not shown.")
    returned = [
        {"name": key.user, "key_id": key.key_id, **keyring.returned(key)} for job in jobs for key in job.user.new_keys
    ]
    task.verbatim["credentials"] = [key for key in returned if "secret_key" in key]
    return result


def _concluded(result: Record, jobs: Sequence[_Job], keyring: Keyring, untried: int) -> Record:
    errors = result["errors"]
    if not (errors or keyring.failure):
        return result
    parts = [keyring.failure.msg] if keyring.failure else []
    if errors:
        parts.append(f"{len(errors)} of {len(jobs)} users failed (see errors). {errors[0]['name']}: {errors[0]['msg']}")
    if untried:
        parts.append(f"The batch stopped early, with {untried} users untried.")
    first = errors[0] if errors else {}
    raise Failure(" ".join(parts), status=first.get("status"), code=first.get("code"), **result)
