"""These tests run a module's logic in this process, over real HTTPS, with a clock that skips the waiting."""

import json
from importlib import import_module

import pytest

from tests.support.results import Result, forget_clients, load


@pytest.fixture
def call(sim, clock):
    def call(module, check=False, **args):
        forget_clients()
        interruption = import_module("ansible_collections.storageops.netapp.plugins.module_utils._core.interruption")
        with interruption.scope(interruption.Scope()):
            outcome = load(module).MODULE.execute(args, check, True)
        result = Result(json.loads(json.dumps(outcome)))
        result.check_against_docs(module)
        return result

    return call
