"""Ending the work early, on a signal or at a time limit, without cutting a commit short."""

import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from types import FrameType
from typing import Any, Literal, Self, TypeVar

from ...core.errors import JobError

Reason = Literal["interrupted", "terminated", "time limit"]
Value = TypeVar("Value")

SIGNALS: dict[Reason, signal.Signals] = {"interrupted": signal.SIGINT, "terminated": signal.SIGTERM}
POLL_SECONDS = 0.1
_GRACE_SECONDS = 3.0


class Stopped(BaseException):
    """The exception that unwinds a driver that was asked to stop. No handler of errors catches it."""


class Stop:
    """While entered, turns Ctrl-C, SIGTERM and the time limit into a `reason` for the driver to see.

    If the driver has not stopped a few seconds later, as when it waits for a database, `Stopped` is raised
    in its thread. A second signal raises it at once.
    """

    def __init__(self, time_limit: float | None = None) -> None:
        self.reason: Reason | None = None
        self._time_limit = time_limit
        self._handlers: dict[signal.Signals, Any] = {}
        self._timers: list[threading.Timer] = []
        self._forcing = False

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            self._handlers = {number: signal.signal(number, self._on_signal) for number in SIGNALS.values()}
        if self._time_limit is not None:
            self._start(threading.Timer(self._time_limit, self._request, ["time limit"]))
        return self

    def __exit__(self, *_: object) -> None:
        for timer in self._timers:
            timer.cancel()
        for number, handler in self._handlers.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)

    @contextmanager
    def forcing(self) -> Iterator[None]:
        """A block in which `Stopped` may be raised, and which catches it. No later code is interrupted."""
        self._forcing = True
        try:
            yield
        except Stopped:
            pass
        except JobError:
            # A scheduler sends SIGTERM to Ray's processes too, so Ray's death is then no error.
            if self.reason != "terminated":
                raise
        finally:
            self._forcing = False

    def wait_for(self, future: Future[Value]) -> Value:
        """The future's result. Raises `Stopped` if a stop comes first."""
        while not wait([future], POLL_SECONDS).done:
            if self.reason:
                raise Stopped
        return future.result()

    def _on_signal(self, number: int, _: FrameType | None) -> None:
        if self.reason is None:
            self._request("interrupted" if number == signal.SIGINT else "terminated")
        elif self._forcing:
            self._forcing = False
            raise Stopped

    def _request(self, reason: Reason) -> None:
        self.reason = self.reason or reason
        if self._handlers:
            self._start(threading.Timer(_GRACE_SECONDS, self._force))

    def _force(self) -> None:
        """Send the main thread a second signal, so that `_on_signal` raises `Stopped` in it."""
        if not self._forcing:
            return
        if sys.platform == "win32":
            signal.raise_signal(signal.SIGINT)
        else:
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

    def _start(self, timer: threading.Timer) -> None:
        timer.daemon = True
        self._timers.append(timer)
        timer.start()
