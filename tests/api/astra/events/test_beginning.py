"""Where a reader begins, and what may happen to its start before its first event."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from ansible_collections.storageops.netapp.plugins.module_utils._astra.events import paging
from ansible_collections.storageops.netapp.plugins.module_utils._core.errors import Failure

from tests.simulator.astra.collection import stamp
from tests.support import UNKNOWN_ID
from tests.support.events import ago, polled, sequences, source, speaks_up


@pytest.fixture(params=["export", "source"])
def read(request, export, tmp_path):
    """Runs a reader on one bookmark. Returns all events that it has delivered, and this run's warnings."""
    emitted = []

    def by_export(**args):
        warned = export(**args).ok().warned
        return sequences(tmp_path / "events.jsonl"), warned

    def by_source(**args):
        warnings = []
        emitted.extend(polled(source(warnings, tmp_path / "place", **args)))
        return list(emitted), " ".join(warnings)

    return by_export if request.param == "export" else by_source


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


@pytest.mark.parametrize("corrected", [{"since": "1d"}, {}], ids=str)
def test_an_export_warns_of_a_mistyped_since_until_it_is_corrected(sim, export, corrected):
    for _ in range(2):
        assert "set since to an earlier time" in export(since=ago(days=-365)).warned
    sim.astra.events.add()
    result = export(**corrected)
    assert (result["exported"], result.warned) == (1, "")


@pytest.mark.parametrize("condition", [{}, {"resource_id": UNKNOWN_ID}], ids=["all", "one resource"])
def test_a_source_goes_on_once_a_mistyped_since_is_corrected(sim, tmp_path, condition):
    warnings, place = [], tmp_path / "place"
    sim.astra.events.add(resourceID=UNKNOWN_ID, eventTime=ago(days=2))
    polled(source(warnings, place, since=ago(days=-365), **condition))
    source(warnings, place, since="9h", **condition)
    sim.astra.events.add(resourceID=UNKNOWN_ID, eventTime=ago(hours=5))
    follower = source(warnings, place, since="1h", **condition)  # As after a long stop.
    emitted = polled(follower)
    sim.astra.events.add(resourceID=UNKNOWN_ID)
    assert (emitted + polled(follower), len(warnings)) == ([2, 3], 1)


@pytest.mark.parametrize("condition", [{"resource_id": UNKNOWN_ID}, {"filter": "severity eq 'critical'"}], ids=str)
def test_a_source_begins_sooner_when_since_is_corrected_as_advised(sim, tmp_path, condition):
    follower = source([], tmp_path / "place", since=ago(hours=-2), **condition)  # Local time, taken for UTC.
    sim.astra.events.add(resourceID=UNKNOWN_ID, severity="critical")
    assert polled(follower) == []
    assert polled(source([], tmp_path / "place", since="1h", **condition)) == [1]


def test_a_mistyped_after_sequence_can_be_corrected_until_the_source_has_read_an_event(sim, tmp_path):
    sim.astra.events.fill(7)
    emitted = [polled(source([], tmp_path / "place", after_sequence=after)) for after in (55, None, 5, 2)]
    assert emitted == [[], [], [6, 7], []]


@pytest.mark.parametrize(
    ("mistaken", "corrected"),
    [({"after_sequence": 55}, {"since": "1d"}), ({"since": "1m"}, {"after_sequence": 1})],
    ids=["by since", "by after_sequence"],
)
def test_a_start_can_be_corrected_by_the_other_option(sim, export, tmp_path, mistaken, corrected):
    for minutes in (9000, 3, 3):
        sim.astra.events.add(eventTime=ago(minutes=minutes))
    emitted = [polled(source([], tmp_path / "source", **start)) for start in (mistaken, corrected)]
    export(**mistaken).ok(), export(**corrected).ok()
    assert (emitted, sequences(tmp_path / "events.jsonl")) == ([[], [2, 3]], [2, 3])


def test_a_kill_after_a_corrected_start_is_no_warning(sim, export, tmp_path):
    for days in (9, 0, 0):
        sim.astra.events.add(eventTime=ago(days=days))
    export(after_sequence=55).ok()
    before = (tmp_path / "place").read_bytes()
    export(since="1d").ok()
    (tmp_path / "place").write_bytes(before)
    assert export(since="1d").ok().warned == ""


@pytest.mark.parametrize("start", [{"since": "1h"}, {"after_sequence": 1}], ids=str)
def test_a_forgotten_start_can_be_added_until_the_source_has_read_an_event(sim, tmp_path, start):
    warnings = []
    for minutes in (9000, 3, 3):
        sim.astra.events.add(eventTime=ago(minutes=minutes))
    emitted = [polled(source(warnings, tmp_path / "place", **args)) for args in ({}, start, start)]
    assert (emitted, warnings) == ([[], [2, 3], []], [])


@pytest.mark.parametrize("start", [{}, {"after_sequence": 1}], ids=str)
def test_a_later_since_does_not_move_the_start_of_a_source(sim, tmp_path, start):
    sim.astra.events.add(eventTime=ago(days=9))
    assert polled(source([], tmp_path / "place", **start)) == []
    sim.astra.events.add(eventTime=ago(hours=5))
    assert polled(source([], tmp_path / "place", since="1h")) == [2]


@pytest.mark.parametrize(("after_sequence", "warns"), [(0, False), (2, False), (3, True)])
def test_an_after_sequence_beyond_the_bookmark_is_a_warning(sim, export, tmp_path, after_sequence, warns):
    """As where the set-up takes the log's last number, and is run again during a pause."""
    warnings = []
    sim.astra.events.fill(2)
    polled(source(warnings, tmp_path / "source", after_sequence=0))
    export().ok()
    sim.astra.events.add(), sim.astra.events.add()
    polled(source(warnings, tmp_path / "source", after_sequence=after_sequence))
    said = [" ".join(warnings), export(after_sequence=after_sequence).ok().warned]
    assert ["has come to event 2, but after_sequence skips" in words for words in said] == [warns, warns]


@pytest.mark.parametrize("expired", [[], [2], [1, 2]], ids=str)
@pytest.mark.parametrize("later", [{"since": "1h"}, {"since": "1h", "after_sequence": 2}], ids=str)
def test_a_since_that_is_added_passes_over_no_event_that_waits(sim, read, later, expired):
    sim.astra.events.add(eventTime=ago(days=9)), sim.astra.events.add(eventTime=ago(days=9))
    sim.astra.events.expire(expired)
    assert read(after_sequence=2) == ([], "")
    sim.astra.events.add(eventTime=ago(hours=5)), sim.astra.events.add()
    assert read(**later) == ([3, 4], "")


@pytest.mark.parametrize(
    "first", [{}, {"since": "1h"}, {"after_sequence": 0}, {"since": "1h", "after_sequence": 0}], ids=str
)
@pytest.mark.parametrize("since", [None, "1h"])
def test_an_after_sequence_that_passes_over_the_first_event_is_a_warning(sim, read, first, since):
    assert read(**first) == ([], "")
    sim.astra.events.add(), sim.astra.events.add()
    delivered, warned = read(since=since, after_sequence=2)
    assert (delivered, "has come to event 0, but after_sequence skips all up to 2" in warned) == ([], True)
    assert read() == ([1, 2], "")


def test_a_start_that_has_no_event_yet_is_left_as_it_is(sim, read, tmp_path):
    sim.astra.events.add(eventTime=ago(days=9))
    assert read(since="1h", after_sequence=1) == ([], "")
    noted = (tmp_path / "place").read_bytes()
    assert (read(since="30m", after_sequence=1), (tmp_path / "place").read_bytes()) == (([], ""), noted)


def test_an_export_says_when_after_sequence_lay_beyond_the_log(sim, export, tmp_path):
    sim.astra.events.add(eventTime=ago(days=9))
    export(after_sequence=55).ok()
    sim.astra.events.add()
    assert "after_sequence lay beyond the end of the log" in export(after_sequence=55)["msg"]
    assert (export().ok().warned, sequences(tmp_path / "events.jsonl")) == ("", [1, 2])


@pytest.mark.parametrize("waiting", [[], [3]], ids=str)
def test_a_start_that_is_changed_to_a_number_is_not_taken_for_a_restore(sim, read, waiting):
    sim.astra.events.add(eventTime=ago(days=9), resourceID=UNKNOWN_ID)
    sim.astra.events.add(eventTime=ago(days=2))
    read(since="1h", resource_id=UNKNOWN_ID)
    for _number in waiting:
        sim.astra.events.add(resourceID=UNKNOWN_ID)
    assert "restore" not in read(after_sequence=3 if waiting else 2, resource_id=UNKNOWN_ID)[1]
    assert read(since="1h", resource_id=UNKNOWN_ID) == (waiting, "")


@pytest.mark.parametrize("old_events", [0, 1], ids=["empty log", "one event"])
@pytest.mark.parametrize("then", [{"after_sequence": 55}, {"since": "1h"}], ids=["kept", "taken back"])
def test_an_after_sequence_beyond_the_log_hides_no_later_event(sim, export, tmp_path, old_events, then):
    for _ in range(old_events):
        sim.astra.events.add(eventTime=ago(days=9))
    for start in ({"since": ago(hours=25)}, {"after_sequence": 55}):
        export(**start).ok(), polled(source([], tmp_path / "source", **start))
    sim.astra.events.add(eventTime=ago(hours=5)), sim.astra.events.add()
    assert f"with after_sequence: {old_events} and without since" in export(**then)["msg"]
    assert polled(source([], tmp_path / "source", **then)) == [old_events + 1, old_events + 2]


def test_a_kill_after_a_lowered_since_leaves_no_gap(sim, export, tmp_path):
    for hours in (167, 160, 100):
        sim.astra.events.add(eventTime=ago(hours=hours))
    export(since="1h").ok()
    dest, before = tmp_path / "events.jsonl", (tmp_path / "place").read_bytes()
    export(since="7d").ok()
    dest.write_text(dest.read_text().splitlines(keepends=True)[0])
    (tmp_path / "place").write_bytes(before)
    a_day_later = export(since="6d").ok()
    assert (sequences(dest), a_day_later.warned) == ([1, 2, 3], "")


def test_a_source_with_an_added_since_goes_on_where_its_restore_warning_says(sim, tmp_path):
    for _ in range(10):
        sim.astra.events.add(eventTime=ago(days=9))
    assert polled(source([], tmp_path / "place")) == []
    sim.astra.events.restore(5)
    sim.astra.events.add(eventTime=ago(hours=5)), sim.astra.events.add()
    warnings = []
    assert polled(source(warnings, tmp_path / "place", since="1h")) == [6, 7]
    assert "goes on after event 5" in warnings[0]


def test_the_advice_for_a_raised_after_sequence_keeps_the_start(sim, read):
    sim.astra.events.fill(10)
    read(after_sequence=10)
    advised = re.search(r"Set it to (\d+)", read(after_sequence=100)[1])[1]
    sim.astra.events.add()
    assert read(after_sequence=int(advised)) == ([11], "")


def test_expiry_is_no_alarm_before_the_first_event_where_numbers_compare_as_text(sim, read):
    sim.astra.events.compares_as_text = True
    sim.astra.events.fill(100)
    sim.astra.events.expire([100])
    assert [read(after_sequence=100) for _ in range(2)] == [([], "")] * 2


@pytest.mark.parametrize("start", [{}, {"since": "1h"}, {"after_sequence": 1}], ids=str)
def test_a_source_starts_once_a_mistyped_account_id_is_corrected(sim, tmp_path, start):
    warnings = []
    sim.astra.events.add(eventTime=ago(days=9))
    with pytest.raises(Failure):
        polled(source([], tmp_path / "place", account_id=UNKNOWN_ID, **start))
    follower = source(warnings, tmp_path / "place", **start)
    sim.astra.events.add(eventTime=stamp(datetime.now(UTC) + timedelta(seconds=2)))
    assert (polled(follower), warnings) == ([2], [])
    with pytest.raises(Failure, match="another account"):
        source([], tmp_path / "place", account_id=UNKNOWN_ID, **start)


def test_leaving_since_out_of_an_empty_export_gets_the_whole_log(sim, export):
    for days in (3, 2):
        sim.astra.events.add(eventTime=ago(days=days))
    assert [export(since="1h").ok()["exported"], export().ok()["exported"]] == [0, 2]
