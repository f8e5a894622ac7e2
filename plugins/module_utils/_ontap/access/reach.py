"""Which statements reach which user, through groups and through the policies of buckets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from ..._core.record import Record
from ..buckets.policy import ANONYMOUS, principal_of
from ..group import ALL_POLICIES

# Stands for the principals of a statement that has none.
EVERY_USER = ""


class Reach:
    """The policies, groups and buckets of an SVM, indexed by user. `put` moves it to another state."""

    def __init__(self, held: Mapping[str, Mapping[str, Record]]) -> None:
        self.held: dict[str, dict[str, Record]] = {"policy": {}, "group": {}, "bucket": {}}
        self._groups_by_user: dict[str, set[str]] = defaultdict(set)
        self._groups_by_policy: dict[str, set[str]] = defaultdict(set)
        self._buckets_by_principal: dict[str, set[str]] = defaultdict(set)
        for kind in self.held:
            for name, record in held[kind].items():
                self.put(kind, name, record)

    def put(self, kind: str, name: str, record: Record | None) -> None:
        for holders in self._entries_for(kind, self.held[kind].pop(name, None)):
            holders.discard(name)
        if record:
            self.held[kind][name] = record
        for holders in self._entries_for(kind, record):
            holders.add(name)

    def _entries_for(self, kind: str, record: Record | None) -> Iterator[set[str]]:
        if record and kind == "group":
            yield from (self._groups_by_user[user] for user in record["users"])
            yield from (self._groups_by_policy[policy] for policy in record["policies"])
        if record and kind == "bucket":
            yield from (self._buckets_by_principal[principal] for principal in principals_of(record))

    def groups_with_policy(self, policy: str, *, by_wildcard: bool = True) -> set[str]:
        return self._groups_by_policy[policy] | (self._groups_by_policy[ALL_POLICIES] if by_wildcard else set())

    def buckets_naming(self, principal: str) -> set[str]:
        return self._buckets_by_principal[principal]

    def groups_of(self, user: str) -> list[str]:
        return sorted(self._groups_by_user[user])

    def statements_for(self, user: str) -> Iterator[tuple[Record, Record]]:
        """Each statement with the way by which it reaches the user, apart from those for anonymous access."""
        for group in self.groups_of(user):
            for policy in self._policies_of(group):
                for statement in self.held["policy"][policy]["statements"]:
                    yield statement, {"group": group, "policy": policy}
            for statement, through in self.bucket_statements_for(f"group/{group}"):
                yield statement, {**through, "group": group}
        yield from self.bucket_statements_for(user)
        yield from self.bucket_statements_for(EVERY_USER)

    def _policies_of(self, group: str) -> list[str]:
        named = self.held["group"][group]["policies"]
        return (
            list(self.held["policy"]) if ALL_POLICIES in named else [one for one in named if one in self.held["policy"]]
        )

    def bucket_statements_for(self, principal: str) -> Iterator[tuple[Record, Record]]:
        for bucket in sorted(self._buckets_by_principal[principal]):
            for number, statement in enumerate(self.held["bucket"][bucket]["policy"]["statements"], 1):
                if principal in (statement["principals"] or [EVERY_USER]):
                    yield statement, {"bucket": bucket, "statement": number, "sid": statement["sid"]}

    def users_touched_by(self, kind: str, name: str, record: Record | None) -> set[str]:
        """Those whom a policy, group or bucket reaches, were it like `record`. EVERY_USER may be among them."""
        if record is None:
            return set()
        if kind == "group":
            return set(record["users"])
        if kind == "policy":
            return {user for group in self.groups_with_policy(name) for user in self.held["group"][group]["users"]}
        users = set()
        for principal in principals_of(record):
            principal_kind, named = principal_of(principal)
            if principal_kind == "group":
                users.update(self.held["group"].get(named, {}).get("users", ()))
            else:
                users.add(EVERY_USER if principal == ANONYMOUS else principal)
        return users


def principals_of(bucket: Record) -> set[str]:
    return {one for statement in bucket["policy"]["statements"] for one in statement["principals"] or [EVERY_USER]}
