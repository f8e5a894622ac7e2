"""Where an export goes on, by its file and its bookmark."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..._core.data import Warn
from ..._core.errors import Failure
from ..client import AstraClient
from . import beginning, query
from .bookmark import Bookmark
from .continuity import Place, acquainted, last_common_event
from .export_claim import Claim
from .export_file import ExportFile
from .holes import Holes


@dataclass(frozen=True)
class Start:
    client: AstraClient
    file: ExportFile
    conditions: query.Conditions
    warn: Warn

    def place(self, bookmark: Bookmark | None) -> Place:
        claim = Claim(bookmark, self.file, self.conditions, self.warn) if bookmark else None
        marked = claim.place() if claim else Place()
        if bookmark and self.file.disagrees_with(bookmark.place):  # Events added since a restore would hide it.
            self._refuse_another_log(bookmark.place)
        if self.file.ends_before(marked):
            # As where its name has come round again. Its times say nothing of what followed.
            place = marked.remembering([event._replace(time=None) for event in self.file.events])
        elif self.file.events:  # It has begun, even if a killed run could not note that it began sooner.
            place = replace(marked, since=None).passing(self.file.events)
        else:
            place = marked
        if not (place.has_begun or self.conditions.has_start):  # A mistaken start is corrected by leaving it out.
            place = replace(place, since=None, after=0)
        place = beginning.settled(self.client, place, self.conditions, self.warn)
        self._refuse_another_log(place)
        holes = Holes(self.client, self.file, self.conditions, self.warn)
        if claim is None:
            holes.check_without_a_bookmark()
            return place
        claim.bookmark.warn_if_skipping(place, self.conditions.after_sequence)
        if self.file.events and claim.bookmark.is_behind(place):
            holes.check_beyond(claim, marked)
        elif not self.file.events and claim.bookmark.place == Place():
            holes.check_while_empty()
        return acquainted(self.client, place, self.conditions)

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
