"""Appends to an export the events after its last one. The file is the only state."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from .._errors import Failure
from .._files import check_writable, explained, locked
from .._json import Record
from .._reconcile import perform
from .._task import Task
from . import events, records
from .client import AstraClient
from .event_pages import EVENTS
from .export_formats import Csv, JsonLines, NotAnExport, Place

_BY_ENDING = {".csv": "csv", ".jsonl": "jsonl", ".ndjson": "jsonl"}


class Export:
    def __init__(self, task: Task, client: AstraClient, conditions: events.Conditions) -> None:
        self.task, self.client, self.conditions = task, client, conditions
        check_writable(task.params["dest"], "dest")
        self.path = os.path.abspath(task.params["dest"])
        name = task.params["format"] or _BY_ENDING.get(os.path.splitext(self.path)[1].lower())
        if name is None:
            raise Failure(f"dest does not end in {', '.join(_BY_ENDING)}. Set format to jsonl or csv.")
        self.format = Csv() if name == "csv" else JsonLines()
        self.result: Record = {"dest": self.path, "exported": 0, "last_sequence": conditions.after_sequence}

    def run(self) -> Record:
        try:
            with explained(f"export to {self.path}"):
                perform(self.task, self._append, self._rehearse)
        except Failure as failure:
            failure.fields.update(self.result)
            raise
        self.task.after.update(self.result)
        return self.result

    def _rehearse(self) -> None:
        place, untidy = self._find_place()
        self.task.changed = sum(1 for _event in self._new_events(place)) > 0 or untidy

    def _append(self) -> None:
        with locked(self.path):
            place, untidy = self._find_place()
            lines = (self.format.line(records.present(event), place.delimiter) for event in self._new_events(place))
            first = next(lines, b"")  # Before opening, so that a refused login creates no file.
            if not (first or untidy):
                return
            self.task.changed = True
            with open(os.open(self.path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600), "ab") as file:
                file.truncate(place.keep)
                file.writelines(chain([place.glue, first], lines))
                file.flush()
                os.fsync(file.fileno())

    def _find_place(self) -> tuple[Place, bool]:
        """The place, and whether the file needs writing even without new events."""
        exists = os.path.exists(self.path)
        try:
            with open(self.path, "rb") if exists else io.BytesIO() as file:
                place = self.format.place(file)
                size = file.seek(0, os.SEEK_END)
            self._check_account(place)
        except NotAnExport as cause:
            raise Failure(
                f"{self.path} cannot be continued as an export of this account: {cause}. "
                "It was left untouched. Put that right, or choose another dest."
            ) from None
        if place.marks:
            self.result["last_sequence"] = place.marks[-1].sequence
        self.task.before.update(self.result)
        return place, not exists or bool(place.glue) or place.keep < size

    def _check_account(self, place: Place) -> None:
        for mark in place.marks:
            if mark.account_id and mark.account_id != self.client.account_id:
                raise NotAnExport(f"its events belong to another account, {mark.account_id}")
        for last in place.marks[-1:]:
            page = self.client.page(EVENTS, {"filter": f"sequenceCount eq '{last.sequence}'", "limit": 10})
            ids = [event["id"] for event in page.members if event["sequenceCount"] == last.sequence]
            if ids and last.id not in ids:
                raise NotAnExport(f"its event {last.sequence} is not this account's event of that number")

    def _new_events(self, place: Place) -> Iterator[Record]:
        after = self.conditions.after_sequence
        if place.marks:
            after = max(place.marks[-1].sequence, after or 0)
        for event in events.matches(self.client, replace(self.conditions, after_sequence=after), events.OLDEST_FIRST):
            self.result["exported"] += 1
            self.result["last_sequence"] = int(event["sequenceCount"])
            yield event
