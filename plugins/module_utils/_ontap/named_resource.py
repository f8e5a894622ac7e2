"""Groups and policies against the server. Both are found by name, and written with one POST, PATCH or DELETE."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Optional

from .._core.errors import Failure, Refused
from .._core.reconcile import Plan, Resource
from .._core.record import Record
from .._core.request import Request
from . import group, policy
from .inventory import Inventory
from .rest import named
from .rest.client import OntapClient
from .rest.releases import GROUPS_AND_POLICIES, MEMBERS_NEED_KEYS
from .users.keys import keys_of

# Takes a name, or None for all.
Find = Callable[[OntapClient, Optional[str]], list[Record]]


def look_up(client: OntapClient, find: Find, name: str | None) -> list[Record]:
    try:
        if name is None or named.is_name(name, named.LONGEST_NAME):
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
    kind = "policy"

    def __init__(self, inventory: Inventory, wanted: Record) -> None:
        super().__init__(inventory, wanted, policy.find)

    def plan(self, current: Record | None) -> Plan:
        return policy.plan(self.wanted, current)


class Group(NamedResource):
    kind = "group"

    def __init__(self, inventory: Inventory, wanted: Record) -> None:
        super().__init__(inventory, wanted, group.find)

    def plan(self, current: Record | None) -> Plan:
        plan = group.plan(self.wanted, current)
        users, policies = (group.joining(field, current, plan.after) for field in group.LISTS)
        self._check_have_keys(users)
        named = [*(("user", name) for name in users), *(("policy", name) for name in policies)]
        return replace(plan, missing=self.inventory.missing(f"Group {self.wanted['name']}", named))

    def _check_have_keys(self, users: list[str]) -> None:
        known = (self.inventory.users or {}) if users else {}
        keyless = [name for name in users if name in known and not keys_of(known[name])]
        if keyless and self.client.is_at_least(MEMBERS_NEED_KEYS):
            raise Failure(
                f"Group {self.wanted['name']} cannot take {', '.join(keyless)}: ONTAP wants each member to have a key. "
                "Make one first, with regenerate_keys."
            )
