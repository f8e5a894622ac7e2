"""The batch of users: one listing, the writes that are needed, and which list of the result names each user."""

from __future__ import annotations

from collections.abc import Sequence

from ..._core.errors import returning_on_failure
from ..._core.reconcile import read_unless_pretended, unless_check_mode
from ..._core.record import Record
from ..._core.task import Task
from ..inventory import Inventory
from ..rest.client import OntapClient
from ..users.keyring import Keyring
from ..users.reading import list_users
from ..users.wanted import parse, purged
from .entries import parse_entries, to_purge
from .running import Runner, error_of
from .user_steps import UserStep, adopt_profiles, lock_file, outcomes_of, plan_steps, read_back, report_keys


def ensure_users(task: Task, client: OntapClient) -> Record:
    declared = parse_entries("users", task.params["users"], parse)
    keyring = Keyring(task.params, save_at_once=False)
    runner = Runner(task, keyring)

    def planned() -> list[UserStep]:
        inventory = Inventory(client)
        users: dict[str, Record] = read_unless_pretended(task, lambda: list_users(client), {})
        inventory.users = users
        doomed = []
        if task.params["purge"]:
            doomed = to_purge(
                "users", task.params["users"], [name for name in users if name != "root"], task.params["keep"]
            )
        return plan_steps(task, inventory, {**declared, **purged(doomed)}, keyring)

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
        for outcome in outcomes_of(step):
            result[outcome].append(step.name)
    errors = [error_of(step) for step in steps if step.failure]
    return {**result, "errors": errors, **report_keys(task, steps, runner.keyring)}
