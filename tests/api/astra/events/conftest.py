import pytest


@pytest.fixture
def export(call, tmp_path):
    def run(dest="events.jsonl", bookmark="place", **args):
        files = {"dest": str(tmp_path / dest), "bookmark": bookmark and str(tmp_path / bookmark)}
        return call("astra_event_export", **files, **args)

    return run
