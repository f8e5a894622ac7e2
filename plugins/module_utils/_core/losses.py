"""What a failed change has removed and not replaced is put back. Where that fails too, the failure holds it."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from . import interruption
from .data import Plan, Record, Request, Stake
from .errors import Failure
from .suggestions import in_prose

# The server may fill these in.
_LABELS = ("sid", "id", "max_age_seconds")


@dataclass(frozen=True)
class Change:
    """A change under way, with the record and the plan that it began with."""

    before: Record
    plan: Plan

    def lost_in(self, now: Record | None) -> list[Stake]:
        """The lists that are neither the old nor the new one. One with a foreign item is someone else's work."""

        def is_lost(stake: Stake, *records: Record) -> bool:
            held, old, new = (set(map(_gist, stake.items_in(record))) for record in records)
            return held not in (old, new) and held <= old | new

        if now is None or self.plan.after is None:
            return []
        return [stake for stake in self.plan.at_stake if is_lost(stake, now, self.before, self.plan.after)]

    def put_back(self, failure: Failure, read: Callable[[], Record | None], send: Callable[[Request], Any]) -> bool:
        """Add the outcome to the failure, and say whether anything was seen to be lost."""
        with interruption.ignored():
            try:
                lost = self.lost_in(read())
            except Failure:
                self.hand_over(failure)
                return False
            if not lost:
                return False
            for stake in lost:
                with suppress(Failure):
                    send(stake.write_back)
            still_lost = lost
            with suppress(Failure):
                still_lost = self.lost_in(read())
        if still_lost:
            self._hold(failure, still_lost, f"The old {_options_of(still_lost)} could not be put back")
        else:
            failure.msg += f" The old {_options_of(lost)} had been removed, and had to be put back. That worked."
        return True

    def hand_over(self, failure: Failure) -> None:
        """For a failure after which nobody can tell yet what is left."""
        if stakes := [stake for stake in self.plan.at_stake if stake.items_in(self.before)]:
            self._hold(failure, stakes, f"The old {_options_of(stakes)} may be gone")

    def _hold(self, failure: Failure, stakes: Sequence[Stake], outcome: str) -> None:
        failure.fields["previous"] = {stake.option: self.before[stake.option] for stake in stakes}
        failure.msg += f" {outcome}: the result previous holds what was there."


def _gist(item: Any) -> str:
    if isinstance(item, dict):
        item = {name: value for name, value in item.items() if name not in _LABELS}
    return json.dumps(item, sort_keys=True).lower()


def _options_of(stakes: Iterable[Stake]) -> str:
    return in_prose(sorted({stake.option for stake in stakes}))
