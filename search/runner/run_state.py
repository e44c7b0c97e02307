"""The driver's account of one run: which shard goes out next, and what has come back."""

from collections import Counter, deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ...core.record import Standing
from ...storage import Catalog, Run
from ..engines.protocol import Done, Failed, Task
from ..family import Family

ATTEMPTS_AFTER_ERRORS = 3
ATTEMPTS_AFTER_LOSSES = 10
# So many failed shards mean that the fault is the family's, and millions more would only repeat it.
MOST_FAILED_SHARDS = 20


@dataclass(frozen=True)
class FailedShard:
    """A shard that was given up on."""

    shard: int
    attempts: int
    cause: str


class RunState:
    """Its memory depends on the shards in flight, and on the run's size only by a bit for each shard."""

    def __init__(self, family: Family, run: Run, catalog: Catalog) -> None:
        self.family = family
        self.run = run
        self.failures: list[FailedShard] = []
        self.best: Standing | None = None
        self.estimated_seconds: float | None = None
        self.shards_timed = 0
        self.seconds_timed = 0.0
        self._catalog = catalog
        self._pending: Iterator[int] | None = None
        self._incumbents: tuple[Standing, ...] = ()
        self._retries: deque[int] = deque()
        self._errors: Counter[int] = Counter()
        self._losses: Counter[int] = Counter()

    @property
    def shards_left(self) -> int:
        return self.run.shard_count - self.run.shards_done

    @property
    def is_open(self) -> bool:
        return not self.run.finished and len(self.failures) < MOST_FAILED_SHARDS

    def next_task(self) -> Task | None:
        if not self.is_open:
            return None
        if self._pending is None:
            self._pending = self._catalog.pending_shards(self.run.id)
            self._read_incumbents()
        index = self._retries.popleft() if self._retries else next(self._pending, None)
        return None if index is None else Task(self.family, index, self._incumbents)

    def commit(self, results: Mapping[int, Done]) -> None:
        expected = self.run.shards_done + len(results)
        self.run = self._catalog.commit(self.run.id, {index: done.records for index, done in results.items()})
        for index, done in results.items():
            del self._errors[index], self._losses[index]
            self.shards_timed += 1
            self.seconds_timed += done.seconds
        standings = [record.standing for done in results.values() for record in done.records]
        self._note_best(standings)
        # Shards drop whatever the incumbents beat, so each must be a code that the catalog really holds.
        # They are read back, also when the count shows that another driver has been at work.
        if not self.run.census and (standings or self.run.shards_done != expected):
            self._read_incumbents()

    def retry(self, index: int, failed: Failed) -> None:
        """Queue a shard again, or give up on it."""
        (self._losses if failed.lost else self._errors)[index] += 1
        errors, losses = self._errors[index], self._losses[index]
        if errors < ATTEMPTS_AFTER_ERRORS and losses < ATTEMPTS_AFTER_LOSSES:
            self._retries.append(index)
        else:
            self.failures.append(FailedShard(index, errors + losses, failed.cause))

    def _read_incumbents(self) -> None:
        self._incumbents = self._catalog.incumbents(self.run.id)
        self._note_best(list(self._incumbents))

    def _note_best(self, standings: list[Standing]) -> None:
        known = [self.best] if self.best else []
        self.best = min(standings + known, key=lambda standing: standing.key, default=None)
