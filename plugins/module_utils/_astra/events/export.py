"""Appends to an export the events after its last one, or after its bookmark."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from ..._core import progress
from ..._core.data import Record, Task
from ..._core.errors import Failure, returning_on_failure
from ..._core.files import check_writable, explained, locked
from ..._core.reconcile import unless_check_mode
from .. import records
from ..client import AstraClient
from . import csv_format, jsonl_format, query
from .bookmark import Bookmark
from .paging import EVENTS
from .resume_point import NotAnExport, ResumePoint

_BY_ENDING = {".csv": "csv", ".jsonl": "jsonl", ".ndjson": "jsonl"}


class Export:
    def __init__(self, task: Task, client: AstraClient, conditions: query.Conditions) -> None:
        self.task, self.client, self.conditions = task, client, conditions
        params = task.params
        check_writable(params["dest"], "dest")
        self.path = os.path.abspath(params["dest"])
        name = params["format"] or _BY_ENDING.get(os.path.splitext(self.path)[1].lower())
        if name is None:
            raise Failure(f"dest does not end in {', '.join(_BY_ENDING)}. Set format to jsonl or csv.")
        self.format = csv_format if name == "csv" else jsonl_format
        self.bookmark = Bookmark(params["bookmark"], client.account_id) if params["bookmark"] else None
        if self.bookmark and os.path.realpath(self.bookmark.path) == os.path.realpath(self.path):
            raise Failure("bookmark and dest name the same file. Give the bookmark a file of its own.")
        self.exported = 0
        # The last event that is in the file or that the bookmark has passed, and what the bookmark says.
        self.last: int | None = None
        self.bookmarked: int | None = None
        # The file as it was read. None where there was none.
        self.seen: os.stat_result | None = None

    def result(self) -> Record:
        last = self.conditions.after_sequence if self.last is None else self.last
        return {"dest": self.path, "exported": self.exported, "last_sequence": last}

    def run(self) -> Record:
        with returning_on_failure(self.result), explained(f"export to {self.path}"):
            unless_check_mode(self.task, self._export, instead=self._count)
        self._note_diff()
        return self.result()

    def _note_diff(self) -> None:
        """Called at the start and at the end."""
        self.task.note_diff(f"export {self.path}", self.result(), self.result())

    def _count(self) -> None:
        point = self._find_resume_point()
        has_new_events = sum(1 for _line in self._new_lines(point)) > 0
        self.task.changed = has_new_events or self._needs_mending(point) or self._bookmark_is_behind()

    def _export(self) -> None:
        with locked(self.path):
            point = self._find_resume_point()
            lines = self._new_lines(point)
            first = next(lines, b"")  # Before opening, so that a refused login creates no file.
            interrupted_by = self._append(point, chain([first], lines)) if first or self._needs_mending(point) else None
            if self.bookmark and self.last is not None and self._bookmark_is_behind():
                self.bookmark.write(self.last)
                self.task.changed = True
            if interrupted_by:
                raise interrupted_by

    def _append(self, point: ResumePoint, lines: Iterator[bytes]) -> Failure | None:
        """Returns the failure that ended the events early, if one did. Those before it are on disk all the same."""
        with open(os.open(self.path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600), "ab") as file:
            if os.fstat(file.fileno()).st_size != (self.seen.st_size if self.seen else 0):
                raise Failure(f"{self.path} was rotated or changed while the task ran. Run the task again.")
            self.task.changed = True
            file.truncate(point.keep)
            try:
                file.writelines(chain([point.missing], lines))
            except Failure as failure:
                return failure
            finally:
                file.flush()
                os.fsync(file.fileno())
        return None

    def _needs_mending(self, point: ResumePoint) -> bool:
        return self.seen is None or bool(point.missing) or point.keep < self.seen.st_size

    def _bookmark_is_behind(self) -> bool:
        return self.bookmark is not None and self.last != self.bookmarked

    def _find_resume_point(self) -> ResumePoint:
        exists = os.path.exists(self.path)
        try:
            with open(self.path if exists else os.devnull, "rb") as file:
                self.seen = os.fstat(file.fileno()) if exists else None
                point = self.format.resume_point(file)
            self._check_account(point)
        except NotAnExport as cause:
            raise Failure(
                f"{self.path} cannot be continued as an export of this account: {cause}. "
                "It was left untouched. Put that right, or choose another dest."
            ) from None
        self.bookmarked = self.bookmark.read() if self.bookmark else None
        passed = [event.sequence for event in point.events] + ([] if self.bookmarked is None else [self.bookmarked])
        self.last = max(passed, default=None)
        self._note_diff()
        return point

    def _check_account(self, point: ResumePoint) -> None:
        for event in point.events:
            if event.account_id and event.account_id != self.client.account_id:
                raise NotAnExport(f"its events belong to another account, {event.account_id}")
        if point.events:
            last = point.events[-1]
            page = self.client.page(EVENTS, {"filter": f"sequenceCount eq '{last.sequence}'", "limit": 10})
            ids = [event["id"] for event in page.members if event["sequenceCount"] == last.sequence]
            if ids and last.id not in ids:
                raise NotAnExport(f"its event {last.sequence} is not this account's event of that number")

    def _new_lines(self, point: ResumePoint) -> Iterator[bytes]:
        after = max((one for one in (self.last, self.conditions.after_sequence) if one is not None), default=None)
        for event in query.matches(self.client, replace(self.conditions, after_sequence=after), query.OLDEST_FIRST):
            line = point.line(records.to_record(event))
            self.exported += 1
            self.last = int(event["sequenceCount"])
            progress.note(f"exporting, {self.exported} events done, up to the one of {event.get('eventTime')}")
            yield line
