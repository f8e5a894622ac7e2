"""The batch of users: one listing, the writes that are needed, and which list of the result names each user."""

from __future__ import annotations

from collections.abc import Sequence

from ..._core.errors import returning_on_failure
from ..._core.reconcile import read_unless_pretended, unless_check_mode
from ..._core.record import Record
from ..._core.task import Task
from ..client import OntapClient
from ..declared import parse_entries
from ..inventory import Inventory
from ..runner import Runner, error_of
from .key_state import Origin, Secret
from .keyring import Keyring
from .keys import keys_of
from .search import list_users
from .steps import UserStep, adopt_profiles, lock_file, plan_steps, read_back, report_keys
from .wanted import parse


def ensure_users(task: Task, client: OntapClient) -> Record:
    declared = parse_entries("users", task.params["users"], parse)
    keyring = Keyring(task.params, save_at_once=False)
    runner = Runner(task, keyring)

    def planned() -> list[UserStep]:
        inventory = Inventory(client)
        users: dict[str, Record] = read_unless_pretended(task, lambda: list_users(client), {})
        inventory.users = users
        return plan_steps(task, inventory, declared, keyring)

    def prepare_file() -> None:
        if lock_file(steps, keyring):
            steps[:] = planned()
        adopt_profiles(steps, keyring)

    steps = planned()
    with keyring:
        with returning_on_failure(lambda: _summary(runner, steps)):
            unless_check_mode(task, prepare_file)
            runner.run(steps)
            if not runner.must_stop:
                unless_check_mode(task, lambda: read_back(steps, client))
            runner.raise_failures(steps, "users")
        return _summary(runner, steps)


def _summary(runner: Runner, steps: Sequence[UserStep]) -> Record:
    task = runner.task
    runner.gather(steps)
    result: Record = {"created": [], "updated": [], "rotated": [], "deleted": []}
    for step in steps:
        for outcome in _outcomes(step):
            result[outcome].append(step.name)
        if step.task.changed:
            task.before.update({step.name: step.task.before} if step.task.before else {})
            task.after.update({step.name: step.task.after} if step.task.after else {})
    errors = [error_of(step) for step in steps if step.failure]
    return {**result, "errors": errors, **report_keys(task, steps, runner.keyring)}


def _outcomes(step: UserStep) -> list[str]:
    state = step.user.state
    made_key = any(secret is not Secret.IN_DOUBT for secret in state.secrets.values())
    if not step.task.changed or (step.failure and not made_key):
        return []
    if step.plan.after is None:
        return ["deleted"]
    if step.before is None:
        return ["updated" if state.origin is Origin.RIVAL else "created"]
    has_new_comment = step.before["comment"] != step.plan.after["comment"]
    lost_key = len(keys_of(step.plan.after)) < len(keys_of(step.before))
    outcomes = {"updated": has_new_comment or lost_key, "rotated": step.makes_key}
    return [outcome for outcome, applies in outcomes.items() if applies]
