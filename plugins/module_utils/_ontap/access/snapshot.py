"""The one listing of each kind that a plan for the whole SVM is made from."""

from __future__ import annotations

from collections.abc import Callable

from ..._core.reconcile import read_unless_pretended
from ..._core.record import Record
from ..._core.task import Task
from .. import group, policy
from ..buckets import reading as bucket_records
from ..inventory import PLURAL, Inventory, by_name
from ..named_resource import look_up
from ..rest.client import OntapClient
from ..users.reading import list_users

Records = dict[str, Record]

LISTINGS: dict[str, Callable[[OntapClient], Records]] = {
    "user": list_users,
    "policy": lambda client: by_name(look_up(client, policy.find, None)),
    "group": lambda client: by_name(look_up(client, group.find, None)),
    "bucket": lambda client: by_name(bucket_records.find(client, None)),
}
_IN_A_NEW_SERVER: dict[str, Records] = {
    "user": {"root": {"name": "root", "comment": ""}},
    "policy": {name: {"name": name, "comment": "", "read_only": True, "statements": []} for name in policy.BUILT_IN},
}


class Snapshot:
    """A kind is listed when it is first asked for."""

    def __init__(self, task: Task, client: OntapClient) -> None:
        self.task, self.client = task, client
        self._listed: dict[str, Records] = {}
        self._inventory = Inventory(client)

    def of(self, kind: str) -> Records:
        """For a kind that the task is about."""
        if kind not in self._listed:
            self._listed[kind] = read_unless_pretended(
                self.task, lambda: LISTINGS[kind](self.client), _IN_A_NEW_SERVER.get(kind, {})
            )
        return self._listed[kind]

    def if_readable(self, kind: str) -> Records:
        """For a kind that is only looked through. A login need not be able to read it."""
        if kind not in self._listed:
            found = getattr(self._inventory, PLURAL[kind])
            if found is None:
                return {}
            self._listed[kind] = found
        return self._listed[kind]
