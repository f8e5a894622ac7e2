"""Events that an export's file has passed and lacks, as when its conditions were widened or two tasks share it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice, takewhile

from ..client import AstraClient
from . import query
from .continuity import EventId, Place
from .resume_point import RECENT, ResumePoint


def recent(client: AstraClient, conditions: query.Conditions, point: ResumePoint) -> list[int]:
    stretch = point.events if point.has_all_events else point.events[1:]
    after = max(stretch[0].sequence, stretch[-1].sequence - RECENT)
    return among(client, from_event(conditions, stretch[0], after), stretch)


def from_event(conditions: query.Conditions, event: EventId, after: int) -> query.Conditions:
    """A `since` that counts back from each run has moved on since this event was exported."""
    if conditions.since and event.time is None:  # Then only its number says where the file begins.
        after = max(after, event.sequence)
    since = conditions.since and event.time and min(conditions.since, event.time)
    return replace(conditions, since=since, after_sequence=max(after, conditions.after_sequence or 0))


def would_skip(client: AstraClient, conditions: query.Conditions, reached: Place) -> bool:
    """Whether the first match beyond this place lies before the start that the conditions give."""
    beyond = reached.narrowing(replace(conditions, after_sequence=None))
    return not all(map(conditions.hold_for, islice(query.matches(client, beyond, query.OLDEST_FIRST, 1), 1)))


def among(client: AstraClient, conditions: query.Conditions, in_file: Iterable[EventId]) -> list[int]:
    """The numbers of the matches that come before the file's last event, and are not in it."""
    after = conditions.after_sequence or 0
    held = {event.sequence for event in in_file if event.sequence > after}
    last = max(held, default=after)
    if len(held) == last - after:  # It has every number.
        return []
    return [number for number in _matches_before(client, conditions, last) if number not in held]


def _matches_before(client: AstraClient, conditions: query.Conditions, last: int) -> Iterator[int]:
    candidates = query.candidates(client, conditions, query.OLDEST_FIRST, RECENT)
    passed = takewhile(lambda event: event["sequenceCount"] < last, candidates)
    return (int(event["sequenceCount"]) for event in passed if conditions.hold_for(event))
