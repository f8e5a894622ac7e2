import codecs
import csv
import io
import json

import pytest
from ansible_collections.storageops.netapp.plugins.module_utils._astra.events import formats

from tests.support import ROOT, UNKNOWN_ID

AWKWARD = 'Grüße, "quoted"\r\n"99","2026-01-01\n\u2028;end'


def rows(path, delimiter=","):
    text = path.read_bytes().decode("utf-8-sig")
    if path.suffix == ".csv":
        return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True))
    return [json.loads(line) for line in text.splitlines()]


def sequences(path, delimiter=","):
    return [int(row["sequence_count"]) for row in rows(path, delimiter)]


@pytest.fixture(params=["events.jsonl", "events.csv"])
def dest(request, tmp_path):
    return tmp_path / request.param


@pytest.fixture
def export(call):
    return lambda path, **args: call("astra_event_export", dest=str(path), **args)


def test_each_run_appends_what_is_new(sim, export, dest):
    export(dest).ok(changed=True)
    export(dest).ok(changed=False)
    sim.astra.events.add(description=AWKWARD)
    sim.astra.events.fill(3)
    assert export(dest).ok(changed=True)["exported"] == 4
    sim.astra.events.fill(3)
    sim.astra.events.expire([4, 6])
    assert export(dest, check=True).ok(changed=True)["exported"] == export(dest).ok(changed=True)["exported"] == 2
    assert export(dest).ok(changed=False)["last_sequence"] == 7
    assert sequences(dest) == [1, 2, 3, 4, 5, 7]
    assert rows(dest)[0]["description"] == AWKWARD


def test_conditions_apply(sim, export, dest):
    for severity in ("warning", "critical") * 3:
        sim.astra.events.add(severity=severity)
    export(dest, severity=["critical"], after_sequence=2).ok(changed=True)
    assert sequences(dest) == [4, 6]


def test_a_kill_at_any_byte_is_mended(sim, export, dest):
    for _ in range(2):
        sim.astra.events.add(description=AWKWARD)
    export(dest).ok()
    whole = dest.read_bytes()
    reader = formats.Csv() if dest.suffix == ".csv" else formats.JsonLines()
    places = set()
    for cut in range(len(whole)):
        place = reader.resume_point(io.BytesIO(whole[:cut]))
        assert whole.startswith(whole[: place.keep] + place.missing)
        if (place.keep, place.missing) not in places:
            places.add((place.keep, place.missing))
            dest.write_bytes(whole[:cut])
            export(dest).ok(changed=True)
            assert dest.read_bytes() == whole


def test_the_place_is_found_from_the_end_alone(sim, export, dest):
    for _ in range(1500):
        sim.astra.events.add(description=AWKWARD * 20)
    export(dest).ok()
    whole = dest.read_bytes()
    dest.write_bytes(whole[:9000] + b"\0" * 100_000 + whole[109_000:-30])
    assert export(dest).ok(changed=True)["exported"] == 1
    assert dest.read_bytes()[109_000:] == whole[109_000:]


@pytest.mark.parametrize("content", [b"notes", b"a,b\r\n1,2\r\n", b'{"id": 1}\n', b"\x1f\x8b\x08\0\0", b"\n\nnotes"])
def test_a_foreign_file_is_left_untouched(sim, export, dest, content):
    sim.astra.events.fill(2)
    dest.write_bytes(content)
    export(dest).fails("untouched")
    assert dest.read_bytes() == content


@pytest.mark.parametrize("note", [b"checked by audit", b"checked by audit\n"])
def test_a_note_at_the_end_is_not_taken_for_a_cut_line(sim, export, dest, note):
    sim.astra.events.fill(2)
    export(dest).ok()
    dest.write_bytes(dest.read_bytes() + note)
    export(dest).fails("untouched")


@pytest.mark.parametrize("account_id", [UNKNOWN_ID, None])
def test_another_accounts_export_is_refused(sim, export, dest, account_id):
    sim.astra.events.add(accountID=account_id)
    export(dest).ok()
    sim.reset()
    sim.astra.events.fill(3)
    export(dest).fails("account", "untouched")
    assert sequences(dest) == [1]


def test_a_refused_login_or_unknown_ending_creates_no_file(export, tmp_path):
    export(tmp_path / "events.csv", api_token="wrong").fails("api_token")
    export(tmp_path / "events.txt").fails("Set format")
    assert not list(tmp_path.iterdir())


def test_no_cell_becomes_a_formula(sim, export, tmp_path):
    texts = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1+1", "  =1+1"]
    for text in texts:
        sim.astra.events.add(summary=text)
    export(tmp_path / "events.csv").ok()
    assert [row["summary"] for row in rows(tmp_path / "events.csv")] == [f"'{text}" for text in texts]
    assert (tmp_path / "events.csv").read_bytes().startswith(codecs.BOM_UTF8)


def saved_again(path, encoding="utf-8-sig", edit=list, end=lambda text: text, **dialect):
    table = list(csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig"), newline="")))
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(edit(table))
    path.write_bytes(end(text.getvalue()).encode(encoding, "replace"))


@pytest.mark.parametrize(
    ("saving", "refusal"),
    [
        ({}, None),
        ({"delimiter": ";"}, None),
        ({"lineterminator": "\n"}, None),
        ({"end": str.rstrip}, None),
        ({"edit": lambda table: [*table, [""] * len(table[0])]}, None),
        ({"encoding": "cp1252"}, "CSV UTF-8"),
        ({"encoding": "utf-16"}, "UTF-16"),
        ({"edit": lambda table: [table[0], *table[:0:-1]]}, "sorted"),
        ({"edit": lambda table: [row[1:] for row in table]}, "header"),
        ({"edit": lambda table: [*table[:-1], ["3E+00", *table[-1][1:]]]}, "sequence_count"),
    ],
)
def test_a_csv_that_a_spreadsheet_saved_is_continued_or_refused(sim, export, tmp_path, saving, refusal):
    dest = tmp_path / "events.csv"
    for _ in range(3):
        sim.astra.events.add(description=AWKWARD)
    export(dest).ok()
    saved_again(dest, **saving)
    before = dest.read_bytes()
    sim.astra.events.fill(2)
    if refusal:
        export(dest).fails(refusal)
        assert dest.read_bytes() == before
    else:
        export(dest).ok(changed=True)
        export(dest).ok(changed=False)
        assert sequences(dest, saving.get("delimiter", ",")) == [1, 2, 3, 4, 5]


def test_an_export_of_release_1_is_continued(sim, export, dest):
    stored = (ROOT / "tests/stored" / dest.name).read_bytes()
    dest.write_bytes(stored)
    sim.astra.events.sequence = 2
    sim.astra.events.add()
    export(dest).ok(changed=True)
    assert dest.read_bytes().startswith(stored)
    assert sequences(dest) == [1, 2, 3]


@pytest.mark.parametrize("spoil", [(b"\n", b"\r", -1), (b'"api"', b'"api', 1)], ids=["line ends", "one quote"])
def test_whole_events_are_never_removed_as_a_cut_line(sim, export, dest, spoil):
    for _ in range(3):
        sim.astra.events.add()
    export(dest).ok()
    dest.write_bytes(dest.read_bytes().replace(*spoil))
    export(dest).fails("untouched")
