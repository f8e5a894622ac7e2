"""S3 groups: sets of users and of policies."""

from __future__ import annotations

from .._core.reconcile import Plan
from .._core.record import Record
from . import named_resource, records
from .client import OntapClient, by_name

_LISTS = ("users", "policies")
_SHAPE = {"id": int, "users?": [{"name": str}], "policies?": [{"name": str}]}


def to_record(record: Record) -> Record:
    return {
        **records.to_record(record),
        **{key: sorted(one["name"] for one in record.get(key) or ()) for key in _LISTS},
    }


def find(client: OntapClient, name: str | None) -> list[Record]:
    """A group's path takes its id, so a name has to be searched for."""
    listed = client.listing("groups", {} if name is None else by_name(name), _SHAPE)
    return [to_record(record) for record in listed if name in (None, record["name"])]


def plan(params: Record, current: Record | None) -> Plan:
    key = str((current or {}).get("id"))
    if params["state"] == "absent":
        return named_resource.plan_changes("groups", key, current, None, {})
    body = records.comment_change(params["comment"], current)
    after = {"name": params["name"], "comment": "", "users": [], "policies": [], **(current or {}), **body}
    for field in _LISTS:
        if params[field] is not None:
            after[field] = sorted({*params[field], *(after[field] if params["append"] else ())} - {""})
        if current is None or after[field] != current[field]:  # A POST needs both lists.
            body[field] = [{"name": name} for name in after[field]]
    return named_resource.plan_changes("groups", key, current, after, body)
