"""All waiting goes through here, so that tests can replace the clock."""

from __future__ import annotations

import random
import time
from collections.abc import Iterator
from datetime import datetime, timezone

from . import interruption

# How soon a sleep notices an interruption that was held back.
_SLICE = 0.2


def sleep(seconds: float) -> None:
    end = time.monotonic() + seconds
    while (left := end - time.monotonic()) > 0:
        interruption.check()
        time.sleep(min(left, _SLICE))


def now() -> datetime:
    return datetime.now(timezone.utc)


def pause_before_retry(attempt: int) -> float:
    """About 0.5, 1, 2, 4, then 8 seconds. The jitter keeps forks from returning together."""
    return 0.5 * 2 ** min(attempt, 4) * random.uniform(0.75, 1.0)


def back_off(attempt: int, at_least: float = 0.0) -> None:
    sleep(max(at_least, pause_before_retry(attempt)))


def polls(timeout: float) -> Iterator[float]:
    """Yield the seconds passed after ever longer pauses, the last time at `timeout`."""
    start = time.monotonic()
    pause = 0.1
    while (left := start + timeout - time.monotonic()) > 0:
        sleep(min(pause, left))
        yield time.monotonic() - start
        pause = min(pause * 1.5, 5.0)


def now_and_polls(timeout: float) -> Iterator[float]:
    """Like `polls`, but the first look is at once, at 0 seconds."""
    yield 0.0
    yield from polls(timeout)
