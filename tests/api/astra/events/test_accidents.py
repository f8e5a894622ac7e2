"""Accidents with times, numbers and bookmarks, none of which may leave a run green and wrong."""

import os
import re
import threading

import pytest

from tests.simulator.astra import ACCOUNT_ID
from tests.support import ROOT, UNKNOWN_ID
from tests.support.events import ago, polled, sequences, source, speaks_up


@pytest.mark.parametrize("ages", [(3600, 1795, 1805), (3600, 600, 2400)])
def test_until_names_an_event_that_it_passes_over(sim, export, ages):
    for seconds in (*ages, 0):
        sim.astra.events.add(eventTime=ago(seconds=seconds))
    warned = export(until=ago(seconds=1800)).ok().warned
    assert "The events 2 are later than until" in warned
    assert "without a bookmark, since or until" in warned


def test_a_run_that_fails_midway_names_what_until_has_passed_over(sim, export, tmp_path):
    for minutes in (62, 59, 61, 61, 61, 61):
        sim.astra.events.add(eventTime=ago(minutes=minutes))
    sim.astra.events.page_size = 4
    sim.inject(path="skip=", status=403)
    assert "The events 2 are later than until" in export(until="1h").fails(changed=True).warned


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


def test_the_way_back_after_a_restore_does_not_end_at_a_backdated_event(sim, export, tmp_path):
    events, follower = sim.astra.events, source([], tmp_path / "source", after_sequence=0)
    for _ in range(70):
        events.add(eventTime=ago(hours=2))
    events.add(eventTime=ago(hours=1))
    export().ok()
    polled(follower)
    events.restore(30)
    for hours in (0, 0, 3, 0):
        events.add(eventTime=ago(hours=hours))
    export().fails("after_sequence: 30 ")
    assert polled(follower) == [31, 32, 33, 34]


@pytest.mark.parametrize("new_events", [1, 2, 3], ids=["file ends sooner", "with the same number", "later"])
def test_a_run_by_hand_on_the_file_hides_no_restore_from_the_bookmark(sim, export, tmp_path, new_events):
    events = sim.astra.events
    for _ in range(5):
        events.add(eventTime=ago(hours=9))
    export().ok()
    (tmp_path / "events.jsonl").unlink()
    events.restore(2)
    for hours in (2, *[0] * new_events):
        events.add(eventTime=ago(hours=hours))
    export(bookmark=None, since="1h").ok()
    export().fails("after_sequence: 2 ")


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


@pytest.mark.parametrize("expired_at_the_start", [[], [1]], ids=str)
def test_an_idle_poll_stays_small_once_the_last_event_read_has_expired(sim, expired_at_the_start):
    sim.astra.events.add()
    sim.astra.events.expire(expired_at_the_start)
    follower = source([], after_sequence=1, resource_id=UNKNOWN_ID)
    polled(follower)
    sim.astra.events.fill(3000)
    sim.astra.events.expire([1])
    before = len(sim.log)
    assert polled(follower) == []
    assert sum(len(exchange.reply.body["items"]) for exchange in sim.log[before:]) <= 100


def test_a_source_says_once_how_to_get_the_events_that_until_passes_over(sim, tmp_path):
    warnings = []
    sim.astra.events.add(eventTime=ago(days=3))
    follower = source(warnings, tmp_path / "place", since="7d", until="1d")
    assert (polled(follower), warnings) == ([1], [])
    for _ in range(2):
        sim.astra.events.add()
        assert polled(follower) == []
    [advised] = re.findall(r"leave out since and until.*after_sequence: (\d+)", " ".join(warnings))
    assert polled(source([], tmp_path / "new", after_sequence=int(advised))) == [2, 3]


def test_a_source_warns_of_an_event_after_until_that_lies_between_earlier_ones(sim, tmp_path):
    warnings = []
    for seconds in (3600, 1790, 1810):
        sim.astra.events.add(eventTime=ago(seconds=seconds))
    assert polled(source(warnings, tmp_path / "place", after_sequence=0, until=ago(seconds=1800))) == [1, 3]
    assert "from event 2 on" in " ".join(warnings)


def test_a_narrower_source_on_another_ones_bookmark_gets_a_warning(sim, tmp_path):
    warnings = []
    sim.astra.events.add(severity="critical")
    polled(source([], tmp_path / "place", after_sequence=0))
    assert polled(source(warnings, tmp_path / "place", severity=["critical"])) == []
    assert "was last used by the event source for all events" in " ".join(warnings)


@pytest.mark.parametrize("start", [{}, {"since": "1h"}], ids=str)
def test_an_export_without_a_match_yet_refuses_another_account(sim, export, tmp_path, start):
    export(severity=["critical"], **start).ok()
    place = tmp_path / "place"
    place.write_text(place.read_text().replace(ACCOUNT_ID, UNKNOWN_ID))
    export(severity=["critical"], **start).fails("another account")
