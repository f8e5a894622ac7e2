"""For any current and desired state, applying the plan leaves an empty plan.

The writes go straight to the simulator's products, so the model is not our own idea of what a write does.
"""

from datetime import UTC, datetime, timedelta

from ansible_collections.storageops.netapp.plugins.module_utils._core.errors import Failure
from hypothesis import reject
from hypothesis import strategies as st

from tests.simulator.messages import Request

NOW = datetime.now(UTC)
WORDS = st.sampled_from(["", "a", "b"])
LABELS = st.dictionaries(st.sampled_from("xy"), st.none() | WORDS)
DAYS = st.integers(1, 9).map(lambda days: timedelta(days=days))


def maybe(values):
    return st.none() | values


def send(endpoint, write):
    headers = {"Content-Type": "application/json", **write.headers}
    _collection, *key = write.path[2:] if write.path[1:2] == ("v1",) else write.path
    request = Request(write.method, "/", list(write.path), dict(write.query), headers, b"", write.body, False, 0)
    return endpoint.handle(request, next(iter(key), None))


def converge(plan, apply, most_writes=1):
    """Returns what the first plan foretold."""
    try:
        first = plan()
    except Failure:
        reject()
    for _write in range(most_writes):
        if writes := plan().writes:
            apply(writes[0])
    assert not plan().writes
    return first.after


def agree(forecast, final):
    assert (forecast is None) == (final is None)
    for name, value in (forecast or {}).items():
        assert name in ("metadata", "desired_config", "state") or final[name] == value, name
