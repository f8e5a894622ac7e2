"""What the user has asked to see of a task: its diffs, and its requests."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from .._core.data import Record, Task
from .._http.trace import Tracer
from .masking import Masker

_REQUESTS_FROM, _BODIES_FROM = 3, 5


@dataclass(frozen=True)
class View:
    diff_mode: bool
    verbosity: int = 0
    no_log: bool = False
    show_request: Callable[[str], None] = lambda _lines: None

    @property
    def shows_diff(self) -> bool:
        return self.diff_mode and not self.no_log

    def tracer_for(self, task: Task) -> Tracer | None:
        if self.no_log or self.verbosity < _REQUESTS_FROM:
            return None
        # A copy, because another thread may be adding a secret.
        return Tracer(self.show_request, self.verbosity >= _BODIES_FROM, lambda: Masker(task.secrets.copy()).text)


def diffs_of(task: Task) -> list[Record]:
    return [
        {"before_header": title, "after_header": title, "before": diff.before, "after": diff.after}
        for title, diff in task.diffs.items()
    ]
