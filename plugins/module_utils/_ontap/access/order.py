"""An order for the writes to policies, groups and buckets that ONTAP takes, and that interrupts nobody's access.

Each write is tried on a model of the SVM first. Where writes wait for each other, as when two groups swap their users,
one becomes two: a bridge that only adds what is new, and later the write itself.

The next write depends only on the present state and the final one. So the run after one that was stopped finds the rest
of the same order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from typing import NamedTuple, Optional

from ..._core.errors import Failure
from ..._core.record import Record
from ..._core.suggestions import some_of
from .. import group
from ..buckets import policy as bucket_policy
from ..statements import statements
from .continuity import Effect, effect_of, rules_for
from .reach import EVERY_USER, Reach
from .targets import Change, change_for

# Gives the options of a bridge, or None for a change that it is not for.
_Bridge = Callable[[Change], Optional[Record]]


@dataclass
class Wave:
    """Changes of one kind that touch different users, and so may be written side by side."""

    kind: str
    changes: dict[str, Change] = field(default_factory=dict)
    users: set[str] = field(default_factory=set)

    def has_room_for(self, change: Change, users: set[str]) -> bool:
        return change.kind == self.kind and change.name not in self.changes and self.users.isdisjoint(users)


def in_safe_order(changes: Sequence[Change], held: Mapping[str, Mapping[str, Record]]) -> list[Wave]:
    """`held` has the policies, groups and buckets as they are now."""
    # Deletions come last, and each kind before the one that it names.
    deletions = [change for change in reversed(changes) if change.after is None]
    schedule = _Schedule([*(change for change in changes if change.after), *deletions], held)
    while schedule.pending:
        if not (schedule.write_next() or schedule.write_a_bridge()):
            waiting = some_of(" ".join(key) for key in schedule.pending)
            raise Failure(
                f"No order of writes changes {waiting} without taking access, for a moment, from a user who keeps it. "
                "Nothing was changed. Apply the declaration in two runs: first what it grants, then what it takes away."
            )
    return schedule.waves


class _Trial(NamedTuple):
    effect: Effect
    users: set[str]


class _Schedule:
    def __init__(self, changes: Sequence[Change], held: Mapping[str, Mapping[str, Record]]) -> None:
        self.pending = {(change.kind, change.name): change for change in changes}
        self.waves: list[Wave] = []
        self._now, self._after = Reach(held), Reach(held)
        # Anyone else is touched only by buckets, and the statements of one bucket are written at once.
        self._at_risk: set[str] = set()
        for change in changes:
            self._after.put(change.kind, change.name, change.after)
        for change in changes:
            if change.kind != "bucket":
                self._at_risk |= self._now.users_touched_by(change.kind, change.name, change.before)
                self._at_risk |= self._after.users_touched_by(change.kind, change.name, change.after)
        # What was found for the pending changes that had to wait, until a write makes it stale.
        self._trials: dict[tuple[str, str], _Trial] = {}

    def write_next(self) -> bool:
        """The first that has no effect on the way, or else the first that only widens. False if there is neither."""
        chosen = None
        for key, change in self.pending.items():
            if not self._ontap_takes(change):
                continue
            if key not in self._trials:
                self._trials[key] = self._try(change)
            if self._trials[key].effect is Effect.NONE:
                chosen = key
                break
            if self._trials[key].effect is Effect.WIDENS:
                chosen = chosen or key
        if chosen:
            self._write(self.pending.pop(chosen), self._trials[chosen].users)
        return chosen is not None

    def write_a_bridge(self) -> bool:
        for options_of, (key, change) in product(_BRIDGES, self.pending.items()):
            bridge = _bridge_for(change, options_of)
            if bridge and self._ontap_takes(bridge) and (trial := self._try(bridge)).effect is not Effect.CUTS:
                self._write(bridge, trial.users)
                self.pending[key] = replace(change, before=bridge.after)
                return True
        return False

    def _try(self, change: Change) -> _Trial:
        users = self._users_touched_by(change)
        before = {user: rules_for(self._now, user) for user in users}
        self._now.put(change.kind, change.name, change.after)
        effects = [effect_of(before[user], rules_for(self._now, user), rules_for(self._after, user)) for user in users]
        self._now.put(change.kind, change.name, change.before)
        return _Trial(max(effects, default=Effect.NONE), users)

    def _write(self, change: Change, users: set[str]) -> None:
        self._now.put(change.kind, change.name, change.after)
        stale = {(change.kind, change.name), *self._reaching_other_users_after(change)}
        self._trials = {
            key: one for key, one in self._trials.items() if key not in stale and one.users.isdisjoint(users)
        }
        if not (self.waves and self.waves[-1].has_room_for(change, users)):
            self.waves.append(Wave(change.kind))
        self.waves[-1].changes[change.name] = change
        self.waves[-1].users.update(users)

    def _reaching_other_users_after(self, change: Change) -> Iterator[tuple[str, str]]:
        if change.kind == "group":
            policies = {name for record in (change.before, change.after) if record for name in record["policies"]}
            if group.ALL_POLICIES in policies:
                policies = {name for kind, name in self._trials if kind == "policy"}
            yield from (("policy", name) for name in policies)
            yield from (("bucket", name) for name in self._now.buckets_naming(f"group/{change.name}"))

    def _ontap_takes(self, change: Change) -> bool:
        """What it names must exist by now, and nothing may name what it deletes."""
        if change.after is None:
            if change.kind == "policy":
                return not self._now.groups_with_policy(change.name, by_wildcard=False)
            return change.kind == "bucket" or not self._now.buckets_naming(f"group/{change.name}")
        if change.kind == "group":
            return self._exist("policy", change.after["policies"])
        if change.kind == "bucket":
            named = bucket_policy.named_in(change.after["policy"]["statements"])
            return self._exist("group", (name for kind, name in named if kind == "group"))
        return True

    def _exist(self, kind: str, names: Iterable[str]) -> bool:
        return all(name in self._now.held[kind] for name in names if name in self._after.held[kind])

    def _users_touched_by(self, change: Change) -> set[str]:
        if change.kind == "bucket" and change.before is None:  # Nobody has access to it yet.
            return set()
        old, new = (self._now.users_touched_by(change.kind, change.name, one) for one in (change.before, change.after))
        return self._at_risk if EVERY_USER in old | new else (old | new) & self._at_risk


def _bridge_for(change: Change, options_of: _Bridge) -> Change | None:
    options = options_of(change) if change.before and change.after else None
    try:
        return change_for(change.kind, change.label, options, change.before) if options else None
    except Failure:  # It would break one of ONTAP's limits, such as that of ten statements.
        return None


def _with_new(listed: str, change: Change) -> Record | None:
    if change.kind != "group":
        return None
    return {**group.left_alone(change.name), listed: set((change.after or {})[listed]), "append": True}


def _with_new_allows(change: Change) -> Record | None:
    before, after = change.before or {}, change.after or {}
    if change.kind == "policy":
        both = _plus_allows(before["statements"], after["statements"], statements.OPTIONS)
        return {**change.wanted, "comment": None, "statements": both}
    if change.kind == "bucket":
        both = _plus_allows(before["policy"]["statements"], after["policy"]["statements"], bucket_policy.OPTIONS)
        kept = {option: change.wanted[option] for option in ("name", "state", "wait_timeout")}
        return {**kept, "policy": {"statements": both}}
    return None


def _plus_allows(held: Sequence[Record], new: Sequence[Record], fields: Mapping[str, Record]) -> list[Record]:
    """The added ones go without their sid, which a held statement may still have."""
    added = [{**statement, "sid": ""} for statement in new if statement["effect"] == "allow" and statement not in held]
    return [statements.known_part(one, fields) for one in (*held, *(one for one in added if one not in held))]


_BRIDGES: Sequence[_Bridge] = (partial(_with_new, "users"), partial(_with_new, "policies"), _with_new_allows)
