"""Lists that declare many resources of one kind: their entries, and what a purge deletes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from fnmatch import fnmatchcase
from typing import TypeVar

from ..._ansible.arguments import entry_label
from ..._core.errors import Failure, located
from ..._core.record import Record

T = TypeVar("T")


def parse_entries(option: str, entries: Sequence[Record], parse: Callable[[Record], T]) -> dict[str, T]:
    """By the label that names each in a message."""
    parsed = {}
    for index, entry in enumerate(entries):
        label = entry_label(f"{option}[{index}]", entry)
        with located(label):
            parsed[label] = parse(entry)
    if repeated := [name for name, count in Counter(entry["name"] for entry in entries).items() if count > 1]:
        raise Failure(f"{option} has the name {repeated[0]} more than once. List each once.")
    return parsed


def to_purge(option: str, entries: Sequence[Record], purgeable: Collection[str], keep: Sequence[str]) -> list[str]:
    if not any(entry["state"] == "present" for entry in entries):
        raise Failure(f"A purge with an empty list of present {option} would delete all. List those that should stay.")
    listed = {entry["name"] for entry in entries}
    unlisted = [name for name in purgeable if name not in listed]
    doomed = [name for name in unlisted if not any(fnmatchcase(name, pattern) for pattern in keep)]
    _refuse_other_letter_case(doomed, listed)
    return doomed


def _refuse_other_letter_case(doomed: Sequence[str], listed: Collection[str]) -> None:
    """Whether ONTAP's names ignore letter case is unconfirmed. If they do, something listed would be deleted."""
    by_folded = {name.lower(): name for name in listed}
    for name in doomed:
        if name.lower() in by_folded:
            raise Failure(
                f"purge would delete {name}, which differs only in letter case from the listed "
                f"{by_folded[name.lower()]}. Correct the name, or list {name} with state: absent."
            )
