"""What users, groups and policies have in common: names, comments, their shape in results, and their writes."""

from __future__ import annotations

import re
from typing import Any

from ..._ansible.arguments import ArgumentSpec
from ..._core.errors import Failure
from ..._core.reconcile import Plan
from ..._core.record import Record
from ..._core.request import Request
from ..._core.values import check_length

SPEC = ArgumentSpec(
    {
        "name": {"type": "str", "required": True},
        "state": {"type": "str", "choices": ["present", "absent"], "default": "present"},
        "comment": {"type": "str"},
    }
)

# Of a group or a policy.
LONGEST_NAME = 128
_RENAMED = {"keys": "access_keys", "read-only": "read_only"}
_NAME = re.compile(r"[0-9A-Za-z_+=,.@-]+")


def is_name(name: str, longest: int) -> bool:
    # `.` and `..` fit the alphabet, but in a URL they would mean the S3 server itself.
    return bool(_NAME.fullmatch(name)) and len(name) <= longest and name not in (".", "..")


def check_name_and_comment(params: Record, longest_name: int) -> None:
    if not is_name(params["name"], longest_name):
        raise Failure(
            f"name: {params['name']!r} is not a valid name. Use 1 to {longest_name} of the characters "
            "0-9 A-Z a-z _ + = , . @ -, other than . or .. alone."
        )
    check_length(params["comment"] or "", "comment", 256)


def to_record(record: Record) -> Record:
    return {**_cleaned(record), "comment": str(record.get("comment", ""))}


def _cleaned(value: Any) -> Any:
    if isinstance(value, list):
        return [_cleaned(item) for item in value]
    if isinstance(value, dict):
        return {
            _RENAMED.get(name, name): _cleaned(inner)
            for name, inner in value.items()
            if name not in ("_links", "secret_key")
        }
    return value


def comment_change(comment: str | None, current: Record | None) -> Record:
    return {} if comment in (None, (current or {}).get("comment", "")) else {"comment": comment}


def plan_deletion(collection: str, key: str, current: Record | None) -> Plan:
    return Plan(None, Request("DELETE", (collection, key)) if current else None)


def plan_write(collection: str, key: str, current: Record | None, after: Record, body: Record) -> Plan:
    """`body` holds the fields that differ."""
    if current is None:
        return Plan(after, Request("POST", (collection,), body={"name": after["name"], **body}))
    return Plan(after, Request("PATCH", (collection, key), body=body)) if body else Plan(current)


def name_query(name: str, fields: str = "*") -> Record:
    """A query that narrows a listing to `name`, unless ONTAP would read the name as a pattern."""
    plain = re.fullmatch(r"[\w+=.@-]+", name, re.ASCII) and ".." not in name
    return {"fields": fields, **({"name": name} if plain else {})}
