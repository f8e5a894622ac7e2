"""Whether a state on the way from one declaration to another takes access from a user, or gives too much.

Statements hold patterns, so they are compared on samples: each action that any of them names, with each resource.
A deny wins over an allow, and a set of conditions counts as one thing that holds or does not.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from enum import IntEnum
from fnmatch import fnmatchcase
from functools import lru_cache
from itertools import chain, product
from typing import NamedTuple

from ..._core.record import Record
from ..buckets.policy import ANONYMOUS
from .reach import Reach


class Effect(IntEnum):
    NONE = 0
    # For a moment, someone may do what they may do neither before nor after.
    WIDENS = 1
    # For a moment, someone may not do what they may do both before and after.
    CUTS = 2


class _Rule(NamedTuple):
    allows: bool
    actions: tuple[str, ...]
    resources: tuple[str, ...]
    conditions: str


Rules = frozenset[_Rule]


def rules_for(reach: Reach, user: str) -> Rules:
    reaching = chain(reach.statements_for(user), reach.bucket_statements_for(ANONYMOUS))
    return frozenset(_rule(statement) for statement, _through in reaching)


def _rule(statement: Record) -> _Rule:
    actions = tuple(action.lower() for action in statement["actions"])
    conditions = json.dumps(statement["conditions"]) if statement.get("conditions") else ""
    return _Rule(statement["effect"] == "allow", actions, tuple(statement["resources"]), conditions)


@lru_cache(maxsize=4096)
def effect_of(before: Rules, meanwhile: Rules, after: Rules) -> Effect:
    if meanwhile in (before, after):
        return Effect.NONE
    worst = Effect.NONE
    for sample in _samples(before, meanwhile, after):
        was, is_now, will_be = (_is_allowed(rules, *sample) for rules in (before, meanwhile, after))
        if was and will_be and not is_now:
            return Effect.CUTS
        if is_now and not (was or will_be):
            worst = Effect.WIDENS
    return worst


def _samples(*states: Rules) -> Iterator[tuple[str, str, str]]:
    """Only on the resources that a rule which differs between the states can touch."""
    every = frozenset.union(*states)
    differing = {resource for rule in every - frozenset.intersection(*states) for resource in rule.resources}
    for resource in {resource for rule in every for resource in rule.resources}:
        if _matches(resource, differing):
            touching = [rule for rule in every if _matches(resource, rule.resources)]
            actions = {action for rule in touching for action in rule.actions}
            yield from product([resource], actions, {"", *(rule.conditions for rule in touching)})


def _is_allowed(rules: Rules, resource: str, action: str, conditions: str) -> bool:
    verdicts = {
        rule.allows
        for rule in rules
        if rule.conditions in ("", conditions) and _matches(action, rule.actions) and _matches(resource, rule.resources)
    }
    return verdicts == {True}


def _matches(text: str, patterns: Iterable[str]) -> bool:
    return any(text == pattern or fnmatchcase(text, pattern) for pattern in patterns)
