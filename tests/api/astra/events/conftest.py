import pytest


@pytest.fixture
def export(call, tmp_path):
    def run(dest="events.jsonl", bookmark="place", **args):
        return call("astra_event_export", dest=str(tmp_path / dest), bookmark=str(tmp_path / bookmark), **args)

    return run
