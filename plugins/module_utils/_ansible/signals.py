"""How an ordinary module learns that its task has timed out, or that Ansible is gone."""

from __future__ import annotations

import select
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .._core.interruption import Interrupted

# The action plugin adds this argument: Ansible enforces a task's timeout in the controller, and tells no module.
SECONDS_LEFT = "_storageops_netapp_seconds_left"
_STDOUT = 1


@contextmanager
def timing_out(seconds: float | None) -> Iterator[None]:
    if not seconds or threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGALRM, _time_out)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def _time_out(signum: int, _frame: object) -> None:
    raise Interrupted(signum)


def output_is_closed() -> bool:
    """No signal crosses an SSH connection, but its end closes the module's output."""
    poll = select.poll()
    poll.register(_STDOUT, 0)
    return any(events & (select.POLLERR | select.POLLHUP) for _descriptor, events in poll.poll(0))
