"""Where a reader begins. Until its first event that can be corrected, but it never moves past an event that waits."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

from ..._core.data import Record, Warn
from ..._core.times import format_time
from ..client import AstraClient
from . import query
from .continuity import EventId, Place, is_ahead, last_common_event
from .paging import PAGE_SIZE


def noted(place: Place, conditions: query.Conditions) -> Place:
    """As far as it can be told without Astra. Counted back from a later run, a `since` would leave a gap."""
    if place.has_begun:
        return place
    if place.since is None and place.after is None:
        return replace(place, since=conditions.since, after=conditions.after_sequence)
    if place.since and conditions.since:
        place = replace(place, since=min(place.since, conditions.since))
    if place.after is not None and conditions.after_sequence is not None:
        place = replace(place, after=min(place.after, conditions.after_sequence))
    return place


def settled(client: AstraClient, place: Place, conditions: query.Conditions, warn: Warn) -> Place:
    place = noted(place, conditions)
    if conditions.has_start and not place.has_begun:
        place = _with_the_options_given(client, place, conditions)
    if place.since and is_ahead(place.since):
        warn(
            f"Reading begins at {format_time(place.since)}, so the events until then are passed over. "
            "A time without a zone is in UTC. To begin sooner, set since to an earlier time."
        )
    return place


def _with_the_options_given(client: AstraClient, place: Place, conditions: query.Conditions) -> Place:
    """Where an option has been added or left out, only the log can tell whether that passes over an event."""
    since = None if conditions.since is None else place.since or conditions.since
    after = conditions.after_sequence if place.after is None or conditions.after_sequence is None else place.after
    if (since, after) == (place.since, place.after):
        return place
    waiting = _waiting(client, place, conditions)
    if all(map(query.Conditions(since=since, after_sequence=after).hold_for, waiting)):
        return _beginning_after(after, replace(place, since=since))
    if place.after is None:  # So that the warning about after_sequence can name a number.
        return _beginning_after(EventId.of(waiting[0]).sequence - 1, place)
    return place


def _waiting(client: AstraClient, place: Place, conditions: query.Conditions) -> list[Record]:
    """The first matches from the start that was noted, also those with a number that it takes for passed."""
    unread = place.narrowing(replace(conditions, since=None, after_sequence=None))
    common = last_common_event(client, place)
    if common is not None:
        unread = replace(unread, after_sequence=min(common, place.reached or 0))
    return list(islice(query.matches(client, unread, query.OLDEST_FIRST), PAGE_SIZE))


def _beginning_after(after: int | None, place: Place) -> Place:
    """The events between those that it remembers and a new number would look like those of a restored log."""
    is_new = place.after is None and after is not None
    return Place(place.sequence, since=place.since, after=after) if is_new else replace(place, after=after)
