"""The engine that runs shards in this process, one at a time."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Final, TypeVar

from .protocol import Done, Failed, Task, perform

Value = TypeVar("Value")

_THREAD_NAME = "eaqcc"


def in_background(work: Callable[[], Value]) -> Future[Value]:
    """Start `work` on a daemon thread, and return the future of its result.

    A kernel cannot be interrupted, so the thread that answers signals must never be inside one. Unlike an
    executor's thread, a daemon thread does not hold up the process's exit.
    """
    future: Future[Value] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, name=_THREAD_NAME, daemon=True).start()
    return future


def is_background_busy() -> bool:
    """Whether any work that `in_background` started is still running."""
    return any(thread.name == _THREAD_NAME for thread in threading.enumerate())


class InlineEngine:
    """The `Engine` that runs one task at a time, on a background thread of this process."""

    name: Final = "inline"
    workers = 1
    window = 1

    def __init__(self) -> None:
        self._running: dict[Future[Done | Failed], int] = {}

    def submit(self, ticket: int, task: Task) -> None:
        self._running[in_background(lambda: perform(task))] = ticket

    def collect(self, timeout: float) -> list[tuple[int, Done | Failed]]:
        return [(self._running.pop(future), future.result()) for future in wait(self._running, timeout).done]

    def close(self) -> None:
        self._running.clear()
