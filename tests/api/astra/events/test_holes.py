"""An export's file that has passed events which meet the task's conditions."""

import csv
import json

import pytest

from tests.support import ROOT
from tests.support.events import ago, polled, sequences, source

CRITICAL = {"severity": ["critical"]}
both_formats = pytest.mark.parametrize("dest", ["events.jsonl", "events.csv"])


def add(sim, *severities):
    for severity in severities:
        sim.astra.events.add(severity=severity)


@pytest.fixture
def as_in_1_1_0(tmp_path):
    """Cuts the bookmark down to what that release wrote. No date stands in the name of the folder logs."""
    (tmp_path / "logs").mkdir()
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
    add(sim, "critical", "warning", "critical")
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
    sheet = tmp_path / "events.csv"
    rows = list(csv.DictReader(sheet.read_text("utf-8-sig").splitlines()))
    sheet.write_text("sequence_count,id\n" + "".join(f"{row['sequence_count']},{row['id']}\n" for row in rows))
    sim.astra.events.restore(1)
    add(sim, "critical")
    assert "has passed the events 2," in export("events.csv", None, **CRITICAL).ok().warned


@pytest.mark.parametrize(("conditions", "warned"), [(CRITICAL, False), ({}, True)], ids=["as before", "widened"])
def test_conditions_that_were_widened_at_the_upgrade_are_noticed(sim, export, as_in_1_1_0, conditions, warned):
    add(sim, "warning", "critical", "warning", "critical")
    export("logs/events.jsonl", **CRITICAL).ok()
    as_in_1_1_0()
    assert ("has passed the events 3," in export("logs/events.jsonl", **conditions).ok().warned) == warned
    assert not export("logs/events.jsonl", **conditions).ok(changed=False).warned


def test_an_older_copy_at_the_upgrade_is_filled_up(sim, export, as_in_1_1_0, tmp_path):
    dest = tmp_path / "logs/events.jsonl"
    add(sim, "warning", "warning")
    export(dest).ok()
    as_in_1_1_0()
    dest.write_text(dest.read_text().splitlines(keepends=True)[0])
    assert "ended with event 1" in export(dest).ok().warned
    assert sequences(dest) == [1, 2]


@pytest.mark.parametrize("name", ["logs/events-{}.jsonl", "{}/events.jsonl"])
def test_files_that_took_turns_before_the_upgrade_have_no_holes(sim, export, as_in_1_1_0, tmp_path, name):
    for day in ("01", "02", "01"):
        (tmp_path / day).mkdir(exist_ok=True)
        add(sim, "warning")
        export(name.format(day)).ok()
    as_in_1_1_0()
    assert not export(name.format("01")).ok().warned


def test_a_bookmark_of_1_1_0_learns_the_log_in_its_first_run(sim, export, as_in_1_1_0, tmp_path):
    add(sim, "warning", "warning")
    export().ok()
    as_in_1_1_0()
    (tmp_path / "events.jsonl").write_text("")
    assert not export().ok(changed=True).warned
    sim.astra.events.restore(1)
    add(sim, "warning")
    export().fails("after_sequence: 1 ")


@pytest.mark.parametrize(("after", "warned"), [(2, False), (20, True)])
def test_after_sequence_beyond_the_log_is_noticed_without_a_bookmark(sim, export, after, warned):
    add(sim, "warning", "warning")
    assert ("Astra's newest event is 2" in export(bookmark=None, after_sequence=after).ok().warned) == warned


@pytest.mark.parametrize("blank", ["", " "])
def test_an_empty_variable_as_the_bookmark_gets_a_warning(sim, call, tmp_path, blank):
    add(sim, "warning")
    of_the_source = []
    assert polled(source(of_the_source, blank, after_sequence=0)) == [1]
    of_the_export = call("astra_event_export", dest=str(tmp_path / "events.jsonl"), bookmark=blank).ok().warned
    for warned in (" ".join(of_the_source), of_the_export):
        assert "bookmark is empty, so no place is kept" in warned
