"""A job: work that is cut into shards, and the driver's account of it.

The driver, the dispatcher and the engines know no more of a search or a simulation than this. A new kind of
job is a subclass, and a `Task` (engines/protocol.py) for its workers.
"""

from abc import ABC, abstractmethod
from collections import Counter, deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from ...core.record import Rank, Standing
from ..engines.protocol import Done, Failed, Task
from ..family import Family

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


class Job(ABC):
    """Says which shard goes out next, and saves what comes back. Retries and timing are common to all.

    `label` names the job, and `remedy` says how to shorten one that would take years or, if it
    `has_quick_remedy`, hours. Jobs run one after another, except that those that `take_turns` advance
    together. `family`, `best` and `rank` go into `Progress`, from the jobs that have them.
    """

    take_turns = False
    has_quick_remedy = False
    family: Family | None = None
    best: Standing | None = None
    rank: Rank = "free_distance"

    def __init__(self, label: str, remedy: str) -> None:
        self.label = label
        self.remedy = remedy
        self.failures: list[FailedShard] = []
        self.estimated_shard_seconds: float | None = None
        self.shards_timed = 0
        self.seconds_timed = 0.0
        self._retries: deque[int] = deque()
        self._errors: Counter[int] = Counter()
        self._losses: Counter[int] = Counter()

    @property
    @abstractmethod
    def shards_done(self) -> int:
        """Those from before a resume too."""

    @property
    @abstractmethod
    def shards_left(self) -> int:
        """It may be a forecast, but it is 0 exactly when the job is finished."""

    @abstractmethod
    def estimate_shard_seconds(self) -> float:
        """What a shard that is left will take on one core. It may measure for a second, on another thread."""

    @abstractmethod
    def refresh(self) -> None:
        """Read what the catalog holds now, since another driver may have added to it."""

    @abstractmethod
    def _next_index(self) -> int | None:
        """A shard that has not gone out yet. After None, it is asked again only once a shard comes back."""

    @abstractmethod
    def _task(self, index: int) -> Task:
        """The task of a shard, for its first try or a later one."""

    @abstractmethod
    def _save(self, outcomes: Mapping[int, Done]) -> None:
        """Commit what those tasks returned, by index. A shard that another driver saved must count once."""

    @property
    def finished(self) -> bool:
        return not self.shards_left

    @property
    def is_open(self) -> bool:
        return not self.finished and len(self.failures) < MOST_FAILED_SHARDS

    def compile_kernels(self) -> None:
        """Fill this machine's cache. A fault is left for the workers to meet and report."""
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
            self.shards_timed += 1
            self.seconds_timed += done.seconds

    def retry(self, index: int, failed: Failed) -> None:
        """Queue a shard again, or give up on it."""
        (self._losses if failed.lost else self._errors)[index] += 1
        errors, losses = self._errors[index], self._losses[index]
        if errors < ATTEMPTS_AFTER_ERRORS and losses < ATTEMPTS_AFTER_LOSSES:
            self._retries.append(index)
        else:
            self.failures.append(FailedShard(index, errors + losses, failed.cause))
