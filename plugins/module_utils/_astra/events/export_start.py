"""Where an export goes on, by its file and its bookmark. Where the two disagree, it says what may be missing."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from ..._core.data import Warn
from ..._core.errors import Failure
from ..._core.files import modified_at
from ..._core.suggestions import some_of
from ..._core.times import format_time
from ..client import AstraClient
from . import beginning, holes, query
from .bookmark import Bookmark
from .continuity import JITTER, EventId, Place, acquainted, last_common_event
from .dated_names import differ_only_in_date, may_be_dated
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
    read_every_event: Callable[[], Iterator[EventId]]
    warn: Warn

    @property
    def in_file(self) -> Sequence[EventId]:
        return self.point.events

    def place(self, bookmark: Bookmark | None) -> Place:
        marked = self._bookmarked_place(bookmark) if bookmark else Place()
        if bookmark and self._disagrees_with(bookmark.place):  # Events added since a restore would hide it.
            self._refuse_another_log(bookmark.place)
        if self._ends_before(marked):  # As where its name has come round again. Its times say nothing of what followed.
            place = marked.remembering([event._replace(time=None) for event in self.in_file])
        elif self.in_file:  # It has begun, even if a killed run could not note that it began sooner.
            place = replace(marked, since=None).passing(self.in_file)
        else:
            place = marked
        if not (place.has_begun or self.conditions.has_start):  # A mistaken start is corrected by leaving it out.
            place = replace(place, since=None, after=0)
        place = beginning.settled(self.client, place, self.conditions, self.warn)
        self._refuse_another_log(place)
        if bookmark is None:
            self._check_without_a_bookmark()
            return place
        bookmark.warn_if_skipping(place, self.conditions.after_sequence)
        if self.in_file and bookmark.is_behind(place):
            self._warn_about(holes.among(self.client, self._not_vouched_for(bookmark, marked), self.read_every_event()))
        return acquainted(self.client, place, self.conditions)

    def _disagrees_with(self, place: Place) -> bool:
        if not self.in_file:
            return False
        last = self.in_file[-1]
        return (last.sequence, last.id) != (place.sequence, place.ids.get(last.sequence, last.id))

    def _ends_before(self, place: Place) -> bool:
        return bool(self.in_file) and self.in_file[-1].sequence < (place.sequence or 0)

    def _bookmarked_place(self, bookmark: Bookmark) -> Place:
        place, last_reader = bookmark.read(), bookmark.last_reader
        place = replace(place, sequence=place.sequence or None)  # At 0, it has not begun.
        if self._is_ours_from_1_1_0(bookmark):
            bookmark.is_taken_over = bool(place.sequence)
            return self._unless_an_older_copy(place)
        if last_reader is None:
            # Noted for a file that lacks its event, the place would make that file look like an older copy.
            bookmark.is_taken_over = bool(place.sequence) and not self._ends_before(place)
            return place
        for_this_file = f"{self.path} for "
        if last_reader.startswith(for_this_file):
            return self._place_for_this_file(bookmark, place, last_reader.removeprefix(for_this_file))
        if differ_only_in_date(self.path, last_reader.removesuffix(f" for {self.conditions.in_words()}")):
            return place
        bookmark.is_taken_over = True
        outcome = "goes on after its own last event" if self.in_file else f"skips all up to event {place.sequence or 0}"
        self.warn(
            f"bookmark: {bookmark.path} was last used by {last_reader}, and this export {outcome}. Unless you have "
            "only changed dest, give each a bookmark of its own, and export what was skipped to a new dest."
        )
        return Place() if self.in_file else place

    def _is_ours_from_1_1_0(self, bookmark: Bookmark) -> bool:
        """Such a bookmark names no file, so it may be that of several which take turns."""
        return bookmark.last_reader is None and not may_be_dated(self.path, bookmark.path)

    def _place_for_this_file(self, bookmark: Bookmark, place: Place, last_conditions: str) -> Place:
        bookmark.is_taken_over = last_conditions != self.conditions.in_words()
        if place.sequence and not self.conditions.are_within(last_conditions):
            self.warn(
                f"bookmark: {bookmark.path} was last used for {last_conditions}. This export skips the events up to "
                f"{place.sequence} that meet only its own conditions. {_ONE_FOR_EACH}"
            )
        return self._unless_an_older_copy(place)

    def _unless_an_older_copy(self, place: Place) -> Place:
        if not self._ends_before(place):
            return place
        self.warn(
            f"{self.path} ended with event {self.in_file[-1].sequence}, although it had those up to {place.sequence}, "
            "as when an older copy is saved over it. Those that Astra still has are appended again."
        )
        return Place()

    def _refuse_another_log(self, place: Place) -> None:
        common = last_common_event(self.client, place)
        if common is not None:
            after = min(common, place.narrowing(self.conditions).after_sequence or 0)
            raise Failure(
                "Astra's log is not the one that was exported so far: newer events have numbers that were used before. "
                "Astra was restored from a backup, this is another account's export, or after_sequence lay beyond the "
                "end of the log. The files were left untouched. Keep them, and go on with a new dest and a new "
                f"bookmark, with after_sequence: {after} and without since."
            )

    def _not_vouched_for(self, bookmark: Bookmark, marked: Place) -> query.Conditions:
        """The events that another task, or this one under other conditions, may have passed."""
        conditions = replace(self.conditions, until=None)  # The bookmark moves past later ones too.
        first = next(self.read_every_event(), self.in_file[0])
        if bookmark.place == Place():
            return holes.from_event(conditions, first, after=0)
        if marked == Place() or self._is_ours_from_1_1_0(bookmark):
            return holes.from_event(conditions, first, after=first.sequence)
        return marked.narrowing(conditions)

    def _warn_about(self, missing: Sequence[int], advice: str = "") -> None:
        if missing:
            self.warn(
                f"{self.path} has passed the events {some_of(map(str, missing))}, which meet this task's conditions, "
                "and maybe earlier ones, as when conditions change or another task writes to it. A rotated file may "
                f"have them. {_ONE_FOR_EACH}{advice}"
            )

    def _check_without_a_bookmark(self) -> None:
        if not self.in_file:
            self._warn_if_skipping_while_empty()
            return
        missing = holes.recent(self.client, self.conditions, self.point)
        self._warn_about(missing, " With a bookmark, this is said only once.")
        self._warn_if_skipping_after(self.in_file[-1])

    def _warn_if_skipping_after(self, last: EventId) -> None:
        """For an export without a bookmark. Where its name is dated, another day's file may have what is skipped."""
        after = self.conditions.after_sequence or 0
        if after <= last.sequence or may_be_dated(self.path):
            return
        if holes.would_skip(self.client, replace(self.conditions, since=None), Place(last.sequence)):
            self._warn_about_skipping(f"after_sequence: {last.sequence} and without since")

    def _warn_if_skipping_while_empty(self) -> None:
        """Without a bookmark or an event, only the file's age shows since when the export has been waiting."""
        written = modified_at(self.path)
        if written is None or not self.conditions.has_start:
            return
        if holes.would_skip(self.client, self.conditions, Place(since=written + JITTER)):
            self._warn_about_skipping(f"since: {format_time(written - JITTER)} and without after_sequence")

    def _warn_about_skipping(self, start: str) -> None:
        self.warn(
            f"This task's start passes over matches that came after {self.path} was last written. "
            f"Export them to a new dest, with {start}."
        )
