"""The search of one family as a job. Its shards return counts, or codes that beat the best so far."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from ...core.pieces import Piece, gaps
from ...core.record import Record, Standing
from ...storage import Catalog, Run
from ..family import Family
from ..jobs.engines.protocol import Done
from ..jobs.job import Job
from ..jobs.pace import Pace
from ..progress import Progress
from .advice import advice
from .assignment import Assignment, Delivery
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

    An index stands for one `Assignment`. What a worker leaves of it goes out again before any new shard.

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
        self._pending: Iterator[int] | None = None
        self._incumbents: tuple[Standing, ...] = ()
        self._begun: Mapping[int, Sequence[Piece]] = {}
        self._waiting: deque[Assignment] = deque()
        self._assigned: dict[int, Assignment] = {}
        self._indices = count()
        self._seconds, self._has_idle_worker = SHORT_SECONDS, False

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
        if self._pending is None:
            self._pending, self._begun = (
                self._catalog.pending_shards(self.run.id),
                self._catalog.pieces(self.run.id),
            )
            self._read_incumbents()
        if not self._waiting and (shard := next(self._pending, None)) is not None:
            self._waiting += (Assignment(shard, gap) for gap in gaps(Piece(), self._begun.get(shard, ())))
        if not self._waiting:
            self._has_idle_worker = True
            return None
        self._assigned[index := next(self._indices)] = self._waiting.popleft()
        return index

    def _task(self, index: int) -> SearchTask:
        seconds = self._seconds
        if seconds == PIECE_SECONDS and len(self._assigned) > MANY_PIECES:
            seconds *= LONG_SHARD
        return SearchTask(
            self.family, index, self._assigned.get(index, Assignment(0)), self._incumbents, seconds
        )

    def _shard_of(self, index: int) -> int:
        return self._assigned[index].shard

    def _shards_in(self, done: Done) -> float:
        return float(done.result.width)

    def _save(self, outcomes: Mapping[int, Done]) -> None:
        pieces: defaultdict[int, list[Piece]] = defaultdict(list)
        results: defaultdict[int, list[Record]] = defaultdict(list)
        for index, done in outcomes.items():
            work = self._assigned.pop(index)
            pieces[work.shard] += done.result.done
            results[work.shard] += done.result.records
            self._queue_rest(work, done.result)
        self._seconds = SHORT_SECONDS if self._has_idle_worker else min(2 * self._seconds, PIECE_SECONDS)
        self._has_idle_worker = False
        expected = self.run.shards_done + len(pieces)
        self.run = self._catalog.commit_pieces(self.run.id, pieces, results)
        standings = [record.standing for records in results.values() for record in records]
        self._note_best(standings)
        # Shards drop whatever the incumbents beat, so each must be a code that the catalog really holds.
        # So they are read back after new codes, and when the shard count shows that another driver has
        # worked.
        if not self.run.census and (standings or self.run.shards_done > expected):
            self._read_incumbents()

    def _queue_rest(self, work: Assignment, delivery: Delivery) -> None:
        """Queue what a worker has left, in parts if another worker has found nothing to do.

        Ties go last, since a better code elsewhere in the shard would spare them.
        """
        for rest in work.left_by(delivery):
            parts = rest.split(delivery.looked - work.piece.start) if self._has_idle_worker else [rest]
            if rest.is_for_ties:
                self._waiting.extend(parts)
            else:
                self._waiting.extendleft(reversed(parts))

    def _read_incumbents(self) -> None:
        """Read the run's best codes from the catalog, to be sent with later shards."""
        self._incumbents = self._catalog.incumbents(self.run.id)
        self._note_best(list(self._incumbents))

    def _note_best(self, standings: list[Standing]) -> None:
        """Update `best` if one of these standings is better."""
        known = [self.best] if self.best else []
        self.best = min(standings + known, key=lambda standing: standing.key_by(self.rank), default=None)
