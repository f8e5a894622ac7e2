"""Where an export goes on, by its file and its bookmark. Where the two disagree, it says what may be missing."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from ..._core.data import Warn
from ..._core.errors import Failure
from ..._core.suggestions import some_of
from ..client import AstraClient
from . import query
from .bookmark import Bookmark
from .continuity import EventId, Place, acquainted, last_common_event
from .resume_point import ResumePoint

_ONE_FOR_EACH = "Export what was skipped to a new dest, and give each task a dest and a bookmark of its own."


def reader_of(path: str, conditions: query.Conditions) -> str:
    """How a bookmark names its export."""
    return f"{path} for {conditions.in_words()}"


@dataclass(frozen=True)
class Start:
    client: AstraClient
    conditions: query.Conditions
    path: str
    point: ResumePoint
    warn: Warn

    @property
    def in_file(self) -> Sequence[EventId]:
        return self.point.events

    def place(self, bookmark: Bookmark | None) -> Place:
        marked = self._bookmarked_place(bookmark) if bookmark else Place()
        if self._ends_before(marked):  # As where its name has come round again. Its times say nothing of what followed.
            place = marked.remembering([event._replace(time=None) for event in self.in_file])
        else:
            place = marked.passing(self.in_file)
        place = place.beginning_by(self.conditions, self.warn)
        self._refuse_another_log(place)
        if bookmark is None:
            return place
        if self.in_file and bookmark.is_behind(place):
            self._warn_about_holes(marked)
        return acquainted(self.client, place, self.conditions)

    def _ends_before(self, place: Place) -> bool:
        return bool(self.in_file) and self.in_file[-1].sequence < (place.sequence or 0)

    def _bookmarked_place(self, bookmark: Bookmark) -> Place:
        place, other = bookmark.read(), bookmark.other_reader
        passed = place.sequence or 0
        place = replace(place, sequence=passed or None)  # At 0, it has not begun.
        if bookmark.last_reader == bookmark.reader and self._ends_before(place):
            self.warn(
                f"{self.path} ended with event {self.in_file[-1].sequence}, although it had those up to {passed}, as "
                "when an older copy is saved over it. Those that Astra still has are appended again."
            )
            return Place()
        if other is None or self._differs_only_in_date(other):
            return place
        bookmark.is_taken_over = True
        for_this_file = f"{self.path} for "
        if other.startswith(for_this_file):
            if not self.conditions.are_within(other.removeprefix(for_this_file)):
                self.warn(
                    f"bookmark: {bookmark.path} was last used by {other}. This export skips the events up to {passed} "
                    f"that meet only its own conditions. {_ONE_FOR_EACH}"
                )
            return place
        outcome = "goes on after its own last event" if self.in_file else f"skips all up to event {passed}"
        self.warn(
            f"bookmark: {bookmark.path} was last used by {other}, and this export {outcome}. Unless you have only "
            "changed dest, give each a bookmark of its own, and export what was skipped to a new dest."
        )
        return Place() if self.in_file else place

    def _differs_only_in_date(self, reader: str) -> bool:
        path = reader.removesuffix(f" for {self.conditions.in_words()}")
        return re.sub(r"\d+", "0", path) == re.sub(r"\d+", "0", self.path)

    def _refuse_another_log(self, place: Place) -> None:
        common = last_common_event(self.client, place)
        if common is not None:
            raise Failure(
                "Astra's log is not the one that was exported so far: newer events have numbers that were used before. "
                "Astra was restored from a backup, or this is another account's export. The files were left untouched. "
                f"Keep them, and go on with a new dest and a new bookmark, with after_sequence: {common} "
                "and without since."
            )

    def _warn_about_holes(self, marked: Place) -> None:
        """The events that the file has beyond the bookmark may have been chosen by other conditions."""
        if marked == Place():
            marked = Place(self.in_file[0].sequence, since=self.in_file[0].time)
        if not self.point.has_all_events:
            read_from = self.in_file[:2][-1].sequence
            marked = replace(marked, sequence=max(marked.sequence or 0, read_from))
        events = query.matches(self.client, marked.narrowing(self.conditions), query.OLDEST_FIRST)
        numbers = (int(event["sequenceCount"]) for event in events)
        matching = set(takewhile(lambda number: number < self.in_file[-1].sequence, numbers))
        if holes := sorted(matching - {event.sequence for event in self.in_file}):
            self.warn(
                f"{self.path} has passed the events {some_of(map(str, holes))}, which meet this task's conditions, and "
                f"maybe earlier ones. Its conditions have changed, or another task writes to it. {_ONE_FOR_EACH}"
            )
