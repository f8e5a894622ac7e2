"""All waiting goes through here, so that tests can replace the clock."""

from __future__ import annotations

import random
import time
from collections.abc import Iterator
from datetime import datetime, timezone


def now() -> datetime:
    return datetime.now(timezone.utc)


def back_off(attempt: int, at_least: float = 0.0) -> None:
    """Sleep about 0.5, 1, 2, 4, then 8 seconds. The jitter keeps forks from returning together."""
    time.sleep(max(at_least, 0.5 * 2 ** min(attempt, 4) * random.uniform(0.75, 1.0)))


def polls(timeout: float) -> Iterator[float]:
    """Yield the seconds passed after ever longer pauses, the last time at `timeout`."""
    start = time.monotonic()
    pause = 0.1
    while (left := start + timeout - time.monotonic()) > 0:
        time.sleep(min(pause, left))
        yield time.monotonic() - start
        pause = min(pause * 1.5, 5.0)
