"""The writes that make a part of a change, for when the whole of it has to wait. Those that only add come first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ..._core.data import Record
from ..._core.errors import Failure
from .. import group
from ..buckets import policy as bucket_policy
from ..rest.inventory import Inventory
from ..statements import statements
from .targets import Change, change_for


def bridges_for(change: Change, inventory: Inventory) -> Iterator[Change]:
    if not (change.before and change.after):
        return
    bridges = {"group": _for_a_group, "policy": _for_a_policy, "bucket": _for_a_bucket}[change.kind.name]
    for options in bridges(change.before, change.after, inventory):
        with suppress(Failure):  # It would break one of ONTAP's limits, such as that of ten statements.
            bridge = change_for(change.kind, change.label, {**_naming(change), **options}, change.before)
            if bridge and bridge.after != change.after:
                yield bridge


def _naming(change: Change) -> Record:
    """The options that leave all else as it is."""
    if change.kind.name == "bucket":
        return {option: change.wanted[option] for option in ("name", "state", "wait_timeout")}
    return group.left_alone(change.name)


def _for_a_group(before: Record, after: Record, inventory: Inventory) -> Iterator[Record]:
    for field, kind in group.LISTS.items():
        if set(after[field]) - set(before[field]):
            yield {field: {*after[field], *(name for name in before[field] if group.can_name(inventory, kind, name))}}
    for field in group.LISTS:
        yield {field: set(before[field]) & set(after[field])}


def _for_a_policy(before: Record, after: Record, _inventory: Inventory) -> Iterator[Record]:
    for mixed in _mixtures(before["statements"], after["statements"]):
        yield {"statements": [statements.known_part(one, statements.OPTIONS) for one in mixed]}


def _for_a_bucket(before: Record, after: Record, inventory: Inventory) -> Iterator[Record]:
    for mixed in _mixtures(bucket_policy.statements_of(before), bucket_policy.statements_of(after)):
        sendable = _without_those_gone(mixed, bucket_policy.named_in(after), inventory)
        yield {"policy": {"statements": [statements.known_part(one, bucket_policy.OPTIONS) for one in sendable]}}


def _mixtures(held: Sequence[Record], final: Sequence[Record]) -> Iterator[list[Record]]:
    """The new allows beside all that is held, and then without the denies that go."""

    def is_in(statement: Record, listed: Sequence[Record]) -> bool:
        return any({**one, "sid": ""} == {**statement, "sid": ""} for one in listed)

    # Without their sid, which a held statement may still have.
    added = [{**one, "sid": ""} for one in final if one["effect"] == "allow" and not is_in(one, held)]
    if added:
        yield [*held, *added]
    lasting = [one for one in held if one["effect"] == "allow" or is_in(one, final)]
    if lasting != held:
        yield from ([*lasting, *added], lasting)


def _without_those_gone(
    listed: Sequence[Record], final: Sequence[tuple[str, str]], inventory: Inventory
) -> Iterator[Record]:
    """ONTAP takes no principal that does not exist. A statement for such alone goes: it would be for every user."""

    def is_gone(principal: str) -> bool:
        kind, name = bucket_policy.principal_of(principal)
        return kind in ("user", "group") and (kind, name) not in final and inventory.lacks(kind, name)

    for statement in listed:
        principals = [principal for principal in statement["principals"] if not is_gone(principal)]
        if principals or not statement["principals"]:
            yield {**statement, "principals": principals}
