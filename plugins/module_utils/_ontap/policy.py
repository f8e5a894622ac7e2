"""S3 policies: statements in any order."""

from __future__ import annotations

from collections.abc import Sequence

from .._core.errors import Failure
from .._core.reconcile import Plan
from .._core.record import Record
from .._core.values import tag_text
from . import named_resource, records
from .client import OntapClient

_SHAPE = {"statements?": [{"sid?": (str, int), "effect?": str, "actions?": [str], "resources?": [str]}]}


def _statement(statement: Record) -> Record:
    sid = statement.get("sid")
    return {
        "sid": None if sid is None else tag_text(sid, "statements.sid"),
        "effect": statement.get("effect"),
        "actions": sorted(set(statement.get("actions") or ())),
        "resources": sorted(set(statement.get("resources") or ())),
    }


def to_record(record: Record) -> Record:
    statements = [{**one, "sid": one["sid"] or ""} for one in map(_statement, record.get("statements") or ())]
    return {"read_only": False, **records.to_record(record), "statements": statements}


def find(client: OntapClient, name: str | None) -> list[Record]:
    if name is None:
        return [to_record(record) for record in client.listing("policies", {}, _SHAPE)]
    record = client.get("policies", name, _SHAPE)
    return [to_record(record)] if record else []


def _paired(wanted: Sequence[Record], held: Sequence[Record]) -> list[Record]:
    """The wanted statements, those already held first and as they are. One without a sid takes any."""
    new, kept, unclaimed = [], [], list(range(len(held)))
    for statement in sorted(wanted, key=lambda one: one["sid"] is None):
        given = {field: value for field, value in statement.items() if value is not None}
        twin = next((index for index in unclaimed if {**held[index], **given} == held[index]), None)
        if twin is None:
            new.append({**statement, "sid": statement["sid"] or ""})
        else:
            unclaimed.remove(twin)
            kept.append(twin)
    return [held[index] for index in sorted(kept)] + new


def plan(params: Record, current: Record | None) -> Plan:
    name = params["name"]
    body = records.comment_change(params["comment"], current)
    after = {"name": name, "comment": "", "read_only": False, "statements": [], **(current or {}), **body}
    if params["statements"] is not None:
        statements = _paired([_statement(one) for one in params["statements"]], after["statements"])
        if statements != after["statements"]:
            after["statements"] = statements
            body["statements"] = [{field: value for field, value in one.items() if value != ""} for one in statements]
    planned = named_resource.plan_changes(
        "policies", name, current, after if params["state"] == "present" else None, body
    )
    if planned.write and after["read_only"]:
        raise Failure(f"Policy {name} is built in and read-only. Create a policy under another name instead.")
    return planned
