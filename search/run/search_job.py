"""The search of one family as a job. Its shards return counts, or codes that beat the best so far."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ...core.record import Record, Standing
from ...storage import Catalog, Run
from ..family import Family
from ..jobs.engines.protocol import Done
from ..jobs.job import Job
from ..jobs.pace import Pace
from ..progress import Progress
from .advice import advice


@dataclass(frozen=True)
class SearchTask:
    """One shard of a family, as a task for a worker. `incumbents` are the run's best codes so far."""

    subject: Family
    index: int
    incumbents: tuple[Standing, ...] = ()

    def warm_up(self) -> None:
        from . import run_shard

        run_shard.warm_up(self.subject)

    def run(self) -> object:
        from . import run_shard

        return run_shard.run_shard(self.subject, self.index, self.incumbents)


class SearchJob(Job):
    """The search of one family, as a job for the runner.

    `best` is the standing of the run's best code so far, by the ranking `rank`. The job's memory grows with
    the shards in flight, and with the run's size only by one bit for each shard.
    """

    def __init__(self, family: Family, run: Run, catalog: Catalog) -> None:
        super().__init__(run.label, advice(family))
        self.family = family
        self.run = run
        self.rank = run.ranks[0]
        self.best: Standing | None = None
        self._catalog = catalog
        self._pending: Iterator[int] | None = None
        self._incumbents: tuple[Standing, ...] = ()

    @property
    def shards_done(self) -> int:
        return self.run.shards_done

    @property
    def shards_left(self) -> int:
        return self.run.shard_count - self.run.shards_done

    def estimate_shard_seconds(self) -> float:
        from .cost_estimate import estimate

        return estimate(self.family).seconds / (self.family.explore or self.run.shard_count)

    def progress(self, pace: Pace) -> Progress:
        """The pace of the work, with this job's family and its best code so far."""
        return Progress(**vars(pace), family=self.family, best=self.best, rank=self.rank)

    def refresh(self) -> None:
        if not self.finished:
            self.run = self._catalog.run(self.run.id)

    def _next_index(self) -> int | None:
        if self._pending is None:
            self._pending = self._catalog.pending_shards(self.run.id)
            self._read_incumbents()
        return next(self._pending, None)

    def _task(self, index: int) -> SearchTask:
        return SearchTask(self.family, index, self._incumbents)

    def _save(self, outcomes: Mapping[int, Done]) -> None:
        if self.run.counts_only:
            self.run = self._catalog.commit_counts(
                self.run.id, {i: done.result for i, done in outcomes.items()}
            )
            return
        results: dict[int, tuple[Record, ...]] = {index: done.result for index, done in outcomes.items()}
        expected = self.run.shards_done + len(results)
        self.run = self._catalog.commit(self.run.id, results)
        standings = [record.standing for records in results.values() for record in records]
        self._note_best(standings)
        # Shards drop whatever the incumbents beat, so each must be a code that the catalog really holds.
        # So they are read back after new codes, and when the shard count shows that another driver has
        # worked.
        if not self.run.census and (standings or self.run.shards_done != expected):
            self._read_incumbents()

    def _read_incumbents(self) -> None:
        """Read the run's best codes from the catalog, to be sent with later shards."""
        self._incumbents = self._catalog.incumbents(self.run.id)
        self._note_best(list(self._incumbents))

    def _note_best(self, standings: list[Standing]) -> None:
        """Update `best` if one of these standings is better."""
        known = [self.best] if self.best else []
        self.best = min(standings + known, key=lambda standing: standing.key_by(self.rank), default=None)
