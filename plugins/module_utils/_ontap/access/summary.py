"""A plan for a person who has to approve it: a few lines, and an id that binds a later run to this very plan."""

from __future__ import annotations

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from textwrap import shorten
from typing import Any, NamedTuple

from ..._core.data import Record, Request
from ..._core.suggestions import in_prose
from ..buckets import lifecycle
from ..buckets.policy import ANONYMOUS
from ..statements import conditions
from ..users.keys import access_keys_of, key_made_by
from .difference import Difference
from .model import EVERY_USER
from .targets import KINDS

_MOST_LINES, _MOST_NAMES, _MOST_CHARACTERS = 20, 4, 200
_NOT_PART_OF_A_PLAN = ("logical_used_size", "protection_status", "secret_key", "svm")
_PLURAL = {kind.name: kind.plural for kind in KINDS}
_SUBJECTS = {ANONYMOUS: "Anyone without a key", EVERY_USER: "Every user"}
# For one user and for several, by the list that an entry is in and its effect.
_VERBS = {
    ("lost", "allow"): ("loses", "lose"),
    ("gained", "allow"): ("gains", "gain"),
    ("lost", "deny"): ("is no longer denied", "are no longer denied"),
    ("gained", "deny"): ("is now denied", "are now denied"),
}


class Outcome(NamedTuple):
    """What all the writes to one resource find and leave."""

    kind: str
    name: str
    before: Record | None
    after: Record | None
    # Those that say more than the records do, as of a new key or of what only a creation takes.
    writes: Sequence[Request]

    @property
    def verb(self) -> str:
        return "delete" if self.after is None else "update" if self.before else "create"


def id_of(svm_uuid: str, outcomes: Sequence[Outcome], difference: Difference) -> str:
    def lasting(record: Record | None) -> Record | None:
        return record and {name: value for name, value in record.items() if name not in _NOT_PART_OF_A_PLAN}

    writes = {
        f"{one.kind} {one.name}": [
            lasting(one.before),
            lasting(one.after),
            [lasting(write.body) for write in one.writes],
        ]
        for one in outcomes
    }
    digest = hashlib.sha256(json.dumps([svm_uuid, writes, difference[:2]], sort_keys=True).encode()).hexdigest()
    # It begins with a letter, so that YAML never reads it as a number.
    return "abcdef"[int(digest[-4:], 16) % 6] + digest[:11]


def summary_of(
    place: str, plan_id: str, outcomes: Sequence[Outcome], difference: Difference, caveats: Sequence[str]
) -> list[str]:
    counts = Counter(outcome.verb for outcome in outcomes)
    first = f"{place}: {', '.join(f'{counts[verb]} to {verb}' for verb in ('create', 'update', 'delete'))}."
    head = [f"{first} Plan {plan_id}.", *_for_good(outcomes)]
    tail = [*_by_kind("Creates", _that(outcomes, "create")), *_by_kind("Updates", _that(outcomes, "update")), *caveats]
    if difference.unknown:
        unread = in_prose([_PLURAL[kind] for kind in difference.unknown])
        tail.append(f"This summary is incomplete: the login may not read the {unread}.")
    access, room = _changes_of_access(difference), _MOST_LINES - len(head) - len(tail)
    if len(access) > room:
        left_out = len(access) - room + 1
        access[-left_out:] = [f"{left_out} more changes of access are left out. The results gained and lost have all."]
    return [*head, *access, *tail]


def _that(outcomes: Sequence[Outcome], verb: str) -> list[Outcome]:
    return [outcome for outcome in outcomes if outcome.verb == verb]


def _by_kind(verb: str, outcomes: Sequence[Outcome], most: int = _MOST_NAMES) -> Iterator[str]:
    parts = []
    for kind, plural in _PLURAL.items():
        if names := sorted(outcome.name for outcome in outcomes if outcome.kind == kind):
            parts.append(f"the {kind if len(names) == 1 else plural} {in_prose(names, most)}")
    if parts:
        yield f"{verb} {'; '.join(parts)}."


def _for_good(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """What cannot be undone."""
    for kinds in (["user"], ["bucket"], ["group", "policy"]):
        yield from _by_kind("Deletes", [one for one in _that(outcomes, "delete") if one.kind in kinds], 2 * _MOST_NAMES)
    yield from _by_kind("Ends a key of", list(filter(_ends_a_key, _that(outcomes, "update"))), 2 * _MOST_NAMES)
    rules = [
        f"{rule} of bucket {one.name}"
        for one in sorted(outcomes, key=lambda one: one.name)
        if one.kind == "bucket" and one.after
        for rule in lifecycle.deleting_more((one.before or {}).get("lifecycle_rules", ()), one.after["lifecycle_rules"])
    ]
    if rules:
        yield f"Deletes objects from now on by the lifecycle rule {in_prose(rules, _MOST_NAMES)}."


def _ends_a_key(outcome: Outcome) -> bool:
    if outcome.kind != "user":
        return False
    old, new = access_keys_of(outcome.before), access_keys_of(outcome.after)
    return any(key_id not in new or key_id in map(key_made_by, outcome.writes) for key_id in old)


def _changes_of_access(difference: Difference) -> list[str]:
    """A line for all that is alike but for its bucket. Among many, those about the most people come first."""
    places: dict[tuple[Any, ...], list[tuple[str, str]]] = defaultdict(list)
    for listed in ("gained", "lost"):
        for entry in getattr(difference, listed):
            under = conditions.in_words(entry.get("conditions", ()))
            alike = tuple(entry["users"]), listed, entry["effect"], tuple(entry["actions"]), under
            places[alike] += [(resource, entry["bucket"]) for resource in entry["resources"]]
    lines, is_crowded = [], len(places) > _MOST_LINES // 2
    for (users, listed, effect, actions, under), own in places.items():
        who = _SUBJECTS.get(users[0]) or in_prose(users, _MOST_NAMES)
        what = "every action" if "*" in actions else in_prose(actions, _MOST_NAMES)
        sentence = f"{who} {_VERBS[listed, effect][len(users) > 1]} {what} on {_where(own)} {under}".strip()
        rank = users[0] != ANONYMOUS, users[0] != EVERY_USER, -len(users) * is_crowded
        lines.append((rank, shorten(f"{sentence}.", _MOST_CHARACTERS, placeholder=" ...", break_on_hyphens=False)))
    return [line for _rank, line in sorted(lines, key=lambda ranked: ranked[0])]


def _where(places: Iterable[tuple[str, str]]) -> str:
    """A resource that does not name its bucket is followed by the buckets that it can match."""
    buckets_of: dict[str, list[str]] = defaultdict(list)
    for resource, bucket in places:
        buckets_of[resource] += [] if resource.partition("/")[0] == bucket else [bucket]
    named = [f"{one} (in {in_prose(buckets, 3)})" if buckets else one for one, buckets in buckets_of.items()]
    return in_prose(named, _MOST_NAMES)
