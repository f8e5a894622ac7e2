"""The blocking half of the event source."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

from ..._core import clock
from ..._core.data import Record, Task, Warn
from ..._core.files import explained, locked
from .. import client, records
from . import paging, query
from .bookmark import Bookmark
from .continuity import REMEMBERED, EventId, Place, acquainted, last_common_event


class Follower:
    """It moves on only after a whole poll has succeeded, so a failed poll is simply repeated."""

    def __init__(self, task: Task, warn: Warn) -> None:
        self.astra, self.conditions, self._warn = client.connect(task), query.parse(task.params), warn
        path, reader = task.params["bookmark"], f"the event source for {self.conditions.in_words()}"
        self.bookmark = Bookmark(path, self.astra.account_id, reader, warn) if path else None
        self.place = self.bookmark.read() if self.bookmark else Place()
        if self.bookmark and self.bookmark.other_reader:
            warn(
                f"bookmark: {self.bookmark.path} was last used by {self.bookmark.other_reader}, so events may be "
                "skipped. Unless you have only changed the conditions, give each a bookmark of its own, as a copy."
            )
        self._starts_now = False
        if self.place == Place() or self._is_to_begin_sooner():
            after, since = self.conditions.after_sequence, self.conditions.since
            self._starts_now = after is None and since is None
            self.place = Place(since=since or clock.now()) if since or after is None else Place(after, is_start=True)
        self.place = self.place.beginning_by(self.conditions, warn)
        if self.bookmark:
            self.bookmark.warn_if_skipping(self.place, self.conditions.after_sequence)
        self.keep_place()

    def _is_to_begin_sooner(self) -> bool:
        """Until reading has begun, a since or after_sequence that was too late can be corrected."""
        place, since, after = self.place, self.conditions.since, self.conditions.after_sequence
        if place.since:
            return since < place.since if since else after is not None
        if not place.is_start:
            return False
        if since is None:
            return after is not None and after < (place.sequence or 0)
        is_after_a_known_event = place.sequence in place.ids
        return not (is_after_a_known_event and place.time and place.time < since)

    def keep_place(self) -> None:
        if self.bookmark and (self.place != self.bookmark.place or self.bookmark.other_reader):
            with explained(f"save bookmark {self.bookmark.path}"), locked(self.bookmark.path):
                self.bookmark.write(self.place)

    def poll(self) -> tuple[list[Record], bool]:
        """The new matches, and whether more events are waiting."""
        if self._starts_now:
            # Only if Astra is down at the start does our own clock have to say when that was.
            self._starts_now = False
            newest = islice(query.matches(self.astra, query.Conditions(), query.NEWEST_FIRST, REMEMBERED), REMEMBERED)
            now = Place(0).passing(map(EventId.of, newest))
            self.place = replace(now, is_start=bool(now.sequence))
            self.keep_place()
        self._go_back_after_a_restore()
        self.place = acquainted(self.astra, self.place, self.conditions)
        conditions = self.place.narrowing(self.conditions)
        after = conditions.after_sequence or 0
        candidates = query.candidates(self.astra, conditions, query.OLDEST_FIRST)
        new = list(islice((event for event in candidates if event["sequenceCount"] > after), paging.PAGE_SIZE))
        matches = [records.to_record(event) for event in new if conditions.hold_for(event)]
        self.place = self.place.passing(map(EventId.of, new))
        return matches, len(new) == paging.PAGE_SIZE

    def _go_back_after_a_restore(self) -> None:
        common = last_common_event(self.astra, self.place)
        if common is not None:
            self._warn(
                f"Astra's log is not the one that was read up to event {self.place.sequence}, as after a restore from "
                f"a backup. The source goes on after event {common}. If it has after_sequence, remove that."
            )
            ids = {sequence: one for sequence, one in self.place.ids.items() if sequence <= common}
            self.place = Place(common, ids, self.place.time)
            self.conditions = replace(self.conditions, after_sequence=None)
