"""What a module's logic sees of its task, free of Ansible."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from .record import Record


class Diff(NamedTuple):
    before: Record
    after: Record


@dataclass
class Task:
    params: Record = field(default_factory=dict)
    check_mode: bool = False
    # Options that the task set itself, as opposed to the environment or a default.
    explicit: frozenset[str] = frozenset()
    # Texts to mask in messages.
    secrets: set[str] = field(default_factory=set)

    changed: bool = False
    warnings: list[str] = field(default_factory=list)
    # By the resource's kind and name.
    diffs: dict[str, Diff] = field(default_factory=dict)

    def for_one_step(self) -> Task:
        """A task with the same options and mode, and an outcome of its own."""
        return Task(self.params, self.check_mode)

    def note_diff(self, title: str, before: Record, after: Record) -> None:
        """A resource that changes in several steps has one diff, from its first state to its last."""
        first = self.diffs.get(title)
        self.diffs[title] = Diff(first.before if first else before, after)

    def warn(self, *warnings: str) -> None:
        self.warnings += [warning for warning in warnings if warning not in self.warnings]
