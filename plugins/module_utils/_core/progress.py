"""What long work is doing right now. The work leaves notes, and whoever watches the task reads them at its own pace.

A process runs one task at a time, and its threads work for that task, so the notes belong to the process.
"""

from __future__ import annotations

_notes: dict[str, str] = {}


def note(work: str) -> None:
    _notes["work"] = work


def note_wait(awaited: str) -> None:
    _notes["wait"] = f"waiting for {awaited}"


def take() -> str:
    """The newest note about the work. Where none came since the last call, one request or lock is holding it up."""
    return _notes.pop("work", None) or _notes.get("wait", "getting ready")


def forget() -> None:
    _notes.clear()
