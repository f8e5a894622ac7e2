"""What the statements of an SVM say about each user and bucket. It does not decide any request."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from functools import cache, partial
from itertools import product

from ..._core.data import Record
from ..buckets.policy import principal_of
from ..statements.rules import USER_VARIABLE, buckets_of
from ..users.wanted import ROOT
from .model import EVERY_USER, Model, Way, ways_in


def grants_of(model: Model, users: Collection[str]) -> list[Record]:
    """By user, and then for anonymous access and for the groups of a directory."""
    matching = cache(partial(buckets_of, buckets=list(model.held["bucket"])))
    by_user: dict[str, list[Record]] = defaultdict(list)
    for way, through in sorted(_ways_in(model), key=_rank):
        if "group" in through:
            reached = model.held["group"].get(through["group"], {}).get("users", ())
        else:
            reached = [user for user in users if user != ROOT] if way.audience == EVERY_USER else [way.audience]
        for user in reached:
            by_user[user] += _grants(user, way, through, matching)
    others = [name for name in by_user if principal_of(name)[0] in ("anonymous", "nasgroup")]
    return [grant for user in (*sorted(users), *sorted(others)) for grant in by_user[user]]


def _ways_in(model: Model) -> Iterator[tuple[Way, Record]]:
    """Each with how a result names it."""
    for name, policy in sorted(model.held["policy"].items()):
        for way, group in product(ways_in("policy", policy), model.groups_with(name)):
            yield way, {"group": group, "policy": name}
    for name, bucket in sorted(model.held["bucket"].items()):
        for way in ways_in("bucket", bucket):
            kind, principal = principal_of(way.audience)
            through = {"bucket": name, "statement": way.number, "sid": way.statement["sid"]}
            yield way, {**through, "group": principal} if kind == "group" else through


def _rank(named_way: tuple[Way, Record]) -> tuple[bool, bool, str]:
    """Those through a group come first, and those to every user last."""
    way, through = named_way
    return "group" not in through, way.audience == EVERY_USER, through.get("group", "")


def _grants(user: str, way: Way, through: Record, matching: Callable[[str], list[str]]) -> Iterator[Record]:
    statement, by_bucket = way.statement, defaultdict(list)
    for resource in statement["resources"]:
        for bucket in [way.bucket] if way.bucket else matching(resource.replace(USER_VARIABLE, user)):
            by_bucket[bucket].append(resource)
    conditions = {"conditions": statement["conditions"]} if statement.get("conditions") else {}
    for bucket, resources in by_bucket.items():
        said = {"effect": statement["effect"], "actions": statement["actions"], "resources": resources}
        yield {"user": user, "bucket": bucket, **said, "through": through, **conditions}
