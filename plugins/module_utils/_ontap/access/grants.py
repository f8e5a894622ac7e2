"""What the statements of an SVM say about each user and bucket. It does not decide any request."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from functools import cache, partial

from ..._core.record import Record
from ..buckets.policy import principal_of
from ..statements.rules import USER_VARIABLE, buckets_matching
from ..users.wanted import ROOT
from .model import EVERY_USER, Model, Way, ways_in


def grants_of(model: Model, users: Collection[str]) -> list[Record]:
    """By user, and then for anonymous access and for the groups of a directory."""
    matching = cache(partial(buckets_matching, buckets=list(model.held["bucket"])))
    by_user: dict[str, list[Record]] = defaultdict(list)
    for way, through, reached in _ways_to_users(model, users):
        for user in reached:
            by_user[user] += _grants(user, way, through, matching)
    others = [name for name in by_user if principal_of(name)[0] in ("anonymous", "nasgroup")]
    return [grant for user in (*sorted(users), *sorted(others)) for grant in by_user[user]]


def _ways_to_users(model: Model, users: Collection[str]) -> Iterator[tuple[Way, Record, Collection[str]]]:
    """Each with how a result names it, and with the users at its end. Those through a group come first."""
    to_group: dict[str, list[tuple[Way, Record]]] = defaultdict(list)
    direct, to_all = [], []
    for name, policy in sorted(model.held["policy"].items()):
        for group in model.groups_with(name):
            to_group[group] += [(way, {"group": group, "policy": name}) for way in ways_in("policy", policy)]
    for name, bucket in sorted(model.held["bucket"].items()):
        for way in ways_in("bucket", bucket):
            through = {"bucket": name, "statement": way.number, "sid": way.statement["sid"]}
            kind, principal = principal_of(way.audience)
            if kind == "group":
                to_group[principal].append((way, {**through, "group": principal}))
            elif way.audience == EVERY_USER:
                to_all.append((way, through, [user for user in users if user != ROOT]))
            else:
                direct.append((way, through, [way.audience]))
    for name, held in sorted(model.held["group"].items()):
        yield from ((way, through, held["users"]) for way, through in to_group[name])
    yield from (*direct, *to_all)


def _grants(user: str, way: Way, through: Record, matching: Callable[[str], list[str]]) -> Iterator[Record]:
    statement, by_bucket = way.statement, defaultdict(list)
    for resource in statement["resources"]:
        own = resource.replace(USER_VARIABLE, user)
        named = own.partition("/")[0]
        is_pattern = not way.bucket and ("*" in named or "?" in named)
        # A pattern stands for the buckets that it can match. Where there is none, it stands for itself.
        for bucket in (is_pattern and matching(own)) or [way.bucket or named]:
            by_bucket[bucket].append(resource)
    conditions = {"conditions": statement["conditions"]} if statement.get("conditions") else {}
    for bucket, resources in by_bucket.items():
        said = {"effect": statement["effect"], "actions": statement["actions"], "resources": resources}
        yield {"user": user, "bucket": bucket, **said, "through": through, **conditions}
