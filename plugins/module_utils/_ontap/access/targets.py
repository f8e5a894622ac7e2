"""The state that a declaration leads to: what changes, what goes, and whether every name still leads somewhere."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice

from ..._core.errors import Failure, located
from ..._core.reconcile import Plan
from ..._core.record import Record
from ..._core.suggestions import did_you_mean, some_of
from .. import group, policy
from ..buckets.plan import plan_bucket
from ..buckets.policy import named_in
from ..inventory import PLURAL
from ..users.wanted import Wanted, purged
from .declaration import Declaration
from .entries import to_purge
from .snapshot import Snapshot

_PLANNERS: dict[str, Callable[[Record, Record | None], Plan]] = {
    "policy": policy.plan,
    "group": group.plan,
    "bucket": plan_bucket,
}
_PURGE_OPTION = {"user": "purge", "group": "purge_groups", "policy": "purge_policies"}
_KIND_IN_GROUP = {"users": "user", "policies": "policy"}
_MOST_MISTAKES = 100


@dataclass(frozen=True)
class Change:
    """What is to happen to one policy, group or bucket."""

    kind: str
    # How a message names it.
    label: str
    wanted: Record
    before: Record | None
    after: Record | None

    @property
    def name(self) -> str:
        return self.wanted["name"]


def change_for(kind: str, label: str, wanted: Record, before: Record | None) -> Change | None:
    """By the planner of the single module. None where nothing is to be written."""
    with located(label):
        plan = _PLANNERS[kind](wanted, before)
    return Change(kind, label, wanted, before, plan.after) if plan.write else None


@dataclass
class Targets:
    users: dict[str, Wanted]
    changes: list[Change] = field(default_factory=list)
    # Users that go and cannot be taken out of a group first, since it would be left without any.
    last_members: set[str] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)


class _Names:
    """Which users, groups and policies exist afterwards, and which are on their way out."""

    def __init__(self, params: Record, snapshot: Snapshot) -> None:
        self.params, self.snapshot = params, snapshot
        self.purged = {kind: self._purged(kind) for kind in _PURGE_OPTION}
        self.leaving = {kind: {*self.purged[kind], *self._declared(kind, "absent")} for kind in _PURGE_OPTION}
        self._staying: dict[str, set[str]] = {}

    def _declared(self, kind: str, state: str) -> list[str]:
        return [entry["name"] for entry in self.params[PLURAL[kind]] or () if entry["state"] == state]

    def _purged(self, kind: str) -> list[str]:
        if not self.params[_PURGE_OPTION[kind]]:
            return []
        existing, entries = self.snapshot.of(kind), self.params[PLURAL[kind]]
        purgeable = [
            name for name, found in existing.items() if not (found.get("read_only") or (kind, name) == ("user", "root"))
        ]
        if entries == [] and not purgeable:  # The declaration of an SVM that has none of this kind.
            return []
        return to_purge(PLURAL[kind], entries or [], purgeable, self.params["keep"])

    def any_goes(self, *kinds: str) -> bool:
        return any(name in self.snapshot.of(kind) for kind in kinds for name in self.leaving[kind])

    def mistake(self, holder: str, kind: str, name: str) -> str | None:
        if name in self.leaving[kind]:
            return f"{holder} names the {kind} {name}, which this task deletes."
        if kind not in self._staying:
            self._staying[kind] = {*self.snapshot.of(kind), *self._declared(kind, "present")} - self.leaving[kind]
        if name in self._staying[kind]:
            return None
        suggestion = did_you_mean(name, self._staying[kind])
        return f"{holder} names the {kind} {name}, which neither exists nor is declared.{suggestion}"


def targets_of(declaration: Declaration, params: Record, snapshot: Snapshot) -> Targets:
    names = _Names(params, snapshot)
    targets = Targets({**declaration.users, **purged(names.purged["user"])})
    buckets = list(_changes("bucket", declaration.buckets, snapshot))
    _refuse_mistakes([_mistakes_in_groups(declaration, names), _mistakes_in_buckets(buckets, names)])
    policies = {**declaration.policies, **_deletions("policy", names.purged["policy"])}
    groups = _without_leavers({**declaration.groups, **_deletions("group", names.purged["group"])}, names, targets)
    targets.changes = [*_changes("policy", policies, snapshot), *_changes("group", groups, snapshot), *buckets]
    return targets


def _changes(kind: str, entries: Mapping[str, Record], snapshot: Snapshot) -> Iterator[Change]:
    for label, wanted in entries.items():
        if change := change_for(kind, label, wanted, snapshot.of(kind).get(wanted["name"])):
            yield change


def _deletions(kind: str, names: list[str]) -> dict[str, Record]:
    return {f"purging {kind} {name}": {"name": name, "state": "absent"} for name in names}


def _mistakes_in_groups(declaration: Declaration, names: _Names) -> Iterator[str | None]:
    for wanted in declaration.groups.values():
        for listed, kind in _KIND_IN_GROUP.items() if wanted["state"] == "present" else ():
            for name in sorted((wanted[listed] or set()) - {group.ALL_POLICIES}):
                yield names.mistake(f"Group {wanted['name']}", kind, name)


def _mistakes_in_buckets(changes: list[Change], names: _Names) -> Iterator[str | None]:
    """A statement is never edited to let someone go: without its last principal it would be for every user."""
    rewritten = {one.name: one.after for one in changes if _statements(one.after) != _statements(one.before)}
    for bucket, after in rewritten.items():
        yield from (names.mistake(f"Bucket {bucket}", *named) for named in sorted(named_in(_statements(after))))
    if names.any_goes("user", "group"):
        for bucket, held in names.snapshot.if_readable("bucket").items():
            for kind, name in sorted(named_in(_statements(held))) if bucket not in rewritten else ():
                if name in names.leaving[kind]:
                    yield names.mistake(f"Bucket {bucket}", kind, name)


def _statements(bucket: Record | None) -> list[Record]:
    return bucket["policy"]["statements"] if bucket else []


def _refuse_mistakes(sources: list[Iterator[str | None]]) -> None:
    mistakes = list(islice(filter(None, chain(*sources)), _MOST_MISTAKES + 1))
    if mistakes:
        more = " There are more." if len(mistakes) > _MOST_MISTAKES else ""
        raise Failure(f"{' '.join(mistakes[:_MOST_MISTAKES])}{more} Nothing was changed. Correct the declaration.")


def _without_leavers(declared: dict[str, Record], names: _Names, targets: Targets) -> dict[str, Record]:
    """The groups, declared or not, with the users and policies that go taken out."""
    if not names.any_goes("user", "policy"):
        return declared
    groups = dict(declared)
    label_of = {wanted["name"]: label for label, wanted in declared.items()}
    for name, held in names.snapshot.if_readable("group").items():
        label = label_of.get(name, f"group {name}")
        wanted = declared.get(label) or group.left_alone(name)
        if wanted["state"] == "absent":
            continue
        members = {listed: group.resulting(wanted, held, listed) for listed in group.LISTS}
        staying = {listed: members[listed] - names.leaving[kind] for listed, kind in _KIND_IN_GROUP.items()}
        if members["users"] and not staying["users"]:
            staying["users"] = {max(members["users"])}
            targets.last_members |= staying["users"]
            targets.warnings.append(
                f"Deleting {some_of(sorted(members['users']))} leaves group {name} without users, so ONTAP may refuse "
                "the last of them. That is tried last. To be sure, give the group another user or delete it."
            )
        if staying != members:
            groups[label] = {**wanted, **staying, "append": False}
    return groups
