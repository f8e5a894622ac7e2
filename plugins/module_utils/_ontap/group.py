"""S3 groups: sets of users and of policies."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .._ansible.arguments import ArgumentSpec
from .._core.errors import Failure
from .._core.reconcile import Plan
from .._core.record import Record
from .._core.values import exact_text
from .rest import named
from .rest.client import OntapClient

SPEC = named.SPEC + ArgumentSpec(
    {
        "users": {"type": "list", "elements": "raw"},
        "policies": {"type": "list", "elements": "raw"},
        "append": {"type": "bool", "default": False},
    }
)
LISTS = ("users", "policies")
# In a group's policies, this stands for all of them.
ALL_POLICIES = "*"

_SHAPE = {"id": int, "users?": [{"name": str}], "policies?": [{"name": str}]}


def parse(params: Record) -> Record:
    named.check_name_and_comment(params, named.LONGEST_NAME)
    return {**params, **{field: _names(params[field], field) for field in LISTS if params[field] is not None}}


def _names(entries: Iterable[Any], field: str) -> set[str]:
    names = set()
    for index, entry in enumerate(entries):
        is_peers_spelling = isinstance(entry, dict) and entry.keys() == {"name"}
        if isinstance(entry, dict) and not is_peers_spelling:
            raise Failure(f"{field}[{index}] must be a name, or a dictionary with the one key name.")
        name = exact_text(entry["name"] if is_peers_spelling else entry, f"{field}[{index}]").strip()
        is_valid = named.is_name(name, named.LONGEST_NAME) or (field, name) == ("policies", ALL_POLICIES)
        if name and not is_valid:
            raise Failure(f"{field}[{index}]: {name!r} is not a valid name. ONTAP takes no pattern here.")
        names.add(name)
    return names - {""}


def to_record(found: Record) -> Record:
    names = {field: sorted(one["name"] for one in found.get(field) or ()) for field in LISTS}
    return {**named.to_record(found), **names}


def find(client: OntapClient, name: str | None) -> list[Record]:
    """A group's path takes its id, so a name has to be searched for."""
    listed = client.listing("groups", {} if name is None else named.name_query(name), _SHAPE)
    return [to_record(found) for found in listed if name in (None, found["name"])]


def left_alone(name: str) -> Record:
    """The parsed options of a task that names only the group."""
    return {"name": name, "state": "present", "comment": None, "users": None, "policies": None, "append": False}


def resulting(wanted: Record, held: Record, field: str) -> set[str]:
    """The users or the policies that the group should have."""
    keeps_held = wanted[field] is None or wanted["append"]
    return {*(wanted[field] or ()), *(held[field] if keeps_held else ())}


def plan(wanted: Record, current: Record | None) -> Plan:
    group_id = str((current or {}).get("id"))
    if wanted["state"] == "absent":
        return named.plan_deletion("groups", group_id, current)
    before = current or {"name": wanted["name"], "comment": "", "users": [], "policies": []}
    body = named.comment_change(wanted["comment"], current)
    after = {**before, **body}
    for field in LISTS:
        after[field] = sorted(resulting(wanted, before, field))
        if after[field] != before[field]:
            body[field] = [{"name": name} for name in after[field]]
    # Deleting its last user can leave a group empty, but no write may.
    if not after["users"] and (current is None or "users" in body):
        raise Failure(
            f"Group {wanted['name']} would have no users, which ONTAP refuses. Name one in users, or set state: absent."
        )
    return named.plan_write("groups", group_id, current, after, body)


def joining(field: str, current: Record | None, after: Record | None) -> list[str]:
    """The users or policies that a plan adds to a group."""
    held = {*(current or {}).get(field, ()), ALL_POLICIES}
    return [name for name in (after or {}).get(field, ()) if name not in held]
