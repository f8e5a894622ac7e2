"""An SVM on its way to a declared state, and whom each write would harm on that way.

A write is safe for a user unless it takes an allow while one of their final allows is still to come, or brings a deny
that is not final. Then a request that is allowed both before the write and at the end is allowed after it too, whatever
the patterns and conditions mean. A request is for one bucket, so rules for different buckets do not count together.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import chain, islice, product
from typing import NamedTuple

from ..buckets.policy import ANONYMOUS
from ..rest.inventory import Inventory
from ..statements.rules import ANY_BUCKET, Rule, covers, may_meet
from .model import EVERY_USER, Model, Roster, Users, union
from .targets import Change

_Reach = Mapping[Rule, Users]


class Harm(NamedTuple):
    # They might, for a moment, be refused what they may do before and at the end.
    cut: Users
    # They might, for a moment, do what they may do neither before nor at the end.
    widened: Users


class _Gap(NamedTuple):
    """The users who differ from their final rules for one bucket."""

    lack_an_allow: Users
    lack_a_deny: Users
    have_an_old_allow: Users


class Transition:
    def __init__(
        self, changes: Sequence[Change], inventory: Inventory, leaving_users: Collection[str], by_patterns: bool
    ) -> None:
        """With `by_patterns`, a write is also safe where the patterns of the rules prove that it is. That is slow."""
        self._by_patterns = by_patterns
        roster = Roster()
        self.now, self.final = Model(inventory, roster), Model(inventory, roster, changes)
        self._staying = ~roster.users(leaving_users)
        # Nobody has access to these both before and after.
        self._passing = {one.name for one in changes if one.kind.name == "bucket" and not (one.before and one.after)}
        self._final = defaultdict(int, {rule: users & self._staying for rule, users in self.final.reach().items()})
        self._now: dict[Rule, Users] = defaultdict(int)
        self._unsettled_by_bucket: dict[str, set[Rule]] = defaultdict(set)
        self._by_bucket: dict[str, set[Rule]] = defaultdict(set)
        self._note({**dict.fromkeys(self._final, 0), **self.now.reach()})

    def _note(self, reach: _Reach) -> None:
        for rule, users in reach.items():
            self._now[rule] = users
            self._by_bucket[rule.bucket].add(rule)
            if users == self._final[rule] or rule.bucket in self._passing:
                self._unsettled_by_bucket[rule.bucket].discard(rule)
            else:
                self._unsettled_by_bucket[rule.bucket].add(rule)

    def write(self, change: Change) -> tuple[_Reach, Users]:
        """Returns whom the rules that it concerns reached before, and the users whom it concerns."""
        old_rules, old_users = self.now.depending_on(change.kind.name, change.name)
        self.now.put(change.kind.name, change.name, change.after)
        new_rules, new_users = self.now.depending_on(change.kind.name, change.name)
        before = {rule: self._now[rule] for rule in old_rules | new_rules}
        self._note(self.now.reach(before))
        return before, old_users | new_users

    def harm_of(self, change: Change) -> Harm:
        before, _users = self.write(change)
        harm = self._harm_since({rule: users for rule, users in before.items() if rule.bucket not in self._passing})
        if self._by_patterns:
            at_risk = (name for name in self.now.roster.names(harm.cut) if self._may_be_cut(name, before))
            harm = harm._replace(cut=self.now.roster.users(islice(at_risk, 1)))
        self.now.put(change.kind.name, change.name, change.before)
        self._note(before)
        return harm

    def _harm_since(self, before: _Reach) -> Harm:
        gaps = {bucket: self._gap_for(bucket) for bucket in {rule.bucket for rule in before}}
        cut = widened = 0
        for rule, reached in before.items():
            gap, lost, gained = gaps[rule.bucket], reached & ~self._now[rule], self._now[rule] & ~reached
            if rule.allows:
                cut |= lost & gap.lack_an_allow
                widened |= (gained & gap.lack_a_deny) | self._with_nothing_as_wide(rule, gained, before)
            else:
                cut |= gained & ~self._final[rule]
                widened |= lost & (gap.lack_a_deny | gap.have_an_old_allow)
        return Harm(cut & self._staying, widened)

    def _with_nothing_as_wide(self, allow: Rule, users: Users, before: _Reach) -> Users:
        """Those of the users who neither had nor will have an allow that takes this one in."""
        users &= ~self._final[allow]
        for rule in (*self._by_bucket[allow.bucket], *self._by_bucket[ANY_BUCKET]) if users else ():
            having_it = users & (before.get(rule, self._now[rule]) | self._final[rule])
            if having_it and rule.allows and covers(rule, [allow]):
                users &= ~having_it
        return users

    def _gap_for(self, bucket: str) -> _Gap:
        buckets = self._unsettled_by_bucket if bucket == ANY_BUCKET else (bucket, ANY_BUCKET)
        rules = list(chain.from_iterable(self._unsettled_by_bucket[one] for one in buckets))
        return _Gap(
            union(self._final[rule] & ~self._now[rule] for rule in rules if rule.allows),
            union(self._final[rule] & ~self._now[rule] for rule in rules if not rule.allows),
            union(self._now[rule] & ~self._final[rule] for rule in rules if rule.allows),
        )

    def _may_be_cut(self, name: str, before: _Reach) -> bool:
        user = self.now.roster.users([name])

        def own(reach: _Reach) -> set[Rule]:
            rules = {rule for rule, users in reach.items() if users & user and rule.bucket not in self._passing}
            return rules if name in (ANONYMOUS, EVERY_USER) else {rule.for_user(name) for rule in rules}

        return _may_be_cut(own({**self._now, **before}), own(self._now), own(self._final))


def _may_be_cut(old: set[Rule], meanwhile: set[Rule], final: set[Rule]) -> bool:
    """Whether a request can match an old and a final allow, and be refused only meanwhile."""
    allows = [rule for rule in meanwhile if rule.allows]
    lasting_denies = [rule for rule in old | final if not rule.allows]
    passing_denies = [rule for rule in meanwhile - old - final if not rule.allows]

    def is_left_open(meeting: Sequence[Rule], settling: Sequence[Rule]) -> bool:
        return may_meet(meeting) and not any(covers(rule, meeting) for rule in settling)

    for pair in product((rule for rule in old if rule.allows), (rule for rule in final if rule.allows)):
        if meanwhile.isdisjoint(pair) and is_left_open(pair, allows + lasting_denies):
            return True
        if any(is_left_open((*pair, deny), lasting_denies) for deny in passing_denies):
            return True
    return False
