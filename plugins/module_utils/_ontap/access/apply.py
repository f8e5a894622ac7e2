"""A whole SVM as one plan: every step is planned and checked first, and then they are run in order."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..._core.errors import located, returning_on_failure
from ..._core.reconcile import Resource, unless_check_mode
from ..._core.record import Record
from ..._core.task import Task
from ..buckets.resource import Bucket
from ..inventory import Inventory
from ..named_resource import Group, Policy
from ..rest.client import OntapClient
from ..users.keyring import Keyring
from .declaration import Declaration, parse
from .order import in_safe_order
from .running import Runner, Step, error_of
from .snapshot import Records, Snapshot
from .targets import Change, Targets, targets_of
from .user_steps import UserStep, adopt_profiles, lock_file, outcomes_of, plan_steps, read_back, report_keys

_RESOURCES: dict[str, Callable[[Inventory, Record], Resource[Record | None]]] = {
    Policy.kind: Policy,
    Group.kind: Group,
    Bucket.kind: Bucket,
}


@dataclass
class _Plan:
    users: list[UserStep]
    # The steps of one wave run side by side, and a wave starts only once those before it have all succeeded.
    waves: list[Sequence[Step]]
    warnings: list[str]

    @property
    def steps(self) -> list[Step]:
        return [step for wave in self.waves for step in wave]


def ensure_access(task: Task, client: OntapClient) -> Record:
    declaration = parse(task.params)
    if declaration.is_empty:
        task.warn("Nothing is declared, so nothing was compared. Check that your variables reach this task.")
    keyring = Keyring(task.params, save_at_once=False)
    runner = Runner(task, keyring)
    plan = _plan(task, client, declaration, keyring)

    def prepare_file() -> None:
        nonlocal plan
        if lock_file(plan.users, keyring):
            plan = _plan(task, client, declaration, keyring)
        adopt_profiles(plan.users, keyring)

    with keyring:
        with returning_on_failure(lambda: _summary(runner, plan)):
            unless_check_mode(task, prepare_file)
            for wave in plan.waves:
                runner.run(wave)
                if runner.must_stop or any(step.failure for step in wave):
                    break
            if not runner.must_stop:
                unless_check_mode(task, lambda: read_back(plan.users, client))
            runner.raise_failures(plan.steps, "steps")
        return _summary(runner, plan)


def _plan(task: Task, client: OntapClient, declaration: Declaration, keyring: Keyring) -> _Plan:
    snapshot = Snapshot(task, client)
    targets = targets_of(declaration, task.params, snapshot)
    users = _plan_users(task, snapshot, targets, keyring)
    # Others may name a user until the very end, and a member must keep a key.
    ending = [step for step in users if step.before and (step.plan.after is None or step.user.wanted.delete_keys)]
    ending_names = {step.name for step in ending}
    waves: list[Sequence[Step]] = [
        [step for step in users if step.name not in ending_names],
        *_plan_others(task, snapshot, targets, users),
        [step for step in ending if step.name not in targets.last_members],
        [step for step in ending if step.name in targets.last_members],
    ]
    return _Plan(users, waves, targets.warnings)


def _plan_users(task: Task, snapshot: Snapshot, targets: Targets, keyring: Keyring) -> list[UserStep]:
    if not targets.users:
        return []
    inventory = Inventory(snapshot.client)
    inventory.users = snapshot.of("user")
    if any(wanted.delete_keys for wanted in targets.users.values()):
        inventory.groups = _afterwards(snapshot.if_readable("group"), "group", targets.changes)
    return plan_steps(task, inventory, targets.users, keyring)


def _plan_others(task: Task, snapshot: Snapshot, targets: Targets, users: Sequence[UserStep]) -> list[list[Step]]:
    if not targets.changes:
        return []
    held = {kind: snapshot.if_readable(kind) for kind in _RESOURCES}
    # The single modules' own checks, against what there will be by the time of each write.
    inventory = Inventory(snapshot.client)
    inventory.users = {
        **snapshot.if_readable("user"),
        **{step.name: step.plan.after for step in users if step.plan.after},
    }
    inventory.groups = {**held["group"], **_afterwards({}, "group", targets.changes)}
    inventory.policies = {**held["policy"], **_afterwards({}, "policy", targets.changes)}
    return [
        [_step(task, inventory, change) for change in wave.changes.values()]
        for wave in in_safe_order(targets.changes, held)
    ]


def _step(task: Task, inventory: Inventory, change: Change) -> Step:
    with located(change.label):
        resource = _RESOURCES[change.kind](inventory, change.wanted)
        return Step(task.for_one_step(), change.name, resource, change.before)


def _afterwards(held: Records, kind: str, changes: Sequence[Change]) -> Records:
    records = {**held, **{change.name: change.after for change in changes if change.kind == kind}}
    return {name: record for name, record in records.items() if record}


def _summary(runner: Runner, plan: _Plan) -> Record:
    runner.task.warn(*plan.warnings)
    runner.gather(plan.steps)
    changes = [
        {"kind": step.kind, "name": step.name, "action": action} for step in plan.steps for action in _actions_of(step)
    ]
    errors = [{"kind": step.kind, **error_of(step)} for step in plan.steps if step.failure]
    return {"changes": changes, "errors": errors, **report_keys(runner.task, plan.users, runner.keyring)}


def _actions_of(step: Step) -> list[str]:
    if isinstance(step, UserStep):
        return outcomes_of(step)
    if not (step.is_done and step.task.changed):
        return []
    if step.plan.after is None:
        return ["deleted"]
    return ["updated" if step.before else "created"]
