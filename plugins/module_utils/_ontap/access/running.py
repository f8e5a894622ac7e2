"""Runs the planned steps of many resources side by side, and saves new keys as they come."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress

from ..._core import interruption, progress
from ..._core.data import Record, Task
from ..._core.errors import Failure, InDoubt, Unavailable, as_failure
from ..._core.interruption import Interrupted
from ..._core.reconcile import Resource, reconcile_from, unless_check_mode
from ..._core.values import check_range
from ..._http.adapter import MAX_CONNECTIONS
from ..users.keyring import Keyring

# After this many steps in a row found the cluster unavailable, the rest would only wait in vain.
_OUTAGE = 5
_MOST_WARNINGS = 10


class Step:
    """One resource, planned from a listing. It has a task of its own, so that threads share no outcome."""

    def __init__(self, task: Task, name: str, resource: Resource[Record | None], before: Record | None) -> None:
        self.task, self.kind, self.name = task, resource.kind, name
        self.resource, self.before = resource, before
        self.plan = resource.plan(before)
        if self.plan.missing:
            raise Failure(f"{' '.join(self.plan.missing)} Nothing was changed. Correct the declaration.")
        self.is_done = False
        self.after: Record | None = None
        self.failure: Failure | None = None

    def run(self) -> Step:
        try:
            self.after = self._reconcile()
            self.is_done = True
        except Exception as error:
            was_only_held_back = isinstance(error, Interrupted) and not self.task.changed
            self.failure = None if was_only_held_back else as_failure(error)
        return self

    def _reconcile(self) -> Record | None:
        return reconcile_from(self.task, self.resource, self.before)

    def outcomes(self) -> list[str]:
        """What happened to the resource: created, updated or deleted."""
        if not (self.is_done and self.task.changed):
            return []
        if self.plan.after is None:
            return ["deleted"]
        return ["updated" if self.before else "created"]

    def error(self) -> Record:
        return {"name": self.name, "msg": self.failure.msg, **self.failure.fields} if self.failure else {}


class Runner:
    def __init__(self, task: Task, keyring: Keyring) -> None:
        check_range(task.params["concurrency"], "concurrency", 1, MAX_CONNECTIONS)
        self.task, self.keyring = task, keyring
        self._unavailable_in_a_row = 0
        self._login_was_refused = False

    @property
    def must_stop(self) -> bool:
        is_out_of_reach = self._login_was_refused or self._unavailable_in_a_row >= _OUTAGE
        return is_out_of_reach or self.keyring.failure is not None or interruption.received() is not None

    def run(self, steps: Sequence[Step]) -> None:
        """The steps must not depend on each other."""
        for step in steps:
            if not step.plan.writes:
                step.run()
        if writing := [step for step in steps if step.plan.writes]:
            unless_check_mode(self.task, interruption.defer)
            self._run_side_by_side(writing)

    def _run_side_by_side(self, steps: Sequence[Step]) -> None:
        """A step starts only after the keys of those before it have gone to the file, so few are ever unsaved."""
        concurrency = self.task.params["concurrency"]
        waiting = deque(steps)
        started: set[Future[Step]] = set()
        with ThreadPoolExecutor(concurrency) as pool:
            while waiting or started:
                if self.must_stop:
                    waiting.clear()
                while waiting and len(started) < concurrency:
                    started.add(pool.submit(waiting.popleft().run))
                done, started = wait(started, timeout=1, return_when=FIRST_COMPLETED)
                if self.keyring.file and self.keyring.file.is_worth_saving():
                    self._save()
                for future in done:
                    self._note(future.result().failure)
                finished = len(steps) - len(waiting) - len(started)
                progress.note(f"making changes, {finished} of {len(steps)} done")
        self._save()

    def _save(self) -> None:
        with suppress(Failure):  # The keyring keeps it.
            self.keyring.save()

    def _note(self, failure: Failure | None) -> None:
        self._login_was_refused |= failure is not None and failure.status == 401
        is_unavailable = isinstance(failure, (Unavailable, InDoubt))
        self._unavailable_in_a_row = self._unavailable_in_a_row + 1 if is_unavailable else 0

    def raise_failures(self, steps: Sequence[Step], noun: str) -> None:
        """`noun` is what the steps are, in the plural."""
        parts = [self.keyring.failure.msg] if self.keyring.failure else []
        if signum := interruption.received():
            parts.append(Interrupted(signum).msg)
        failures = [(step.name, step.failure) for step in steps if step.failure]
        fields: Record = {}
        if failures:
            name, first = failures[0]
            parts.append(f"{len(failures)} of {len(steps)} {noun} failed (see errors). {name}: {first.msg}")
            fields = first.fields
        if untried := [step for step in steps if step.plan.writes and not (step.is_done or step.failure)]:
            parts.append(f"The task stopped early, with {len(untried)} {noun} untried.")
        if parts:
            raise Failure(" ".join(parts), **fields)

    def gather(self, steps: Sequence[Step]) -> None:
        """Bring the steps' outcomes and warnings into the whole task."""
        self.task.changed |= any(step.task.changed for step in steps)
        for step in steps:
            if step.task.changed:
                for title, diff in step.task.diffs.items():
                    self.task.note_diff(title, diff["before"], diff["after"])
        warnings = list(dict.fromkeys(warning for step in steps for warning in step.task.warnings))
        self.task.warn(*warnings[:_MOST_WARNINGS])
        if len(warnings) > _MOST_WARNINGS:
            self.task.warn(f"{len(warnings) - _MOST_WARNINGS} more warnings are not shown.")
