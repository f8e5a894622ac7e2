"""A plan for a person who has to approve it: a few lines, and an id that binds a later run to this very plan."""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..._ansible.conversions import format_size
from ..._core.data import Record, Request
from ..._core.suggestions import in_prose
from ..buckets import lifecycle
from ..statements.statements import runs_of_one_effect
from ..users.keys import access_keys_of, key_made_by
from .access_in_words import lines_about
from .difference import Difference
from .targets import KINDS

_MOST_LINES, _MOST_NAMES = 20, 4
_NOT_PART_OF_A_PLAN = ("logical_used_size", "protection_status", "secret_key", "svm")
_PLURAL = {kind.name: kind.plural for kind in KINDS}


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
        return record and {
            name: _in_one_order(value) if name == "statements" else lasting(value) if name == "policy" else value
            for name, value in record.items()
            if name not in _NOT_PART_OF_A_PLAN
        }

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


def _in_one_order(statements: Sequence[Record]) -> list[list[str]]:
    """Their order counts only between an allow and a deny."""
    runs = runs_of_one_effect(statements)
    return [sorted(json.dumps(statement, sort_keys=True) for statement in run) for run in runs]


def summary_of(
    place: str, plan_id: str, outcomes: Sequence[Outcome], difference: Difference, caveats: Sequence[str]
) -> list[str]:
    counts = Counter(outcome.verb for outcome in outcomes)
    first = f"{place}: {', '.join(f'{counts[verb]} to {verb}' for verb in ('create', 'update', 'delete'))}."
    head = [f"{first} Plan {plan_id}.", *_for_good(outcomes)]
    tail = [*_by_kind("Creates", _that(outcomes, "create")), *_by_kind("Updates", _that(outcomes, "update"))]
    tail += [*_shrinking(_that(outcomes, "update")), *caveats]
    if difference.unknown:
        unread = in_prose([_PLURAL[kind] for kind in difference.unknown])
        tail.append(f"This summary is incomplete: the login may not read the {unread}.")
    access, room = lines_about(difference), _MOST_LINES - len(head) - len(tail)
    if len(access) > room:
        left_out = len(access) - room + 1
        access[-left_out:] = [
            f"{left_out} more changes of access are left out. Run with -v to see all, in gained and lost."
        ]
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
        f"{rule} of bucket {one.name} ({lifecycle.in_words(one.after['lifecycle_rules'], rule)})"
        for one in sorted(outcomes, key=lambda one: one.name)
        if one.kind == "bucket" and one.after
        for rule in lifecycle.deleting_more((one.before or {}).get("lifecycle_rules", ()), one.after["lifecycle_rules"])
    ]
    if rules:
        yield f"Deletes objects from now on by the lifecycle rule {in_prose(rules, _MOST_NAMES)}."


def _shrinking(outcomes: Sequence[Outcome]) -> Iterator[str]:
    sizes = [(one.name, (one.before or {}).get("size", 0), (one.after or {}).get("size", 0)) for one in outcomes]
    smaller = [f"{name} from {format_size(old)} to {format_size(new)}" for name, old, new in sorted(sizes) if new < old]
    if smaller:
        yield f"Shrinks the bucket {in_prose(smaller, _MOST_NAMES)}."


def _ends_a_key(outcome: Outcome) -> bool:
    if outcome.kind != "user":
        return False
    old, new = access_keys_of(outcome.before), access_keys_of(outcome.after)
    return any(key_id not in new or key_id in map(key_made_by, outcome.writes) for key_id in old)
