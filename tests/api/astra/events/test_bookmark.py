import json

import pytest

from tests.support import ROOT, UNKNOWN_ID

STORED = (ROOT / "tests/stored/bookmark.json").read_text()


@pytest.fixture
def dest(tmp_path):
    return tmp_path / "events.jsonl"


@pytest.fixture
def bookmark(tmp_path):
    return tmp_path / "bookmark"


@pytest.fixture
def export(call, dest, bookmark):
    return lambda check=False: call("astra_event_export", check, dest=str(dest), bookmark=str(bookmark))


def sequences(path):
    return [json.loads(line)["sequence_count"] for line in path.read_text().splitlines()]


@pytest.mark.parametrize(
    "rotate", [lambda path: path.unlink(), lambda path: path.write_text("")], ids=["moved", "emptied"]
)
def test_rotating_the_export_gives_no_duplicates(sim, export, dest, bookmark, rotate):
    sim.astra.events.fill(2)
    export().ok(changed=True)
    assert bookmark.read_text() == STORED
    rotate(dest)
    sim.astra.events.fill(2)
    assert export(check=True)["exported"] == export().ok(changed=True)["exported"] == 2
    assert sequences(dest) == [3, 4]
    export().ok(changed=False)


def test_a_bookmark_that_a_crash_left_behind_catches_up(sim, export, dest, bookmark):
    sim.astra.events.fill(4)
    export().ok()
    bookmark.write_text(STORED)
    assert export(check=True).ok(changed=True)["exported"] == export().ok(changed=True)["exported"] == 0
    assert (sequences(dest), json.loads(bookmark.read_text())["sequence_count"]) == ([1, 2, 3, 4], 4)


def test_events_written_before_a_failure_are_bookmarked(sim, export, dest, bookmark):
    sim.astra.events.fill(9)
    sim.astra.events.page_size = 4
    sim.inject(path="skip=", status=403)
    export().fails(changed=True)
    assert sequences(dest)[-1] == json.loads(bookmark.read_text())["sequence_count"] == 4


def test_a_rotation_during_the_run_damages_nothing(sim, export, dest):
    sim.astra.events.fill(2)
    export().ok()
    sim.astra.events.add()
    sim.inject(meanwhile=dest.unlink)
    export().fails("rotated")
    export().ok(changed=True)
    assert sequences(dest) == [3]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_bookmark_of_format_1_is_continued(sim, export, dest, bookmark, encoding):
    bookmark.write_text(STORED, encoding)
    sim.astra.events.fill(3)
    export().ok(changed=True)
    assert sequences(dest) == [3]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (json.dumps({**json.loads(STORED), "account_id": UNKNOWN_ID}), "another account"),
        (STORED.replace('"format": 1', '"format": 2'), "this release"),
        ("17", "not a bookmark"),
    ],
)
def test_a_foreign_bookmark_is_left_untouched(sim, export, dest, bookmark, content, cause):
    bookmark.write_text(content)
    export().fails(cause)
    assert (bookmark.read_text(), dest.exists()) == (content, False)
