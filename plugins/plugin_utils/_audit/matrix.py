"""Users against buckets, folded so that a large SVM stays readable."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from ...module_utils._core.data import Record
from ...module_utils._ontap.statements.rules import Rule, covers, rules_of

T = TypeVar("T", bound=Hashable)

# With more columns than fit across a page, each bucket gets a line instead.
_MOST_COLUMNS = 7
_ANYONE = "Anyone, without a key"


class Access(NamedTuple):
    text: str
    tone: str


def users_against_buckets(grants: Iterable[Record], buckets: Sequence[str], groups: Sequence[Record] = ()) -> Record:
    by_bucket, who = _access_by_bucket(grants, buckets), _Who(groups)
    columns = _alike({bucket: frozenset(users.items()) for bucket, users in by_bucket.items()})
    if len(columns) <= _MOST_COLUMNS:
        return {
            "columns": [{"buckets": names} for names in columns.values()],
            "matrix": _rows(list(columns), who),
            "everywhere": [],
        }
    everywhere = _usual_access_to_all(list(by_bucket.values()))
    listed = [{"buckets": names, "readers": _by_access(column - everywhere, who)} for column, names in columns.items()]
    return {"columns": listed, "matrix": [], "everywhere": _by_access(everywhere, who)}


class _Who:
    """Names the users of a line by the groups that it has whole, and one by one only for the rest."""

    def __init__(self, groups: Sequence[Record]) -> None:
        self._by_first_member: dict[str, list[Record]] = defaultdict(list)
        for group in groups:
            if len(group["users"]) > 1:
                self._by_first_member[group["users"][0]].append(group)

    def __call__(self, users: Sequence[str]) -> Record:
        in_line, unnamed, labels = set(users), set(users), []
        candidates = [group for user in users for group in self._by_first_member.get(user, ())]
        for group in sorted(candidates, key=lambda group: (-len(group["users"]), group["name"])):
            if in_line.issuperset(group["users"]) and not unnamed.isdisjoint(group["users"]):
                labels.append(f"group {group['name']} ({len(group['users'])} users)")
                unnamed.difference_update(group["users"])
        return {"users": list(users), "who": [*labels, *(user for user in users if user in unnamed)]}


def _usual_access_to_all(columns: Sequence[Mapping[str, Access]]) -> frozenset[tuple[str, Access]]:
    """For each user who has a cell in every bucket, the commonest one."""
    users = set(columns[0]).intersection(*columns)
    return frozenset((user, Counter(column[user] for column in columns).most_common(1)[0][0]) for user in users)


def _access_by_bucket(grants: Iterable[Record], buckets: Sequence[str]) -> dict[str, dict[str, Access]]:
    rules: dict[tuple[str, str], set[Rule]] = defaultdict(set)
    for grant in grants:
        rules[grant["bucket"], _ANYONE if grant["user"] == "*" else grant["user"]].update(rules_of(grant))
    by_bucket: dict[str, dict[str, Access]] = {bucket: {} for bucket in buckets}
    for (bucket, user), own in rules.items():
        if bucket in by_bucket:
            by_bucket[bucket][user] = _access(frozenset(own), bucket, is_anonymous=user == _ANYONE)
    return by_bucket


@lru_cache(maxsize=4096)
def _access(rules: frozenset[Rule], bucket: str, is_anonymous: bool) -> Access:
    allows, denies = [rule for rule in rules if rule.allows], [rule for rule in rules if not rule.allows]
    denies_everything = _level(_unlimited(denies, bucket)) == "all"
    if denies_everything or not allows:
        return Access("denied" if denies_everything else "partly denied", "")
    text = _level(allows)
    if _level(_unlimited(allows, bucket)) != text:
        text += ", limited"
    if denies:
        text += ", partly denied"
    if is_anonymous:
        return Access(text, "critical")
    return Access(text, "informational" if _level(allows) == "read" else "warning")


def _level(rules: Iterable[Rule]) -> str:
    actions = {rule.action.lower() for rule in rules}
    if "*" in actions:
        return "all"
    reading = {action for action in actions if action.startswith(("get", "list"))}
    return " + ".join(level for level, some in (("read", reading), ("write", actions - reading)) if some)


def _unlimited(rules: Iterable[Rule], bucket: str) -> list[Rule]:
    """Those without conditions that are about all objects. An action on the bucket itself needs only the bucket."""

    def whole(rule: Rule) -> Rule:
        is_on_bucket = rule.resource == bucket and "bucket" in rule.action.lower()
        return Rule(rule.effect, bucket, rule.action, bucket if is_on_bucket else f"{bucket}/*")

    return [rule for rule in rules if covers(rule, [whole(rule)])]


def _alike(values: Mapping[str, T]) -> dict[T, list[str]]:
    """The names that share each value."""
    names: dict[T, list[str]] = defaultdict(list)
    for name in sorted(values, key=lambda name: (name != _ANYONE, name)):
        names[values[name]].append(name)
    return names


def _rows(columns: Sequence[frozenset[tuple[str, Access]]], who: _Who) -> list[Record]:
    lookups = [dict(column) for column in columns]
    users = {user for lookup in lookups for user in lookup}
    rows = _alike({user: tuple(lookup.get(user) for lookup in lookups) for user in users})
    return [{**who(names), "cells": [cell and cell._asdict() for cell in cells]} for cells, names in rows.items()]


def _by_access(column: Iterable[tuple[str, Access]], who: _Who) -> list[Record]:
    return [{"access": access._asdict(), **who(users)} for access, users in _alike(dict(column)).items()]
