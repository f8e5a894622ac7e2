"""The one way to change something: read, plan, write, and plan again until nothing is left.

No other file asks about check mode, so no module can forget it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from itertools import chain
from typing import Generic, TypeVar

from . import _clock
from ._errors import Conflict, Failure, InDoubt, Overdue
from ._json import Record
from ._task import Task
from ._transport import Request

State = TypeVar("State")

# How long a write that timed out gets to show up, before it counts as not taken.
LATE_WRITE_SECONDS = 10
# Planning again after the resource moved is not a retry, so it works with max_retries: 0 too.
_REPLANS = 3
_LEFT_OUT_OF_DIFFS = ("metadata", "config_schema", "desired_config")


class Unread(Enum):
    """What `send` returns where the reply does not tell the new state."""

    STATE = auto()


class NotYet(Exception):
    """Raised by a `send` that waited instead of writing, to have the resource read and planned again."""


@dataclass(frozen=True)
class Plan:
    # The record as it will be when all writes are done. None where the resource is absent.
    after: Record | None
    # The next write only: a later one may need the id or ETag that this one brings about.
    write: Request | None = None
    warnings: tuple[str, ...] = ()


class Resource(ABC, Generic[State]):
    """One thing and its desired state. Only `send` and `settle` may write or wait."""

    @abstractmethod
    def read(self) -> State: ...

    @abstractmethod
    def plan(self, current: State) -> Plan: ...

    @abstractmethod
    def send(self, write: Request, current: State) -> State | Unread:
        """Make the write, and return the new state."""

    @abstractmethod
    def view(self, current: State) -> Record | None:
        """The state as results show it."""

    def recover(self, write: Request, doubt: Failure, before: State, now: State) -> bool:
        """Say whether a write that was refused or left in doubt has landed."""
        return isinstance(doubt, InDoubt) and now != before

    def settle(self, current: State) -> State:
        """Wait for what the server finishes later."""
        return current


def reconcile(task: Task, resource: Resource[State]) -> Record | None:
    """Bring the resource to its desired state and return its record."""
    return reconcile_from(task, resource, resource.read())


def reconcile_from(task: Task, resource: Resource[State], current: State) -> Record | None:
    before, plan = resource.view(current), resource.plan(current)
    if plan.write:
        task.before.update(_for_diff(before))
        task.after.update(_for_diff(plan.after))
    if task.check_mode:
        task.changed |= plan.write is not None
        task.warn(*plan.warnings)
        return plan.after if plan.write else before
    return resource.view(resource.settle(_apply(task, resource, current, plan)))


def perform(task: Task, work: Callable[[], None], rehearsal: Callable[[], None]) -> None:
    """For work that no plan can hold, such as writing a stream of events."""
    (rehearsal if task.check_mode else work)()


def _apply(task: Task, resource: Resource[State], current: State, plan: Plan) -> State:
    setbacks, accepted = 0, []
    while write := plan.write:
        if write._replace(headers={}) in accepted:
            task.warn(_not_kept(resource.view(current), plan.after))
            break
        try:
            known = resource.send(write, current)
        except NotYet:
            current = resource.read()
        except (Conflict, InDoubt) as doubt:
            before, current = current, _read_again(task, resource, write, doubt, current, setbacks)
            allowed = task.params["max_retries"] + (_REPLANS if current != before else 0)
            if setbacks >= allowed and resource.plan(current).write:
                raise
            setbacks += 1
        else:
            task.changed = True
            accepted.append(write._replace(headers={}))
            current = resource.read() if isinstance(known, Unread) else known
        plan = resource.plan(current)
    task.warn(*plan.warnings)
    return current


def _read_again(
    task: Task, resource: Resource[State], write: Request, doubt: Failure, before: State, setbacks: int
) -> State:
    if isinstance(doubt, InDoubt) or setbacks:
        _clock.back_off(setbacks, doubt.retry_after)
    for _elapsed in chain([0], _clock.polls(LATE_WRITE_SECONDS if isinstance(doubt, Overdue) else 0)):
        try:
            now = resource.read()
        except Failure as failure:
            if isinstance(doubt, InDoubt):
                task.changed |= doubt.status != 503  # Unknown, but a 503 is nearly always a refusal.
                failure.msg = f"{doubt.msg} The write may have landed, and reading again failed too: {failure.msg}"
            raise
        if resource.recover(write, doubt, before, now):
            task.changed = True
            break
    return now


def _for_diff(record: Record | None) -> Record:
    return {name: value for name, value in (record or {}).items() if name not in _LEFT_OUT_OF_DIFFS}


def _not_kept(held: Record | None, wanted: Record | None) -> str:
    old, new = _for_diff(held), _for_diff(wanted)
    stayed = ", ".join(f"{name} is {old.get(name)!r}" for name in {**old, **new} if old.get(name) != new.get(name))
    return f"The server accepted the change, but {stayed or 'it does not show'}. The next run will send it again."
