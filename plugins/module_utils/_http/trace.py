"""One line for each request, for `-vvv`. Headers are never part of it, so neither is the login."""

from __future__ import annotations

import json
import re
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from .._core.data import MASK

# Matched against every field's name, so that it holds for a setting's unknown fields and for later releases too.
_SECRET_FIELD = re.compile(
    r"secret|passw|passphrase|token|key_?store|priv(ate)?_?key|payment|customer_?profile", re.IGNORECASE
)
_MOST_ITEMS, _MOST_CHARACTERS = 5, 2000


@dataclass
class Exchange:
    method: str
    url: str
    attempt: int
    sent: Any
    status: int | None = None
    received: Any = None
    started: float = field(default_factory=time.monotonic)

    def lines(self, mask: Callable[[str], str], with_bodies: bool) -> Iterator[str]:
        milliseconds = (time.monotonic() - self.started) * 1000
        outcome = self.status or "no reply"
        yield f"{self.method} {mask(self.url)} -> {outcome} in {milliseconds:.0f} ms, try {self.attempt}"
        for word, body in (("sent", self.sent), ("received", self.received)):
            if with_bodies and body is not None:
                yield f"  {word} {_shortened(json.dumps(_without_secrets(body, mask)))}"


def _without_secrets(value: Any, mask: Callable[[str], str]) -> Any:
    if isinstance(value, dict):
        return {
            mask(name): MASK if _SECRET_FIELD.search(name) else _without_secrets(inner, mask)
            for name, inner in value.items()
        }
    if isinstance(value, list):
        left_out = [f"... {len(value) - _MOST_ITEMS} more"] if len(value) > _MOST_ITEMS else []
        return [_without_secrets(item, mask) for item in value[:_MOST_ITEMS]] + left_out
    return mask(value) if isinstance(value, str) else value


def _shortened(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]} ... ({len(text)} characters)"
