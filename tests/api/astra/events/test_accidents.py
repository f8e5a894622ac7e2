"""Accidents with times, numbers and bookmarks, none of which may leave a run green and wrong."""

import json
import os
import re
import threading
from datetime import UTC, datetime, timedelta

import pytest
from ansible_collections.storageops.netapp.plugins.module_utils._astra import client
from ansible_collections.storageops.netapp.plugins.module_utils._astra.events import paging, query
from ansible_collections.storageops.netapp.plugins.module_utils._astra.events.follower import Follower
from ansible_collections.storageops.netapp.plugins.module_utils._core.data import Task

from tests.simulator.astra import ACCOUNT_ID
from tests.simulator.astra.collection import stamp
from tests.support import ROOT, UNKNOWN_ID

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


def source(warnings, bookmark=None, **args):
    params = {**(client.SPEC + query.SPEC).validate(args), "bookmark": bookmark and str(bookmark)}
    return Follower(Task(params), warnings.append)


def polled(follower):
    matches = follower.poll()[0]
    follower.keep_place()
    return [event["sequence_count"] for event in matches]


@pytest.mark.parametrize("ages", [(3600, 1795, 1805), (3600, 600, 2400)])
def test_until_names_an_event_that_it_passes_over(sim, export, ages):
    for seconds in (*ages, 0):
        sim.astra.events.add(eventTime=ago(seconds=seconds))
    assert "The events 2 are later than until" in export(until=ago(seconds=1800)).ok().warned


@pytest.mark.parametrize("blank", ["", " "])
@pytest.mark.parametrize("option", ["name", "resource_id", "correlation_id", "user_id", "source", "resource_type"])
def test_an_empty_variable_as_a_condition_gets_a_warning(sim, call, export, option, blank):
    sim.astra.events.fill(3)
    of_the_source = []
    assert polled(source(of_the_source, after_sequence=0, **{option: blank})) == []
    of_the_export = export(**{option: blank}).ok().warned
    of_the_listing = call("astra_event_info", **{option: blank}).ok().warned
    for warned in (" ".join(of_the_source), of_the_export, of_the_listing):
        assert f"{option} is empty, so no event matches" in warned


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


def test_an_export_warns_of_a_mistyped_since_until_it_is_corrected(sim, export):
    assert "set since to an earlier time" in export(since=ago(days=-365)).warned
    sim.astra.events.add()
    assert "set since to an earlier time" in export().warned
    result = export(since="1d")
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


def test_the_advice_after_a_restore_names_no_later_start_than_the_task(sim, export):
    sim.astra.events.fill(7)
    export(after_sequence=55).ok()
    sim.astra.events.restore(5)
    sim.astra.events.add()
    export(after_sequence=2).fails("after_sequence: 2 ")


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


def test_a_day_of_the_month_without_events_is_not_taken_for_an_older_copy(sim, export, tmp_path):
    for day in ("01", "02"):
        sim.astra.events.add()
        export(f"events-{day}.jsonl").ok()
    assert [export("events-01.jsonl").ok(changed=False).warned for _ in range(2)] == ["", ""]


@pytest.mark.parametrize("narrowed", [{}, {"severity": ["informational"]}], ids=["as before", "narrowed"])
def test_an_older_copy_of_the_export_is_filled_up(sim, export, tmp_path, narrowed):
    """The file is open in a spreadsheet while the schedule appends to it, and is then saved."""
    sheet = tmp_path / "events.csv"
    sim.astra.events.fill(3)
    export("events.csv").ok()
    as_opened = sheet.read_bytes()
    sim.astra.events.add(), sim.astra.events.add()
    export("events.csv").ok()
    sheet.write_bytes(as_opened)
    sim.astra.events.add()
    assert "ended with event 3" in export("events.csv", **narrowed).ok().warned
    assert [int(row.split('"')[1]) for row in sheet.read_text().splitlines()[1:]] == [1, 2, 3, 4, 5, 6]
    assert not export("events.csv", **narrowed).ok(changed=False).warned


@pytest.mark.parametrize(
    ("bookmark", "words"), [("one", "skips the events up to 4"), ("other", "passed the events 3,")]
)
def test_two_jobs_with_other_conditions_on_one_file_are_noticed(sim, export, bookmark, words):
    for _ in range(2):
        sim.astra.events.add(**{"class": "security"})
        sim.astra.events.add(severity="critical")
        export(bookmark="one", severity=["critical"]).ok()
        result = export(bookmark=bookmark, event_class=["security"]).ok()
    assert words in result.warned


def test_two_jobs_on_one_file_are_noticed_after_a_rotation(sim, export, tmp_path):
    for _ in range(2):
        (tmp_path / "events.jsonl").write_text("")
        sim.astra.events.add(**{"class": "security"})
        for _ in range(20):
            sim.astra.events.add(severity="critical")
        export(bookmark="one", severity=["critical"]).ok()
        result = export(bookmark="other", event_class=["security"]).ok()
    assert "has passed the events 22," in result.warned


@pytest.mark.parametrize("dest", ["events.jsonl", "events.csv"])
@pytest.mark.parametrize("count", [1, 19, 20, 900])
def test_a_kill_before_the_bookmark_is_saved_is_no_warning(sim, export, tmp_path, dest, count):
    for day in ("01", "02"):
        sim.astra.events.add()
        export(f"{day}-{dest}").ok()
    before = (tmp_path / "place").read_bytes()
    for _ in range(count):
        sim.astra.events.add()
    export(f"01-{dest}").ok()
    (tmp_path / "place").write_bytes(before)
    result = export(f"01-{dest}").ok()
    assert (result["exported"], result.warned) == (0, "")


@pytest.mark.parametrize("is_restored", [False, True])
def test_a_bookmark_of_1_1_0_tells_a_restore_from_a_dest_by_day_of_the_month(sim, export, tmp_path, is_restored):
    for day, age in (("01", 30), ("30", 1)):
        sim.astra.events.add(eventTime=ago(days=age))
        export(f"events-{day}.jsonl").ok()
    (tmp_path / "place").write_bytes((ROOT / "tests/stored/bookmark.json").read_bytes())
    if is_restored:
        sim.astra.events.restore(0)
    sim.astra.events.add()
    assert speaks_up(export("events-01.jsonl")) == is_restored
    assert sequences(tmp_path / "events-01.jsonl") == ([1] if is_restored else [1, 3])


@pytest.mark.parametrize(
    ("old", "new", "warns"),
    [
        ({"severity": ["critical", "warning"]}, {"severity": ["critical"]}, False),
        ({}, {"severity": ["critical"]}, False),
        ({"filter": "severity eq 'critical'"}, {"filter": "severity eq 'critical'", "event_class": ["user"]}, False),
        ({"severity": ["critical"]}, {"severity": ["critical", "cleared"]}, True),
        ({"filter": "summary eq 'a, b'"}, {"filter": "summary eq 'a, b'", "severity": ["critical"]}, False),
        ({"since": "7d", "name": "mistyped"}, {"since": "7d"}, False),
        ({"severity": ["critical"]}, {}, True),
        ({"filter": "severity eq 'critical'"}, {"filter": "severity eq 'cleared'"}, True),
    ],
)
def test_new_conditions_warn_once_unless_they_are_narrower(sim, export, old, new, warns):
    for severity in ("cleared", "critical", "warning"):
        sim.astra.events.add(severity=severity, summary="a, b")
    export(**old).ok()
    assert [bool(export(**new).ok().warned) for _ in range(2)] == [warns, False]


def test_the_advice_for_a_refused_file_keeps_the_place(sim, export, tmp_path):
    for name in ("events.jsonl", "place"):
        (tmp_path / name).write_text("checked by me\n")
    export().fails(
        "cannot be continued", "a new bookmark", "after_sequence to the last one that you have, and leave since out"
    )
    export("new.jsonl").fails("not a bookmark", "after_sequence to the last one that you have, and leave since out")


def test_two_sources_with_the_same_conditions_and_one_bookmark_are_noticed_once(sim, tmp_path):
    warnings = []
    tickets = source([], tmp_path / "place", after_sequence=0)
    pager = source(warnings, tmp_path / "place", after_sequence=0)
    for _ in range(3):
        sim.astra.events.add()
        assert polled(tickets) == polled(pager)
    assert ["a bookmark of its own, as a copy" in warning for warning in warnings] == [True]


def test_a_file_that_is_taken_away_between_two_pages_is_exported_again(sim, export, tmp_path):
    """As logrotate does with `compress`: it reads what is there, and removes the file."""
    sim.astra.events.fill(9)
    sim.astra.events.page_size = 4
    sim.inject(path="skip=", meanwhile=(tmp_path / "events.jsonl").unlink)
    export().fails("was rotated", changed=True)
    export().ok()
    assert sequences(tmp_path / "events.jsonl") == list(range(1, 10))


@pytest.mark.parametrize("dest", ["events.jsonl", "events.csv"])
def test_a_file_that_is_emptied_between_two_pages_is_exported_again(sim, export, tmp_path, dest):
    sim.astra.events.fill(9)
    sim.astra.events.page_size = 4
    sim.inject(path="skip=", meanwhile=lambda: os.truncate(tmp_path / dest, 0))
    export(dest).fails("was rotated", changed=True)
    assert export(dest).ok()["exported"] == 9


def test_expiry_is_no_alarm_where_an_event_from_a_wrong_clock_is_left(sim, export):
    for number in range(1, 31):
        sim.astra.events.add(eventTime=ago(days=-1) if number == 3 else ago(hours=2))
    export().ok()
    sim.astra.events.expire(set(range(1, 31)) - {3})
    sim.astra.events.add()
    assert not export().ok().warned


def test_the_advice_for_another_accounts_files_carries_no_number_over(sim, export, tmp_path):
    """As after Astra has been installed anew, when the numbers begin at 1 again."""
    sim.astra.events.add()
    export().ok()
    for path in tmp_path.iterdir():
        path.write_text(path.read_text().replace(ACCOUNT_ID, UNKNOWN_ID))
    for dest in ("events.jsonl", "new.jsonl"):
        export(dest).fails("another account", "after_sequence: 0 and without since")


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


def test_overlapping_runs_with_a_dated_dest_take_turns(sim, export, tmp_path):
    """The run before midnight is still reading when the next one starts."""
    results = []
    later = threading.Thread(target=lambda: results.append(export("events-21.jsonl")))
    sim.astra.events.fill(6)
    sim.astra.events.page_size = 4
    sim.inject(path="skip=", meanwhile=later.start, stall=0.5)
    first = export("events-20.jsonl")
    later.join()
    assert [(result["exported"], result.warned) for result in (first, *results)] == [(6, ""), (0, "")]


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
