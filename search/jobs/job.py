"""A job: work that is cut into shards, with the driver's record of their retries and times.

The driver, the dispatcher and the engines know no more of a search or a simulation than this. A new kind of
job is a subclass, and a `Task` (engines/protocol.py) for its workers.
"""

from abc import ABC, abstractmethod
from collections import Counter, deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from .engines.protocol import Done, Failed, Task

ATTEMPTS_AFTER_ERRORS = 3
ATTEMPTS_AFTER_LOSSES = 10
# So many failed shards mean that the fault is the job's, and millions more would only repeat it.
MOST_FAILED_SHARDS = 20


@dataclass(frozen=True)
class FailedShard:
    """A shard that was given up on."""

    shard: int
    attempts: int
    cause: str


class Advice(NamedTuple):
    """How to shorten a job that is too long. The `remedy` `is_quick` if it gives a result in minutes."""

    remedy: str
    is_quick: bool = False


class Job(ABC):
    """Work in shards. A subclass says which shard goes out next, and saves what comes back.

    Attributes:
        label: The job's name in progress bars and messages.
        advice: What to tell a user for whom the job would take too long.
        take_turns: Whether the job advances together with the others. Otherwise jobs run one after another.
        is_divisible: Whether a worker hands back a long shard after a few seconds, with a part of it done.
            The job then gives out the rest under new indices.
        goes_stale: Whether a task would be slower for having waited in a queue, since it would not know of
            the results that came in meanwhile. It then goes out only when a worker is free.
    """

    take_turns = False
    is_divisible = False
    goes_stale = False

    def __init__(self, label: str, advice: Advice) -> None:
        self.label = label
        self.advice = advice
        self.failures: list[FailedShard] = []
        self.estimated_shard_seconds: float | None = None
        self.shards_timed = 0.0
        self.seconds_timed = 0.0
        self._retries: deque[int] = deque()
        self._errors: Counter[int] = Counter()
        self._losses: Counter[int] = Counter()

    @property
    @abstractmethod
    def shards_done(self) -> int:
        """The number of shards that are saved, counting those from before a resume."""

    @property
    @abstractmethod
    def shards_left(self) -> int:
        """The number of shards to go. It may be a forecast, but it is 0 exactly when the job is finished."""

    @abstractmethod
    def estimate_shard_seconds(self) -> float:
        """The seconds of one core that a remaining shard will take. Measuring them may take a second."""

    @abstractmethod
    def refresh(self) -> None:
        """Read what the store holds now, since another driver may have added to it."""

    @abstractmethod
    def _next_index(self) -> int | None:
        """The index of a shard that has not gone out yet. After None, it is called only once one is back."""

    @abstractmethod
    def _task(self, index: int) -> Task:
        """The task of a shard, for its first try or a later one."""

    @abstractmethod
    def _save(self, outcomes: Mapping[int, Done]) -> None:
        """Store the results of finished shards, given by index. One that is stored already counts once."""

    def _shard_of(self, index: int) -> int:
        """The number of the shard that a task of this index works on."""
        return index

    def _shards_in(self, done: Done) -> float:
        """How many shards' worth of work a task has done."""
        return 1

    @property
    def partial_shards(self) -> float:
        """How many shards' worth is saved of the shards that are left."""
        return 0

    @property
    def finished(self) -> bool:
        return not self.shards_left

    @property
    def is_open(self) -> bool:
        """Whether the job has shards left, and has not been given up on."""
        return not self.finished and len(self.failures) < MOST_FAILED_SHARDS

    def compile_kernels(self) -> None:
        """Compile the job's kernels into this machine's cache. The workers will meet and report any fault."""
        with suppress(Exception):
            self._task(0).warm_up()

    def next_task(self) -> Task | None:
        if not self.is_open:
            return None
        index = self._retries.popleft() if self._retries else self._next_index()
        return None if index is None else self._task(index)

    def commit(self, outcomes: Mapping[int, Done]) -> None:
        self._save(outcomes)
        for index, done in outcomes.items():
            del self._errors[index], self._losses[index]
            self.shards_timed += self._shards_in(done)
            self.seconds_timed += done.seconds

    def retry(self, index: int, failed: Failed) -> None:
        """Queue a shard again, or give up on it."""
        (self._losses if failed.lost else self._errors)[index] += 1
        errors, losses = self._errors[index], self._losses[index]
        if errors < ATTEMPTS_AFTER_ERRORS and losses < ATTEMPTS_AFTER_LOSSES:
            self._retries.append(index)
        else:
            self.failures.append(FailedShard(self._shard_of(index), errors + losses, failed.cause))
