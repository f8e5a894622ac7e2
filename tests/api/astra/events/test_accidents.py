"""Accidents with times, numbers and bookmarks, none of which may leave a run green and wrong."""

import json
import re
from datetime import UTC, datetime, timedelta

import pytest
from ansible_collections.storageops.netapp.plugins.module_utils._astra import client
from ansible_collections.storageops.netapp.plugins.module_utils._astra.events import paging, query
from ansible_collections.storageops.netapp.plugins.module_utils._astra.events.follower import Follower
from ansible_collections.storageops.netapp.plugins.module_utils._core.data import Task

from tests.simulator.astra.collection import stamp
from tests.support import UNKNOWN_ID

START = datetime.now(UTC)


def ago(**span):
    return stamp(START - timedelta(**span))


def sequences(path):
    return [json.loads(line)["sequence_count"] for line in path.read_text().splitlines()]


def speaks_up(result):
    return bool(result.get("failed") or result.warned)


@pytest.fixture
def export(call, tmp_path):
    def run(dest="events.jsonl", bookmark="place", **args):
        return call("astra_event_export", dest=str(tmp_path / dest), bookmark=str(tmp_path / bookmark), **args)

    return run


def source(warnings, **args):
    return Follower(Task({**(client.SPEC + query.SPEC).validate(args), "bookmark": None}), warnings.append)


def test_until_does_not_pass_over_an_event_that_is_not_due_yet(sim, export, tmp_path):
    for seconds in (900, 295, 305):
        sim.astra.events.add(eventTime=ago(seconds=seconds))
    results = [export(until=ago(seconds=300)), export(until=ago(seconds=0))]
    assert sequences(tmp_path / "events.jsonl") == [1, 2, 3] or any(map(speaks_up, results))


def test_an_export_notices_a_restore_before_its_first_match(sim, export):
    sim.astra.events.fill(10)
    args = {"after_sequence": 10, "severity": ["critical"]}
    export(**args).ok()
    sim.astra.events.restore(5)
    sim.astra.events.add(severity="critical")
    result = export(**args)
    assert speaks_up(result) or result["exported"] == 1


def test_a_source_notices_a_restore_before_its_first_event(sim):
    sim.astra.events.fill(10)
    warnings = []
    follower = source(warnings, after_sequence=10)
    follower.poll()
    sim.astra.events.restore(5)
    sim.astra.events.add()
    assert follower.poll()[0] or warnings


def test_a_source_keeps_to_since_beyond_its_first_page(sim):
    for _ in range(paging.PAGE_SIZE + 50):
        sim.astra.events.add(resourceID=UNKNOWN_ID, eventTime=ago(days=9))
    sim.astra.events.add(resourceID=UNKNOWN_ID)
    follower = source([], since="1h", resource_id=UNKNOWN_ID)
    assert len(follower.poll()[0] + follower.poll()[0]) == 1


def test_a_mistyped_since_can_be_corrected(sim, export):
    export(since=ago(days=-365))
    sim.astra.events.add()
    result = export(since="1d")
    assert speaks_up(result) or result["exported"] == 1


def test_the_advice_after_a_restore_survives_one_event_from_a_wrong_clock(sim, export):
    events = sim.astra.events
    for number in range(1, 51):
        events.add(eventTime=ago(days=-1) if number == 3 else ago(hours=2))
    export().ok()
    events.restore(10)
    for _ in range(45):
        events.add()
    after = int(re.search(r"after_sequence: (\d+)", export()["msg"])[1])
    assert after <= 10


def test_expiry_is_no_alarm_after_an_event_that_came_late(sim, export):
    sim.astra.events.add(eventTime=ago(minutes=10))
    sim.astra.events.add(eventTime=ago(minutes=12), severity="critical")
    export(severity=["critical"]).ok()
    sim.astra.events.expire([2])
    export(severity=["critical"]).ok()


def test_a_dest_by_day_of_the_month_gives_no_duplicates(sim, export, tmp_path):
    for day in ("01", "02", "01"):
        sim.astra.events.add()
        result = export(f"events-{day}.jsonl").ok()
    assert (sequences(tmp_path / "events-01.jsonl"), bool(result.warned)) == ([1, 3], False)


def test_a_dated_dest_that_was_created_beforehand_is_no_warning(sim, export, tmp_path):
    for day in (20, 21):
        sim.astra.events.add()
        (tmp_path / f"events-{day}.jsonl").touch()
        assert not export(f"events-{day}.jsonl").ok().warned


def test_two_dated_exports_with_one_bookmark_are_noticed(sim, export):
    results = []
    for day in (20, 21, 22):
        sim.astra.events.add(severity="warning")
        sim.astra.events.add(severity="critical")
        results.append(export(f"sev1-{day}.jsonl", severity=["critical"]))
        results.append(export(f"sev2-{day}.jsonl", severity=["warning"]))
    assert any(map(speaks_up, results)) or sum(result["exported"] for result in results) == 6
