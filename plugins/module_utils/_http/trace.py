"""One line for each request, for `-vvv`. Headers are never part of it, so neither is the login."""

from __future__ import annotations

import json
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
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


@dataclass(frozen=True)
class Tracer:
    show: Callable[[str], None]
    with_bodies: bool
    # Gives a function that masks the secrets known by now.
    masker: Callable[[], Callable[[str], str]]

    def lines(self, exchange: Exchange) -> Iterator[str]:
        mask = self.masker()
        milliseconds = (time.monotonic() - exchange.started) * 1000
        outcome = exchange.status or "no reply"
        yield f"{exchange.method} {mask(exchange.url)} -> {outcome} in {milliseconds:.0f} ms, try {exchange.attempt}"
        for word, body in (("sent", exchange.sent), ("received", exchange.received)):
            if self.with_bodies and body is not None:
                yield f"  {word} {_shortened(json.dumps(_without_secrets(body, mask)))}"


# Clients outlive a task, so the tracer belongs to the process and not to a client.
_tracers: list[Tracer] = []


@contextmanager
def tracing(tracer: Tracer | None) -> Iterator[None]:
    _tracers[:] = [tracer] if tracer else []
    try:
        yield
    finally:
        _tracers.clear()


@contextmanager
def traced(exchange: Exchange) -> Iterator[Exchange]:
    """The caller fills in the reply. The lines are shown however the exchange ends."""
    try:
        yield exchange
    finally:
        for tracer in _tracers:
            tracer.show("\n".join(tracer.lines(exchange)))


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
