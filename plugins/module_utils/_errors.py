"""The one error type, and the kinds of it that decide what is tried next."""

from __future__ import annotations

from typing import Any


class Failure(Exception):
    """Ends the task. `fields` go into the result beside `msg`."""

    def __init__(self, msg: str, **fields: Any) -> None:
        super().__init__(msg)
        self.msg = msg
        self.fields = {name: value for name, value in fields.items() if value is not None}
        self.retry_after = 0.0

    @property
    def status(self) -> int | None:
        return self.fields.get("status")

    def __str__(self) -> str:
        return self.msg


class Unavailable(Failure):
    """A read failed, or a write was clearly not taken. Sending it again is safe."""


class BadReply(Failure):
    """Something answered, but not as the API does."""


class Conflict(Failure):
    """A write was refused because the resource changed after it was read."""


class InDoubt(Failure):
    """A write may or may not have landed. Only a new read can tell."""


class Overdue(InDoubt):
    """A write timed out, so the server may still be working on it."""
