"""What a module's logic sees of its task, free of Ansible."""

from __future__ import annotations

from dataclasses import dataclass, field

from .record import Record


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
    before: Record = field(default_factory=dict)
    after: Record = field(default_factory=dict)

    def for_one_step(self) -> Task:
        """A task with the same options and mode, and an outcome of its own."""
        return Task(self.params, self.check_mode)

    def warn(self, *warnings: str) -> None:
        self.warnings += [warning for warning in warnings if warning not in self.warnings]
