"""Groups and policies against the server. Both are found by name, and written with one POST, PATCH or DELETE."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Optional

from .._core.errors import Failure, Refused
from .._core.reconcile import Plan, Resource
from .._core.record import Record
from .._core.request import Request
from .._core.suggestions import did_you_mean
from . import group, policy, records
from .client import OntapClient
from .inventory import Inventory
from .releases import GROUPS_AND_POLICIES, MEMBERS_NEED_KEYS
from .users.keys import keys_of

# Takes a name, or None for all.
Find = Callable[[OntapClient, Optional[str]], list[Record]]


def look_up(client: OntapClient, find: Find, name: str | None) -> list[Record]:
    try:
        if name is None or records.is_name(name, records.LONGEST_NAME):
            return find(client, name)
        return [record for record in find(client, None) if record["name"] == name]  # It must not reach a URL.
    except Failure as failure:
        if failure.status in (400, 404) or (isinstance(failure, Refused) and failure.status != 401):
            client.require(GROUPS_AND_POLICIES, "Managing S3 groups and policies")  # ONTAP 9.7 lacks these paths.
        raise


class NamedResource(Resource[Optional[Record]]):
    def __init__(self, inventory: Inventory, wanted: Record, find: Find) -> None:
        self.inventory, self.client, self.wanted, self._find = inventory, inventory.client, wanted, find

    def read(self) -> Record | None:
        return next(iter(look_up(self.client, self._find, self.wanted["name"])), None)

    def to_record(self, current: Record | None) -> Record | None:
        return current

    def send(self, write: Request, current: Record | None) -> None:
        self.client.send(write)


class Policy(NamedResource):
    def __init__(self, inventory: Inventory, wanted: Record) -> None:
        super().__init__(inventory, wanted, policy.find)

    def plan(self, current: Record | None) -> Plan:
        return policy.plan(self.wanted, current)


class Group(NamedResource):
    def __init__(self, inventory: Inventory, wanted: Record) -> None:
        super().__init__(inventory, wanted, group.find)

    def plan(self, current: Record | None) -> Plan:
        plan = group.plan(self.wanted, current)
        users, policies = (group.joining(field, current, plan.after) for field in group.LISTS)
        missing = []
        if users and (known := self.inventory.users) is not None:
            self._check_have_keys([name for name in users if name in known and not keys_of(known[name])])
            missing += self._missing("user", users, known)
        if policies and (known := self.inventory.policies) is not None:
            missing += self._missing("policy", policies, known)
        return replace(plan, missing=tuple(missing))

    def _missing(self, kind: str, names: list[str], known: dict[str, Record]) -> list[str]:
        return [
            f"Group {self.wanted['name']} names the {kind} {name}, which does not exist.{did_you_mean(name, known)}"
            for name in names
            if name not in known
        ]

    def _check_have_keys(self, keyless: list[str]) -> None:
        if keyless and self.client.is_at_least(MEMBERS_NEED_KEYS):
            raise Failure(
                f"Group {self.wanted['name']} cannot take {', '.join(keyless)}: ONTAP wants each member to have a key. "
                "Make one first, with regenerate_keys."
            )
