"""The way of a task for many resources: plan all, lock the credentials file, run the waves, and read the users back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..._core.data import Record, Task
from ..._core.errors import returning_on_failure
from ..._core.reconcile import unless_check_mode
from ..rest.client import OntapClient
from ..users.keyring import Keyring
from .running import Runner, Step
from .user_steps import UserStep, adopt_profiles, read_back, report_keys


@dataclass
class Work:
    # The steps of one wave run side by side, and a wave starts only once those before it have all succeeded.
    waves: list[Sequence[Step]]
    # The fields of the result that describe the plan.
    description: Record = field(default_factory=dict)
    # Whether the credentials file should hold the key of each user. An SVM that was taken over has many old ones.
    expects_every_key: bool = False

    @property
    def steps(self) -> list[Step]:
        return [step for wave in self.waves for step in wave]

    @property
    def users(self) -> list[UserStep]:
        return [step for step in self.steps if isinstance(step, UserStep)]


def carry_out(
    task: Task, client: OntapClient, plan: Callable[[Keyring], Work], report: Callable[[Work], Record], noun: str
) -> Record:
    """`report` gives the result, also of a failure. `noun` is what a message calls the steps."""
    keyring = Keyring(task.params, save_at_once=False)
    runner = Runner(task, keyring)
    work = plan(keyring)

    def prepare_file() -> None:
        nonlocal work
        if any(step.makes_key for step in work.users) and keyring.lock():
            work = plan(keyring)  # The run that held the lock may have made our keys.
        adopt_profiles(work.users, keyring)

    def result() -> Record:
        runner.gather(work.steps)
        return {
            **work.description,
            **report(work),
            **report_keys(task, work.users, keyring, expects_every_key=work.expects_every_key),
        }

    with keyring:
        with returning_on_failure(result):
            unless_check_mode(task, prepare_file)
            for wave in work.waves:
                runner.run(wave)
                if runner.must_stop or any(step.failure for step in wave):
                    break
            if not runner.must_stop:
                unless_check_mode(task, lambda: read_back(work.users, client))
            runner.raise_failures(work.steps, noun)
        return result()
