"""A bucket's CORS rules, which say which web pages may use it from a browser."""

from __future__ import annotations

from collections.abc import Sequence

from ..._core.data import Record
from ..._core.errors import Failure, located
from ..._core.values import check_length, check_range, tag_text

OPTIONS: dict[str, Record] = {
    "id": {"type": "raw"},
    "allowed_origins": {"type": "list", "elements": "str", "required": True},
    "allowed_methods": {"type": "list", "elements": "str", "required": True},
    "allowed_headers": {"type": "list", "elements": "str"},
    "expose_headers": {"type": "list", "elements": "str"},
    "max_age_seconds": {"type": "int"},
}
_LISTS = ("allowed_origins", "allowed_methods", "allowed_headers", "expose_headers")
SHAPE = {"id?": (str, int), "max_age_seconds?": int, **{f"{name}?": [str] for name in _LISTS}}

_METHODS = ("GET", "PUT", "POST", "DELETE", "HEAD")
_MOST = 100


def normalised(rule: Record) -> Record:
    record: Record = {name: sorted(set(rule.get(name) or ())) for name in _LISTS}
    record["allowed_methods"] = sorted({method.upper() for method in record["allowed_methods"]})
    if rule.get("id") not in (None, ""):
        record["id"] = tag_text(rule["id"], "id")
    if rule.get("max_age_seconds") is not None:
        record["max_age_seconds"] = rule["max_age_seconds"]
    return record


def parse(declared: Sequence[Record]) -> list[Record]:
    if len(declared) > _MOST:
        raise Failure(f"cors_rules has {len(declared)} rules, and ONTAP takes {_MOST}.")
    rules = []
    for index, entry in enumerate(declared):
        with located(f"cors_rules[{index}]"):
            rules.append(normalised(entry))
            _check(rules[-1])
    return rules


def _check(rule: Record) -> None:
    if not (rule["allowed_origins"] and rule["allowed_methods"]):
        raise Failure("A rule needs at least one of allowed_origins and one of allowed_methods.")
    if wrong := [method for method in rule["allowed_methods"] if method not in _METHODS]:
        raise Failure(f"allowed_methods: ONTAP does not take {wrong[0]}. Choose from: {', '.join(_METHODS)}.")
    if wrong := [header for header in rule["allowed_headers"] if header.count("*") > 1]:
        raise Failure(f"allowed_headers: {wrong[0]} has more than one *.")
    check_length(rule.get("id", ""), "id", 256)
    check_range(rule.get("max_age_seconds", 0), "max_age_seconds", 0)


def are_the_same(wanted: Sequence[Record], held: Sequence[Record]) -> bool:
    """In any order, since ONTAP may not keep it. It may also fill in an id or an age that a rule leaves out."""
    unclaimed = list(held)
    for rule in sorted(wanted, key=len, reverse=True):
        match = next((one for one in unclaimed if {"max_age_seconds": 0, **one}.items() >= rule.items()), None)
        if match is None:
            return False
        unclaimed.remove(match)
    return not unclaimed


def to_body(rule: Record) -> Record:
    return {name: value for name, value in rule.items() if value != []}
