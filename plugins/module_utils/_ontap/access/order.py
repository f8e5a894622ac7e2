"""An order for the writes to policies, groups and buckets that ONTAP takes, and that interrupts nobody's access.

Each write is judged on the very state that it will meet. Where writes wait for each other, as when two groups swap
their users, one becomes two: a bridge that makes a part of the change, and later the write itself.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from ..._core.errors import Failure
from ..._core.suggestions import some_of
from ..rest.inventory import Inventory
from .bridges import bridges_for
from .model import Users
from .targets import Change
from .transition import Transition

# Whether a write may be a bridge, and whether it may widen access. Each is tried only if those before give no write.
_LEEWAYS = ((False, False), (False, True), (True, False), (True, True))


@dataclass
class _Wave:
    """Writes of one kind that concern different users or different buckets, and so may be sent side by side."""

    kind: str
    changes: dict[str, Change] = field(default_factory=dict)
    users: Users = 0

    def has_room_for(self, change: Change, users: Users) -> bool:
        is_independent = self.kind == "bucket" or not self.users & users
        return change.kind.name == self.kind and change.name not in self.changes and is_independent


def in_safe_order(
    changes: Sequence[Change], inventory: Inventory, leaving_users: Collection[str]
) -> list[list[Change]]:
    """In waves. `inventory` has the users that exist by then, and all else as it is now."""
    if not changes:
        return []
    # Deletions come last, and each kind before the one that it names.
    deletions = [change for change in reversed(changes) if change.after is None]
    preferred = [*(change for change in changes if change.after), *deletions]
    for by_patterns in (False, True):
        schedule = _Schedule(preferred, inventory, Transition(changes, inventory, leaving_users, by_patterns))
        if schedule.complete():
            return [list(wave.changes.values()) for wave in schedule.waves]
    waiting = some_of(" ".join(key) for key in schedule.pending)
    raise Failure(
        f"No order of writes changes {waiting} without taking access, for a moment, from a user who keeps it. "
        "Nothing was changed. Apply the declaration in two runs: first what it grants, then what it takes away."
    )


class _Schedule:
    def __init__(self, changes: Sequence[Change], inventory: Inventory, transition: Transition) -> None:
        self.pending = {(change.kind.name, change.name): change for change in changes}
        self.waves: list[_Wave] = []
        self._inventory, self._transition = inventory, transition

    def complete(self) -> bool:
        while self.pending:
            if not any(self._write_all_within(*leeway) for leeway in _LEEWAYS):
                return False
        return True

    def _write_all_within(self, may_bridge: bool, may_widen: bool) -> bool:
        """One pass over the pending changes. Returns whether it found any write."""
        has_written = False
        for key, change in list(self.pending.items()):
            candidates = chain([change], bridges_for(change, self._inventory) if may_bridge else ())
            write = next((one for one in candidates if self._is_safe(one, may_widen)), None)
            if write is None:
                continue
            self._write(write)
            has_written = True
            if write is change:
                del self.pending[key]
            else:
                self.pending[key] = replace(change, before=write.after)
        return has_written

    def _is_safe(self, change: Change, may_widen: bool) -> bool:
        if not self._ontap_takes(change):
            return False
        harm = self._transition.harm_of(change)
        return not harm.cut and (may_widen or not harm.widened)

    def _ontap_takes(self, change: Change) -> bool:
        """What it names must exist by now, and nothing may name what it deletes."""
        now, final = self._transition.now, self._transition.final
        if change.after is None:
            return not now.is_named(change.kind.name, change.name)
        named = change.kind.named_in(change.after)
        return all(name in now.held[kind] for kind, name in named if name in final.held.get(kind, ()))

    def _write(self, change: Change) -> None:
        _before, users = self._transition.write(change)
        if not (self.waves and self.waves[-1].has_room_for(change, users)):
            self.waves.append(_Wave(change.kind.name))
        self.waves[-1].changes[change.name] = change
        self.waves[-1].users |= users
