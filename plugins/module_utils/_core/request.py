"""A request as plain data, so that a plan can hold one without sending it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote

from .errors import Failure
from .record import Record


class Request(NamedTuple):
    method: str
    # Segments, so that no value can add to the path or leave it.
    path: Sequence[str]
    query: Mapping[str, Any] = {}
    body: Record | None = None
    headers: Mapping[str, str] = {}

    @property
    def url_path(self) -> str:
        if any(segment in ("", ".", "..") for segment in self.path):
            raise Failure("A name or id that is empty, '.' or '..' cannot be used: it would change the URL.")
        return "".join(f"/{quote(segment, safe='')}" for segment in self.path)

    @property
    def is_write(self) -> bool:
        return self.method != "GET"
