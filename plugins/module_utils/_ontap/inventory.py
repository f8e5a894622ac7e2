"""What else an SVM holds, for the rules that reach beyond one resource."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from .._core.errors import Failure
from .._core.record import Record
from . import group, policy
from .client import OntapClient
from .error_codes import is_forbidden
from .users.keys import access_keys_of
from .users.search import list_users

T = TypeVar("T")


class Inventory:
    """Each part is read when a rule first needs it. It is None if the login may not read it: then ONTAP decides."""

    def __init__(self, client: OntapClient) -> None:
        self.client = client

    @cached_property
    def users(self) -> dict[str, Record] | None:
        return _if_readable(lambda: list_users(self.client))

    @cached_property
    def groups(self) -> dict[str, Record] | None:
        return _if_readable(lambda: by_name(group.find(self.client, None)))

    @cached_property
    def policies(self) -> dict[str, Record] | None:
        return _if_readable(lambda: by_name(policy.find(self.client, None)))

    @cached_property
    def max_key_time_to_live(self) -> str | None:
        field = "max_key_time_to_live"
        return _if_readable(lambda: self.client.server_fields({f"{field}?": str}).get(field))

    @cached_property
    def user_by_access_key(self) -> dict[str, str]:
        return {key: name for name, user in (self.users or {}).items() for key in access_keys_of(user).values()}

    def groups_of(self, user: str) -> list[str]:
        return [name for name, found in (self.groups or {}).items() if user in found["users"]]


def by_name(found: list[Record]) -> dict[str, Record]:
    return {record["name"]: record for record in found}


def _if_readable(read: Callable[[], T]) -> T | None:
    try:
        return read()
    except Failure as failure:
        if is_forbidden(failure):
            return None
        raise
