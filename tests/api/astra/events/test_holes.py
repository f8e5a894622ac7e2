"""An export's file that has passed events which meet the task's conditions."""

import csv
import json
import os
import re
import time

import pytest

from tests.support import ROOT
from tests.support.events import ago, polled, sequences, source

CRITICAL = {"severity": ["critical"]}
both_formats = pytest.mark.parametrize("dest", ["events.jsonl", "events.csv"])


def add(sim, *severities):
    for severity in severities:
        sim.astra.events.add(severity=severity)


@pytest.fixture
def tmp_path(tmp_path):
    """The number in the name of pytest's own folder would pass for a date."""
    (tmp_path / "logs").mkdir()
    return tmp_path / "logs"


def backdate(path, hours):
    os.utime(path, (time.time() - hours * 3600,) * 2)


def drop_the_times(sheet):
    rows = list(csv.DictReader(sheet.read_text("utf-8-sig").splitlines()))
    sheet.write_text("sequence_count,id\n" + "".join(f"{row['sequence_count']},{row['id']}\n" for row in rows))


@pytest.fixture
def as_in_1_1_0(tmp_path):
    """Cuts the bookmark down to what that release wrote."""
    stored = json.loads((ROOT / "tests/stored/bookmark.json").read_text())

    def cut():
        held = json.loads((tmp_path / "place").read_text())
        (tmp_path / "place").write_text(json.dumps({field: held[field] for field in stored}))

    return cut


@both_formats
def test_a_new_bookmark_on_another_jobs_file_looks_before_its_first_event(sim, export, dest):
    add(sim, "warning", "critical")
    export(dest, "first", **CRITICAL).ok()
    assert "has passed the events 1," in export(dest, "second").ok().warned
    assert not export(dest, "second").ok(changed=False).warned


@pytest.mark.parametrize("start", [{"since": "1h"}, {"after_sequence": 1}], ids=str)
def test_a_bookmark_that_is_added_later_does_not_look_before_the_tasks_start(sim, export, start):
    for hours in (2, 0, 0):
        sim.astra.events.add(eventTime=ago(hours=hours))
    export(bookmark=None, **start).ok()
    assert not export(**start).ok(changed=True).warned


def test_a_new_bookmark_looks_at_the_whole_file_although_since_has_moved_on(sim, export):
    for severity in ("critical", "warning", "critical"):
        sim.astra.events.add(severity=severity, eventTime=ago(hours=2))
    export(bookmark="first", **CRITICAL).ok()
    assert "has passed the events 2," in export(bookmark="second", since="1h").ok().warned


@both_formats
def test_a_hole_is_found_however_much_another_job_has_written_since(sim, export, dest):
    add(sim, "warning")
    export(dest, "first").ok()
    add(sim, "warning", *["critical"] * 900)
    export(dest, "second", after_sequence=1, **CRITICAL).ok()
    assert "has passed the events 2," in export(dest, "first").ok().warned


@both_formats
def test_two_jobs_on_one_file_are_noticed_without_a_bookmark(sim, export, dest):
    add(sim, "critical", "warning", *["critical"] * 100)
    assert not export(dest, None, **CRITICAL).ok().warned
    assert "has passed the events 2," in export(dest, None).ok().warned
    assert not export(dest, None, **CRITICAL).ok().warned


@both_formats
def test_without_a_bookmark_a_run_looks_only_at_recent_events(sim, export, dest):
    add(sim, "critical", *["warning"] * 3000, "critical")
    conditions = {"severity": ["critical", "cleared"]}
    export(dest, None, **conditions).ok()
    before = len(sim.log)
    assert not export(dest, None, **conditions).ok(changed=False).warned
    assert sum(len(exchange.reply.body["items"]) for exchange in sim.log[before:]) < 1000


def test_a_restore_is_noticed_in_a_sheet_without_times(sim, export, tmp_path):
    add(sim, "critical", "warning", "warning", "critical")
    export("events.csv", None, **CRITICAL).ok()
    drop_the_times(tmp_path / "events.csv")
    sim.astra.events.restore(1)
    add(sim, "critical")
    assert "has passed the events 2," in export("events.csv", None, **CRITICAL).ok().warned


@pytest.mark.parametrize(("conditions", "warned"), [(CRITICAL, False), ({}, True)], ids=["as before", "widened"])
def test_conditions_that_were_widened_at_the_upgrade_are_noticed(sim, export, as_in_1_1_0, conditions, warned):
    add(sim, "warning", "critical", "warning", "critical")
    export(**CRITICAL).ok()
    as_in_1_1_0()
    assert ("has passed the events 3," in export(**conditions).ok().warned) == warned
    assert not export(**conditions).ok(changed=False).warned


def test_an_older_copy_at_the_upgrade_is_filled_up(sim, export, as_in_1_1_0, tmp_path):
    dest = tmp_path / "events.jsonl"
    add(sim, "warning", "warning")
    export(dest).ok()
    as_in_1_1_0()
    dest.write_text(dest.read_text().splitlines(keepends=True)[0])
    assert "ended with event 1" in export(dest).ok().warned
    assert sequences(dest) == [1, 2]


@pytest.mark.parametrize("days", [["01", "02", "01"], ["Q1", "Q2"], ["Mon", "Tue"], ["may", "june", "may"]], ids=str)
@pytest.mark.parametrize("name", ["events-{}.jsonl", "{}/astra/events.jsonl"])
def test_files_that_took_turns_before_the_upgrade_are_sound(sim, export, as_in_1_1_0, tmp_path, name, days):
    for day in days:
        (tmp_path / day / "astra").mkdir(parents=True, exist_ok=True)
        add(sim, "warning")
        assert not export(name.format(day)).ok().warned
    as_in_1_1_0()
    runs = [export(name.format(days[0])).ok() for _ in range(2)]
    assert [(run["exported"], run.warned) for run in runs] == [(0, ""), (0, "")]


def test_a_bookmark_of_1_1_0_is_no_alarm_where_its_event_is_dated_after_it(sim, export, as_in_1_1_0, tmp_path):
    add(sim, "warning")
    export().ok()
    as_in_1_1_0()
    backdate(tmp_path / "place", hours=1)
    assert not export("new.jsonl").ok().warned


def test_a_bookmark_of_1_1_0_learns_the_log_in_its_first_run(sim, export, as_in_1_1_0, tmp_path):
    add(sim, "warning", "warning")
    export().ok()
    as_in_1_1_0()
    (tmp_path / "events.jsonl").write_text("")
    assert not export().ok(changed=True).warned
    sim.astra.events.restore(1)
    add(sim, "warning")
    export().fails("after_sequence: 1 ")


@pytest.mark.parametrize(("after", "warned"), [(2, False), (3, False), (4, True), (50, True)])
def test_a_raised_after_sequence_is_noticed_without_a_bookmark(sim, export, after, warned):
    add(sim, "critical", "critical")
    export(bookmark=None, **CRITICAL).ok()
    add(sim, "warning", "critical", "critical")
    result = export(bookmark=None, after_sequence=after, **CRITICAL).ok()
    assert ("with after_sequence: 2 and without since" in result.warned) == warned


@pytest.mark.parametrize("name", ["{}.jsonl", "{}/events.jsonl"])
@pytest.mark.parametrize("at_first", ["critical", "warning"], ids=["with an event", "empty"])
def test_files_that_take_turns_may_hand_on_their_last_sequence(sim, export, tmp_path, name, at_first):
    last = 0
    for day, severity in (("Mon", at_first), ("Tue", "critical"), ("Mon", "critical")):
        (tmp_path / day).mkdir(exist_ok=True)
        add(sim, severity)
        result = export(name.format(day), None, after_sequence=last, **CRITICAL).ok()
        last = result["last_sequence"]
        backdate(tmp_path / name.format(day), hours=1)
    assert (last, result.warned) == (3, "")


def test_a_new_bookmark_hides_no_pause_before_the_first_match(sim, export, tmp_path):
    export(bookmark=None, since="1h").ok()
    backdate(tmp_path / "events.jsonl", hours=5)
    sim.astra.events.add(eventTime=ago(hours=3))
    assert ["passes over matches" in export(since="1h").ok().warned for _ in range(2)] == [True, False]


@both_formats
@pytest.mark.parametrize("start", [{"after_sequence": 10}, {"since": "10m"}], ids=str)
def test_a_start_that_passes_over_what_came_meanwhile_is_noticed_without_a_bookmark(sim, export, tmp_path, dest, start):
    sim.astra.events.add(eventTime=ago(hours=2))
    export(dest, None, **start).ok()
    backdate(tmp_path / dest, hours=1)
    sim.astra.events.add(eventTime=ago(minutes=58))
    assert not export(dest, None, **start).ok().warned  # Our clock may be a little slow.
    sim.astra.events.add(eventTime=ago(minutes=30))
    [since] = re.findall(r"since: (\S+) .* without after_sequence", export(dest, None, **start).ok().warned)
    export("new.jsonl", None, since=since).ok()
    assert sequences(tmp_path / "new.jsonl") == [2, 3]


@pytest.mark.parametrize("at_first", [0, 2])
def test_after_sequence_beyond_the_log_is_noticed_with_the_next_event(sim, export, at_first):
    add(sim, *["warning"] * at_first)
    export(after_sequence=5).ok()
    add(sim, "warning")
    export(after_sequence=5).fails("beyond the end of the log", f"after_sequence: {at_first} ")


@pytest.mark.parametrize("bookmark", [None, "place"])
def test_after_sequence_may_name_an_event_that_has_expired(sim, export, bookmark):
    add(sim, "warning", "warning")
    sim.astra.events.expire([2])
    assert [export(bookmark=bookmark, after_sequence=2).ok().warned for _ in range(2)] == ["", ""]


def test_until_hides_no_hole_that_the_bookmark_moves_past(sim, export):
    sim.astra.events.add(eventTime=ago(hours=2))
    export(until="1h").ok()
    add(sim, "warning", "critical")
    export(bookmark="other", **CRITICAL).ok()
    assert "has passed the events 2," in export(until="1h").ok().warned


@pytest.mark.parametrize("first", [ago(seconds=58), ago(days=-1)], ids=["two seconds", "wrong clock"])
def test_a_hole_may_be_dated_before_the_files_first_event(sim, export, first):
    for severity, moment in (("critical", first), ("warning", ago(seconds=60)), ("critical", ago(seconds=60))):
        sim.astra.events.add(severity=severity, eventTime=moment)
    export(bookmark=None, **CRITICAL).ok()
    assert "has passed the events 2," in export(bookmark=None).ok().warned


def test_an_event_from_before_since_is_no_hole(sim, export):
    for minutes in (59, 61, 58):
        sim.astra.events.add(eventTime=ago(minutes=minutes))
    assert [export(bookmark=None, since=ago(hours=1)).ok().warned for _ in range(2)] == ["", ""]


@pytest.mark.parametrize("bookmark", [None, "place"])
def test_a_sheet_without_times_is_compared_from_its_first_row_on(sim, export, tmp_path, bookmark):
    for severity in ("warning", "critical", "warning", "critical"):
        sim.astra.events.add(severity=severity, eventTime=ago(hours=3))
    export("events.csv", None, **CRITICAL).ok()
    drop_the_times(tmp_path / "events.csv")
    assert "has passed the events 3," in export("events.csv", bookmark, since="1h").ok().warned


def test_a_lost_quote_far_above_the_end_does_not_stop_an_export(sim, export, tmp_path):
    add(sim, *["warning"] * 2000)
    export("events.csv", None).ok()
    sheet = tmp_path / "events.csv"
    sheet.write_bytes(sheet.read_bytes().replace(b'"warning"', b'"warning', 1))
    add(sim, "warning")
    assert export("events.csv").ok()["exported"] == 1


@pytest.mark.parametrize("blank", ["", " "])
def test_an_empty_variable_as_the_bookmark_gets_a_warning(sim, call, tmp_path, blank):
    add(sim, "warning")
    of_the_source = []
    assert polled(source(of_the_source, blank, after_sequence=0)) == [1]
    of_the_export = call("astra_event_export", dest=str(tmp_path / "events.jsonl"), bookmark=blank).ok().warned
    for warned in (" ".join(of_the_source), of_the_export):
        assert "bookmark is empty, so no place is kept" in warned
