"""Says what a long task is doing. A thread does it, so that one slow request does not silence it."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..module_utils._core import progress

FIRST_AFTER_SECONDS, EVERY_SECONDS = 5, 10


@contextmanager
def reporting_progress(say: Callable[[str], None]) -> Iterator[None]:
    started, ended = time.monotonic(), threading.Event()

    def report() -> None:
        pause = FIRST_AFTER_SECONDS
        while not ended.wait(pause):
            say(f"{progress.take()} ({time.monotonic() - started:.0f} s so far)")
            pause = EVERY_SECONDS

    progress.forget()
    threading.Thread(target=report, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
