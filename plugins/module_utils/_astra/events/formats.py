"""The two formats of an event export: how an event is written, and where a file left off."""

from __future__ import annotations

import codecs
import csv
import io
import json
import os
import re
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

from ..._core.errors import Failure
from ..._core.files import is_wide
from ..._core.record import Record
from ..._core.values import is_uuid
from .paging import FIELDS

# The sequence number comes first, so that a row's start can be found from the end of the file.
# The id comes last, so that a whole row can be told from a cut one.
COLUMNS = list(FIELDS)

# Far more than several events of the largest size that the API allows.
_TAIL = 256 * 1024


class EventId(NamedTuple):
    """What identifies an exported event."""

    sequence: int
    id: str
    account_id: str | None


class ResumePoint(NamedTuple):
    """Where to go on. To continue a file, cut it to `keep` bytes and append `missing`."""

    keep: int
    missing: bytes
    # The events that were read to find the point, the last one last.
    events: list[EventId]
    delimiter: str = ","


class NotAnExport(Failure):
    pass


def _ascending(events: list[EventId]) -> list[EventId]:
    for earlier, later in zip(events, events[1:]):
        if later.sequence <= earlier.sequence:
            raise NotAnExport(f"event {later.sequence} follows {earlier.sequence}, so the rows were sorted or repeated")
    return events


def _tail(file: IO[bytes]) -> tuple[int, bytes]:
    start = max(file.seek(0, os.SEEK_END) - _TAIL, 0)
    file.seek(start)
    return start, file.read()


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")


class JsonLines:
    _START = b'{"sequence_count":'

    def line(self, record: Record, _delimiter: str) -> bytes:
        # ASCII only: some readers break lines at U+2028.
        ordered = {"sequence_count": int(record["sequence_count"]), **record}
        return _encoded(json.dumps(ordered, separators=(",", ":")) + "\n")

    def resume_point(self, file: IO[bytes]) -> ResumePoint:
        first = file.readline(_TAIL)
        if is_wide(first):
            raise NotAnExport("it is in UTF-16, not UTF-8")
        start, tail = _tail(file)
        *lines, rest = tail.split(b"\n")
        lines = [first, *lines[1:]] if start else lines
        keep, missing = start + len(tail), b""
        if self._event_in(rest):
            lines, missing = [*lines, rest], b"\n"
        elif self._is_cut(rest) and (lines or not start):
            keep -= len(rest)
        else:
            raise NotAnExport("its last line is not an event")
        events = [self._event_in(line) for line in lines if line.strip()]
        if None in events or (start and len(events) < 2):
            raise NotAnExport("it has a line that is not an event")
        return ResumePoint(keep, missing, _ascending([event for event in events if event]))

    def _is_cut(self, line: bytes) -> bool:
        """Whether this is the start of one of our lines and no more, and so safe to remove."""
        try:
            json.JSONDecoder().raw_decode(line.decode("ascii", "replace"))
        except (ValueError, RecursionError):
            return self._START.startswith(line[: len(self._START)].strip(b"\0"))
        return False

    def _event_in(self, line: bytes) -> EventId | None:
        try:
            event = json.loads(line)
            if is_uuid(event["id"]) and "event_time" in event:
                return EventId(int(event["sequence_count"]), event["id"], event.get("account_id"))
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
            pass
        return None


class Csv:
    # Inside a quoted cell every quote is doubled, so no event's text can imitate the start of our rows.
    _ROW_START = re.compile(rb'\r\n(?="\d+","\d{4}-)')
    _CUT_ROW = re.compile(r'("(\d+("([,;\t]("(\d.*)?)?)?)?)?)?\0*', re.DOTALL)

    def __init__(self) -> None:
        # The byte-order mark makes Excel read the file as UTF-8.
        self.header = codecs.BOM_UTF8 + self._row(COLUMNS, ",")

    def line(self, record: Record, delimiter: str) -> bytes:
        record = {**record, "sequence_count": int(record["sequence_count"])}
        return self._row([self._cell(record.get(name)) for name in COLUMNS], delimiter)

    def _row(self, cells: list[str], delimiter: str) -> bytes:
        return _encoded(delimiter.join('"' + cell.replace('"', '""') + '"' for cell in cells) + "\r\n")

    def _cell(self, value: Any) -> str:
        if value is None:
            return ""
        text = value.replace("\0", "\ufffd") if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
        return "'" + text if text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@")) else text

    def resume_point(self, file: IO[bytes]) -> ResumePoint:
        head = file.readline(_TAIL)
        if self.header.startswith(head) and head != self.header:
            return ResumePoint(0, self.header, [])
        delimiter = self._delimiter(head)
        start, tail = _tail(file)
        row = self._ROW_START.search(tail) if head == self.header and start else None
        # A spreadsheet quotes differently and may have sorted the rows, so its file is read through.
        return self._scan(file, start + row.end() if row else len(head), delimiter)

    def _delimiter(self, head: bytes) -> str:
        if is_wide(head):
            raise NotAnExport('it is in UTF-16: save it as "CSV UTF-8"')
        text = head.decode("utf-8-sig", "replace").rstrip("\r\n").replace('"', "")
        delimiter = next((one for one in ",;\t" if text.split(one) == COLUMNS), None)
        if delimiter is None or not head.endswith(b"\n"):
            raise NotAnExport("its first line is not the export's header, with all columns in their order")
        if not head.startswith(codecs.BOM_UTF8):
            raise NotAnExport('it has lost the byte-order mark, so accents would open wrong: save it as "CSV UTF-8"')
        return delimiter

    def _scan(self, file: IO[bytes], keep: int, delimiter: str) -> ResumePoint:
        file.seek(keep)
        events: list[EventId] = []
        end, missing, cut = keep, b"", False
        for raw in self._rows(file):
            end += len(raw)
            text = raw.decode("utf-8", "replace")
            if not text.strip(f'{delimiter}" \r\n'):
                continue
            if event := self._event_in(text, delimiter):
                events = _ascending([*events[:1], *events[1:][-1:], event])
                keep, missing = end, b"" if raw.endswith(b"\n") else b"\n" if raw.endswith(b"\r") else b"\r\n"
                continue
            cut = not file.read(1) and (text.count('"') % 2 == 1 or not text.endswith("\n"))
            if not (cut and self._CUT_ROW.fullmatch(text)) or self._ROW_START.search(raw):
                raise NotAnExport(f"the row at byte {end - len(raw)} has no whole sequence_count and id")
        return ResumePoint(keep, missing, events, delimiter)

    def _rows(self, file: IO[bytes]) -> Iterator[bytes]:
        """Lines, joined where a quoted cell goes on."""
        row = b""
        while line := file.readline(_TAIL):
            row += line
            if len(row) >= _TAIL:
                raise NotAnExport("it has a row that is far too long, or a quote that is never closed")
            if row.count(b'"') % 2 == 0:
                yield row
                row = b""
        if row:
            yield row

    def _event_in(self, text: str, delimiter: str) -> EventId | None:
        try:
            cells = next(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True))
        except csv.Error:
            return None
        if len(cells) == len(COLUMNS) and re.fullmatch("[0-9]+", cells[0]) and is_uuid(cells[-1]):
            return EventId(int(cells[0]), cells[-1], cells[COLUMNS.index("account_id")])
        return None
