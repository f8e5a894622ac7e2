"""What the statements of an SVM say about each user and bucket. It does not decide any request."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from fnmatch import filter as matching

from ..._core.record import Record
from ..buckets.policy import principal_of
from .reach import Reach, principals_of


def grants_of(reach: Reach, users: Collection[str]) -> list[Record]:
    grants: list[Record] = []
    for user in sorted(users):
        for statement, through in reach.statements_for(user):
            is_for_every_user = statement.get("principals") == []
            if not (user == "root" and is_for_every_user):
                grants += _grants(user, statement, through, reach.held["bucket"])
    for principal in _principals_beyond_users(reach):
        for statement, through in reach.bucket_statements_for(principal):
            grants += _grants(principal, statement, through, reach.held["bucket"])
    return grants


def _principals_beyond_users(reach: Reach) -> list[str]:
    principals = {principal for bucket in reach.held["bucket"].values() for principal in principals_of(bucket)}
    return sorted(principal for principal in principals if principal_of(principal)[0] in ("anonymous", "nasgroup"))


def _grants(user: str, statement: Record, through: Record, buckets: Collection[str]) -> Iterator[Record]:
    if "bucket" in through:
        by_bucket = {through["bucket"]: statement["resources"]}
    else:
        by_bucket = _resources_by_bucket(user, statement["resources"], buckets)
    conditions = {"conditions": statement["conditions"]} if statement.get("conditions") else {}
    for bucket, resources in by_bucket.items():
        said = {"effect": statement["effect"], "actions": statement["actions"], "resources": resources}
        yield {"user": user, "bucket": bucket, **said, "through": through, **conditions}


def _resources_by_bucket(user: str, resources: Collection[str], buckets: Collection[str]) -> dict[str, list[str]]:
    """A pattern stands for the buckets that it matches. Where there is none, it stands for itself."""
    by_bucket: dict[str, list[str]] = {}
    for resource in resources:
        pattern = resource.partition("/")[0].replace("${aws:username}", user)
        matches = sorted(matching(buckets, pattern)) if re.search(r"[*?]", pattern) else []
        for bucket in matches or [pattern]:
            by_bucket.setdefault(bucket, []).append(resource)
    return by_bucket
