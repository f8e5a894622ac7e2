"""What groups and policies share: both are a name, a comment and lists, written with POST, PATCH and DELETE."""

from __future__ import annotations

from collections.abc import Callable
from typing import Optional

from .._core.errors import Failure
from .._core.reconcile import Plan, Resource
from .._core.record import Record
from .._core.request import Request
from . import records
from .client import OntapClient
from .releases import GROUPS_AND_POLICIES

# Takes a name, or None for all.
Find = Callable[[OntapClient, Optional[str]], list[Record]]

_LONGEST_NAME = 128


def look_up(client: OntapClient, find: Find, name: str | None) -> list[Record]:
    try:
        if name is None or records.is_name(name, _LONGEST_NAME):
            return find(client, name)
        return [record for record in find(client, None) if record["name"] == name]  # It must not reach a URL.
    except Failure as failure:
        if failure.status in (400, 404):  # ONTAP 9.7 lacks these paths.
            client.require(GROUPS_AND_POLICIES, "Managing S3 groups and policies")
        raise


def plan_changes(collection: str, key: str, current: Record | None, after: Record | None, body: Record) -> Plan:
    """`body` holds the fields that differ. `after` is None where the resource should be absent."""
    if after is None:
        return Plan(None, Request("DELETE", (collection, key)) if current else None)
    if current is None:
        return Plan(after, Request("POST", (collection,), body={"name": after["name"], **body}))
    return Plan(after, Request("PATCH", (collection, key), body=body)) if body else Plan(current)


class NamedResource(Resource[Optional[Record]]):
    def __init__(
        self, client: OntapClient, params: Record, find: Find, plan: Callable[[Record, Record | None], Plan]
    ) -> None:
        records.check_name_and_comment(params, _LONGEST_NAME)
        self.client, self.params, self._find, self._plan = client, params, find, plan

    def read(self) -> Record | None:
        return next(iter(look_up(self.client, self._find, self.params["name"])), None)

    def to_record(self, current: Record | None) -> Record | None:
        return current

    def plan(self, current: Record | None) -> Plan:
        return self._plan(self.params, current)

    def send(self, write: Request, current: Record | None) -> None:
        self.client.send(write)
