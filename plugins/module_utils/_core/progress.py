"""What long work is doing right now. The work leaves notes, and whoever watches the task reads them at its own pace.

A process runs one task at a time, and its threads work for that task, so the notes belong to the process.
"""

from __future__ import annotations

from dataclasses import dataclass


@dataclass
class _Notes:
    work: str | None = None
    wait: str = "getting ready"


_notes = _Notes()


def note(work: str) -> None:
    _notes.work = work


def note_wait(awaited: str) -> None:
    _notes.wait = f"waiting for {awaited}"


def take() -> str:
    """The newest note about the work. Where none came since the last call, one request or lock is holding it up."""
    work, _notes.work = _notes.work, None
    return work or _notes.wait


def forget() -> None:
    _notes.work, _notes.wait = _Notes.work, _Notes.wait
