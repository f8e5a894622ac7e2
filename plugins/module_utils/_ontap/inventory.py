"""What else an SVM holds, for the rules that reach beyond one resource."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TypeVar

from .._core.errors import Failure, NotCreatedYet
from .._core.record import Record
from .._core.suggestions import did_you_mean
from . import group, policy
from .buckets import reading as bucket_records
from .rest.client import OntapClient
from .rest.error_codes import is_forbidden
from .rest.releases import GROUPS_AND_POLICIES
from .server import reading as server_records
from .users.keys import access_keys_of
from .users.reading import list_users

T = TypeVar("T")

PLURAL = {"policy": "policies", "user": "users", "group": "groups", "bucket": "buckets"}


class Inventory:
    """Each part is read when a rule first needs it. It is None if it cannot be read: then ONTAP decides."""

    def __init__(self, client: OntapClient) -> None:
        self.client = client

    @cached_property
    def users(self) -> dict[str, Record] | None:
        return _if_readable(lambda: list_users(self.client))

    @cached_property
    def groups(self) -> dict[str, Record] | None:
        return self._since_9_8(lambda: by_name(group.find(self.client, None)))

    @cached_property
    def policies(self) -> dict[str, Record] | None:
        return self._since_9_8(lambda: by_name(policy.find(self.client, None)))

    def _since_9_8(self, read: Callable[[], T]) -> T | None:
        try:
            return _if_readable(read)
        except Failure as failure:
            if failure.status in (400, 404) and self.client.is_before(GROUPS_AND_POLICIES):
                return None
            raise

    @cached_property
    def buckets(self) -> dict[str, Record] | None:
        return _if_readable(lambda: by_name(bucket_records.find(self.client, None)))

    @cached_property
    def server(self) -> Record | None:
        return _if_readable(lambda: server_records.find(self.client))

    @cached_property
    def user_by_access_key(self) -> dict[str, str]:
        return {key: name for name, user in (self.users or {}).items() for key in access_keys_of(user).values()}

    def missing(self, holder: str, named: Iterable[tuple[str, str]]) -> tuple[str, ...]:
        """A sentence for each user, group or policy that `holder` names and that does not exist."""
        sentences = []
        for kind, name in named:
            known = getattr(self, PLURAL[kind])
            if known is not None and name not in known:
                sentences.append(f"{holder} names the {kind} {name}, which does not exist.{did_you_mean(name, known)}")
        return tuple(sentences)

    def groups_of(self, user: str) -> list[str]:
        return [name for name, found in (self.groups or {}).items() if user in found["users"]]


def by_name(found: list[Record]) -> dict[str, Record]:
    return {record["name"]: record for record in found}


def _if_readable(read: Callable[[], T]) -> T | None:
    try:
        return read()
    except Failure as failure:
        if is_forbidden(failure) or isinstance(failure, NotCreatedYet):
            return None
        raise
