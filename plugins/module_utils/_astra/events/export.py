"""Appends to an export the events after its last one. The file is the only state."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from ..._core.errors import Failure
from ..._core.files import check_writable, explained, locked
from ..._core.reconcile import unless_check_mode
from ..._core.record import Record
from ..._core.task import Task
from .. import records
from ..client import AstraClient
from . import csv_format, jsonl_format, query
from .paging import EVENTS
from .resume_point import NotAnExport, ResumePoint

_BY_ENDING = {".csv": "csv", ".jsonl": "jsonl", ".ndjson": "jsonl"}


class Export:
    def __init__(self, task: Task, client: AstraClient, conditions: query.Conditions) -> None:
        self.task, self.client, self.conditions = task, client, conditions
        check_writable(task.params["dest"], "dest")
        self.path = os.path.abspath(task.params["dest"])
        name = task.params["format"] or _BY_ENDING.get(os.path.splitext(self.path)[1].lower())
        if name is None:
            raise Failure(f"dest does not end in {', '.join(_BY_ENDING)}. Set format to jsonl or csv.")
        self.format = csv_format if name == "csv" else jsonl_format
        self.result: Record = {"dest": self.path, "exported": 0, "last_sequence": conditions.after_sequence}

    def run(self) -> Record:
        try:
            with explained(f"export to {self.path}"):
                unless_check_mode(self.task, self._append, self._rehearse)
        except Failure as failure:
            failure.fields.update(self.result)
            raise
        self.task.after.update(self.result)
        return self.result

    def _rehearse(self) -> None:
        point, untidy = self._find_resume_point()
        self.task.changed = sum(1 for _event in self._new_events(point)) > 0 or untidy

    def _append(self) -> None:
        with locked(self.path):
            point, untidy = self._find_resume_point()
            lines = (point.line(records.to_record(event)) for event in self._new_events(point))
            first = next(lines, b"")  # Before opening, so that a refused login creates no file.
            if not (first or untidy):
                return
            self.task.changed = True
            with open(os.open(self.path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600), "ab") as file:
                file.truncate(point.keep)
                file.writelines(chain([point.missing, first], lines))
                file.flush()
                os.fsync(file.fileno())

    def _find_resume_point(self) -> tuple[ResumePoint, bool]:
        """The point to go on from, and whether the file needs writing even without new events."""
        exists = os.path.exists(self.path)
        try:
            with open(self.path if exists else os.devnull, "rb") as file:
                point = self.format.resume_point(file)
                size = file.seek(0, os.SEEK_END)
            self._check_account(point)
        except NotAnExport as cause:
            raise Failure(
                f"{self.path} cannot be continued as an export of this account: {cause}. "
                "It was left untouched. Put that right, or choose another dest."
            ) from None
        if point.events:
            self.result["last_sequence"] = point.events[-1].sequence
        self.task.before.update(self.result)
        return point, not exists or bool(point.missing) or point.keep < size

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

    def _new_events(self, point: ResumePoint) -> Iterator[Record]:
        after = self.conditions.after_sequence
        if point.events:
            after = max(point.events[-1].sequence, after or 0)
        for event in query.matches(self.client, replace(self.conditions, after_sequence=after), query.OLDEST_FIRST):
            self.result["exported"] += 1
            self.result["last_sequence"] = int(event["sequenceCount"])
            yield event
