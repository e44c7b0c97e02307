"""The search of one family as a job. Its shards return counts, or codes that beat the best so far."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from ...core.pieces import Piece
from ...core.record import Record, Standing
from ...storage import Catalog, Run
from ..family import Family
from ..jobs.engines.protocol import Done
from ..jobs.job import Job
from ..jobs.pace import Pace
from ..progress import Progress
from .advice import advice
from .assignment import Assignment
from .backlog import Backlog
from .sharding import LONG_SHARD

# A worker hands back what it has after PIECE_SECONDS. It gets only SHORT_SECONDS at the start of a job, and
# while other workers wait for a share.
PIECE_SECONDS, SHORT_SECONDS = 5.0, 1.5
# With more pieces than this under way, each may take LONG_SHARD times as long, so that the driver keeps up.
MANY_PIECES = 64


@dataclass(frozen=True)
class SearchTask:
    """So many `seconds` of `work` on a family, as a task. `incumbents` are the run's best codes so far."""

    subject: Family
    index: int
    work: Assignment
    incumbents: tuple[Standing, ...]
    seconds: float

    def warm_up(self) -> None:
        from . import run_shard

        run_shard.warm_up(self.subject)

    def run(self) -> object:
        from . import run_shard

        return run_shard.run_piece(self.subject, self.work, self.incumbents, self.seconds)


class SearchJob(Job):
    """The search of one family, as a job for the runner.

    An index stands for one `Assignment` of the `Backlog`.

    `best` is the standing of the run's best code so far, by the ranking `rank`. The job's memory grows with
    the shards in flight, and with the run's size only by one bit for each shard.
    """

    def __init__(self, family: Family, run: Run, catalog: Catalog) -> None:
        super().__init__(run.label, advice(family))
        self.family = family
        self.run = run
        self.rank = run.ranks[0]
        self.best: Standing | None = None
        self.is_divisible = not family.explore
        self._catalog = catalog
        self._incumbents: tuple[Standing, ...] = ()
        self._seconds = SHORT_SECONDS
        # What is left is read from the catalog only when the job's turn comes.
        self._backlog, self._has_begun = Backlog((), {}), False

    @property
    def shards_done(self) -> int:
        return self.run.shards_done

    @property
    def shards_left(self) -> int:
        return self.run.shard_count - self.run.shards_done

    @property
    def partial_shards(self) -> float:
        return self.run.partial_shards

    def estimate_shard_seconds(self) -> float:
        from .cost_estimate import shard_seconds

        return shard_seconds(self.family, self.run.shard_count)

    def progress(self, pace: Pace) -> Progress:
        """The pace of the work, with this job's family and its best code so far."""
        return Progress(**vars(pace), family=self.family, best=self.best, rank=self.rank)

    def refresh(self) -> None:
        if not self.finished:
            self.run = self._catalog.run(self.run.id)

    def _next_index(self) -> int | None:
        if not self._has_begun:
            self._backlog = Backlog(
                self._catalog.pending_shards(self.run.id), self._catalog.pieces(self.run.id)
            )
            self._has_begun = True
            self._read_incumbents()
        return self._backlog.assign()

    def _task(self, index: int) -> SearchTask:
        seconds, assigned = self._seconds, self._backlog.assigned
        if seconds == PIECE_SECONDS and len(assigned) > MANY_PIECES:
            seconds *= LONG_SHARD
        return SearchTask(self.family, index, assigned.get(index, Assignment(0)), self._incumbents, seconds)

    def _shard_of(self, index: int) -> int:
        return self._backlog.assigned[index].shard

    def _shards_in(self, done: Done) -> float:
        return float(done.result.width)

    def _save(self, outcomes: Mapping[int, Done]) -> None:
        pieces: defaultdict[int, list[Piece]] = defaultdict(list)
        results: defaultdict[int, list[Record]] = defaultdict(list)
        backlog = self._backlog
        for index, done in outcomes.items():
            pieces[self._shard_of(index)] += done.result.done
            results[self._shard_of(index)] += done.result.records
            backlog.take_back(index, done.result)
        self._seconds = SHORT_SECONDS if backlog.is_short_of_work else min(2 * self._seconds, PIECE_SECONDS)
        backlog.is_short_of_work = False
        expected = self.run.shards_done + len(pieces)
        self.run = self._catalog.commit_pieces(self.run.id, pieces, results)
        standings = [record.standing for records in results.values() for record in records]
        self._note_best(standings)
        self.goes_stale = bool(standings) and not self.run.census
        # Shards drop whatever the incumbents beat, so each must be a code that the catalog really holds.
        # So they are read back after new codes, and when the shard count shows that another driver has
        # worked.
        if not self.run.census and (standings or self.run.shards_done > expected):
            self._read_incumbents()

    def _read_incumbents(self) -> None:
        """Read the run's best codes from the catalog, to be sent with later shards."""
        self._incumbents = self._catalog.incumbents(self.run.id)
        self._note_best(list(self._incumbents))

    def _note_best(self, standings: list[Standing]) -> None:
        """Update `best` if one of these standings is better."""
        known = [self.best] if self.best else []
        self.best = min(standings + known, key=lambda standing: standing.key_by(self.rank), default=None)
