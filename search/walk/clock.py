"""The clock that tells a search when to stop and hand back what it has."""

import math
import threading
from collections.abc import Callable
from time import monotonic
from typing import Self

import numpy as np

from ...core.kernels.words import Ints

# The alarm of a kernel that is to run to its end.
SILENT: Ints = np.zeros(1, np.int64)


class Overdue(Exception):
    """A step was given up, because it went on long after its time was up."""


class Clock:
    """An allowance of so many `seconds` from its making. It decides where work is cut, never what is found.

    A kernel cannot read the time, so it watches `alarm`: an array whose one entry becomes 1 when the time is
    up. The alarm works only inside a `with` block. `owed` gives the seconds of work that must follow a stop,
    such as the analysis of the codes found. They count against the time, though not for the alarm. `timer`
    tells the time, and may tell CPU time.
    """

    def __init__(
        self,
        seconds: float = math.inf,
        owed: Callable[[], float] = float,
        timer: Callable[[], float] = monotonic,
    ) -> None:
        self.seconds, self.timer = seconds, timer
        self.alarm: Ints = np.array([seconds <= 0], np.int64)
        self._owed, self._end, self._ended = owed, timer() + seconds, threading.Event()

    def __enter__(self) -> Self:
        if 0 < self.seconds < math.inf:
            threading.Thread(target=self._ring, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()

    @property
    def left(self) -> float:
        """The seconds until the time is up."""
        return self._end - self.timer() - self._owed()

    def is_up(self) -> bool:
        """Whether to stop at the next good place."""
        return bool(self.alarm[0]) or self.left <= 0

    def is_overdue(self) -> bool:
        """Whether the time is so far past that a step which is under way should be given up."""
        return self.left + self.seconds / 2 <= 0

    def check(self) -> None:
        """Raise `Overdue` if the clock is."""
        if self.is_overdue():
            raise Overdue

    def _ring(self) -> None:
        """Set the alarm when the time is up, unless the `with` block ends first."""
        while (left := self._end - self.timer()) > 0:
            if self._ended.wait(max(left, 0.001)):
                return
        self.alarm[0] = 1
