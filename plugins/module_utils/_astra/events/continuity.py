"""Is this still the log that was being read? The one answer for the export and the event source.

After Astra is restored from a backup, new events get numbers that were used before. A reader that goes by the number
alone would pass over them. Events also vanish when their `ttl` ends, so one that is missing proves nothing.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from itertools import dropwhile
from typing import NamedTuple

from ..._core.data import Record
from ..._core.times import server_time
from ..client import AstraClient
from . import query
from .paging import EVENTS

REMEMBERED = 20
# The times of events do not rise as strictly as their numbers.
_JITTER = timedelta(minutes=1)


class EventId(NamedTuple):
    """What identifies an event that was read."""

    sequence: int
    id: str
    account_id: str | None
    time: datetime | None

    @classmethod
    def of(cls, event: Record) -> EventId:
        return cls(int(event["sequenceCount"]), event["id"], event.get("accountID"), server_time(event["eventTime"]))


@dataclass(frozen=True)
class Place:
    """How far a reader has come, and what it remembers of the log."""

    # None before the first event.
    sequence: int | None = None
    # The ids of the last events read, by their numbers, and the latest time of any.
    ids: Mapping[int, str] = field(default_factory=dict)
    time: datetime | None = None
    # Where reading began, for as long as no event has come.
    since: datetime | None = None

    def passing(self, events: Iterable[EventId]) -> Place:
        passed = list(events)
        if not passed:
            return self
        ids = {**self.ids, **{event.sequence: event.id for event in passed}}
        times = filter(None, (self.time, *(event.time for event in passed)))
        return Place(max(self.sequence or 0, *ids), dict(sorted(ids.items())[-REMEMBERED:]), max(times, default=None))

    def narrowing(self, conditions: query.Conditions) -> query.Conditions:
        """`since` only says where to begin. Counted back from a later run, it would leave a gap."""
        if self.sequence is None:
            return replace(conditions, since=self.since or conditions.since)
        return replace(conditions, since=None, after_sequence=max(self.sequence, conditions.after_sequence or 0))

    def is_newer(self, event: EventId) -> bool:
        """Whether an event with a number that has been passed came only afterwards."""
        if event.sequence in self.ids:
            return self.ids[event.sequence] != event.id
        return bool(self.time and event.time and event.time > self.time + _JITTER)

    def was_there(self, event: EventId) -> bool:
        """Whether an event surely was in the log already."""
        if event.sequence in self.ids:
            return self.ids[event.sequence] == event.id
        return bool(self.time and event.time and event.time < self.time - _JITTER)


def last_common_event(client: AstraClient, place: Place) -> int | None:
    """None while the log is the same. Otherwise a number after which all that has not been read follows."""
    last = place.sequence
    if last is None or not (place.ids or place.time):
        return None
    page = client.page(EVENTS, {"filter": f"sequenceCount eq '{last}'", "limit": 10})
    if any(event["id"] == place.ids.get(last) for event in page.members):
        return None
    newest_first = map(EventId.of, query.matches(client, query.Conditions(), query.NEWEST_FIRST, REMEMBERED))
    is_another_log = False
    for event in dropwhile(lambda event: event.sequence > last, newest_first):
        is_another_log |= place.is_newer(event)
        if place.was_there(event) and not _may_be_backdated(event, place, is_another_log):
            return event.sequence if is_another_log else None
    return 0 if is_another_log else None


def _may_be_backdated(event: EventId, place: Place, is_another_log: bool) -> bool:
    """Among the numbers that are remembered, only an id is trusted to say where the new events end."""
    return (
        is_another_log and event.sequence not in place.ids and event.sequence > min(place.ids, default=event.sequence)
    )
