"""These tests run a module's logic in this process, over real HTTPS, with a clock that skips the waiting."""

import json

import pytest

from tests.support.results import Result, load


@pytest.fixture
def call(sim, clock):
    def call(module, check=False, **args):
        loaded = load(module)
        loaded.client._client.cache_clear()  # Each task starts in a new worker.
        outcome = loaded.MODULE.execute(loaded.MODULE.arguments(args), check, True)
        result = Result(json.loads(json.dumps(outcome)))
        result.check_against_docs(module)
        return result

    return call
