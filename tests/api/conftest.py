"""These tests run a module's logic in this process, over real HTTPS, with a clock that skips the waiting."""

import json

import pytest

from tests.support.results import Result, forget_clients, load, module_util


@pytest.fixture
def call(sim, clock):
    def call(module, check=False, in_a_new_worker=True, **args):
        if in_a_new_worker:
            forget_clients()
        interruption, view = (module_util(name) for name in ("_core.interruption", "_ansible.view"))
        with interruption.scope(interruption.Scope()):
            outcome = load(module).MODULE.execute(args, check, view.View(diff_mode=True))
        result = Result(json.loads(json.dumps(outcome)))
        result.check_against_docs(module)
        return result

    return call
