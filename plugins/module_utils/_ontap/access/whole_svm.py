"""A whole SVM as one plan: every step is planned and checked first, and then they are run in order."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import partial

from ..._core.data import Record, Task
from ..._core.errors import located
from ..rest.client import OntapClient
from ..rest.inventory import Inventory
from ..server import reading as server
from ..users.keyring import Keyring
from .declaration import Entries, inventory_of, parse_entries, spec_for
from .flow import Work, carry_out
from .order import in_safe_order
from .running import Step
from .targets import KINDS, Change, Targets
from .user_steps import plan_steps

SPEC = spec_for(KINDS)


def ensure_access(task: Task, client: OntapClient) -> Record:
    declared = {kind.name: parse_entries(kind, task.params) for kind in KINDS}
    if not any(declared.values()):
        task.warn("Nothing is declared, so nothing was compared. Check that your variables reach this task.")
    return carry_out(task, client, partial(_plan, task, client, declared), _report, "steps")


def _plan(task: Task, client: OntapClient, declared: Mapping[str, Entries], keyring: Keyring) -> Work:
    inventory = inventory_of(task, client, KINDS, server=server.find)
    targets = Targets(declared, task.params, inventory)
    users = plan_steps(task, inventory.assuming(**_written_by(targets.changes)), targets.users, keyring)
    # Others may name a user until the very end, and a member must keep a key.
    ending = [step for step in users if step.before and (step.plan.after is None or step.user.wanted.delete_keys)]
    ending_names = {step.name for step in ending}
    first = [step for step in users if step.name not in ending_names]

    with_new_users = inventory.assuming(user={step.name: step.plan.after for step in first})
    # The single modules' own checks look at all that there will be. The order sees to it that it is there in time.
    with_all = with_new_users.assuming(**_written_by(change for change in targets.changes if change.after))
    ordered = in_safe_order(targets.changes, with_new_users, targets.leaving["user"])
    return Work(
        [
            first,
            *([_step(task, with_all, change) for change in wave] for wave in ordered),
            [step for step in ending if step.name not in targets.last_members],
            [step for step in ending if step.name in targets.last_members],
        ],
        targets.warnings,
    )


def _written_by(changes: Iterable[Change]) -> dict[str, dict[str, Record | None]]:
    written: dict[str, dict[str, Record | None]] = defaultdict(dict)
    for change in changes:
        written[change.kind.name][change.name] = change.after
    return written


def _step(task: Task, inventory: Inventory, change: Change) -> Step:
    with located(change.label):
        return Step(task.for_one_step(), change.name, change.kind.resource(inventory, change.wanted), change.before)


def _report(work: Work) -> Record:
    return {
        "changes": [
            {"kind": step.kind, "name": step.name, "action": action}
            for step in work.steps
            for action in step.outcomes()
        ],
        "errors": [{"kind": step.kind, **step.error()} for step in work.steps if step.failure],
    }
