"""The driver's loop: hand out shards, and commit what comes back."""

import itertools
import time
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from .engines.protocol import Done, Engine, Failed
from .job import Job
from .pace import Pace, measure
from .stopping import POLL_SECONDS, Stop

_SECONDS_BETWEEN_REPORTS = 0.25

AnyJob = TypeVar("AnyJob", bound=Job)


class Dispatcher(Generic[AnyJob]):
    """Works through the jobs in order. The next one starts as soon as a worker would otherwise be idle.

    Whenever no task is under way, `change_engine` is given the pace and the seconds so far. If it returns an
    engine, that one takes over.
    """

    def __init__(
        self,
        jobs: Sequence[AnyJob],
        engine: Engine,
        change_engine: Callable[[Pace, float], Engine | None] | None = None,
    ) -> None:
        self._change_engine = change_engine
        self.most_workers = 0
        self._jobs = jobs
        self._engine = engine
        self._waiting = deque(job for job in jobs if job.is_open)
        self._current = jobs[0]
        self._in_flight: dict[int, tuple[AnyJob, int]] = {}
        self._tickets = itertools.count()

    def run(self, stop: Stop, report: Callable[[Pace, AnyJob], object] | None = None) -> None:
        start = report_due = time.monotonic()
        while not stop.reason and self._has_work():
            if self._change_engine and not self._in_flight:
                elapsed = time.monotonic() - start
                if engine := self._change_engine(measure(self._jobs, self._current, 1, elapsed), elapsed):
                    self._engine, self._change_engine = engine, None
            self.most_workers = max(self.most_workers, self._engine.workers)
            self._submit()
            if report and (now := time.monotonic()) >= report_due:
                report(measure(self._jobs, self._current, self._engine.workers, now - start), self._current)
                report_due = now + _SECONDS_BETWEEN_REPORTS
            if self._has_work():
                self._settle(self._engine.collect(POLL_SECONDS))
        if stop.reason:
            self._settle(self._engine.collect(0))
        if report:
            elapsed = time.monotonic() - start
            report(measure(self._jobs, self._current, self._engine.workers, elapsed), self._current)

    def _has_work(self) -> bool:
        # A job that another driver has finished, or that was given up, is not worth waiting for.
        flying = (job for job, _ in self._in_flight.values())
        return any(job.is_open for job in itertools.chain(self._waiting, flying))

    def _submit(self) -> None:
        while self._waiting and len(self._in_flight) < self._engine.window:
            job = self._waiting[0]
            if job.goes_stale and job.is_open and len(self._in_flight) >= max(self._engine.workers, 1):
                break
            if task := job.next_task():
                ticket = next(self._tickets)
                self._in_flight[ticket] = job, task.index
                self._engine.submit(ticket, task)
                if job.take_turns:
                    self._waiting.rotate(-1)
            else:
                self._waiting.popleft()
        if self._in_flight:
            self._current, _ = next(iter(self._in_flight.values()))

    def _settle(self, outcomes: list[tuple[int, Done | Failed]]) -> None:
        """Commit the finished shards of each job together, and queue the failed ones again."""
        finished: defaultdict[AnyJob, dict[int, Done]] = defaultdict(dict)
        for ticket, outcome in outcomes:
            job, index = self._in_flight.pop(ticket)
            if isinstance(outcome, Done):
                finished[job][index] = outcome
            else:
                job.retry(index, outcome)
            # A job that had no task to give may have one now.
            if job not in self._waiting:
                self._waiting.appendleft(job)
        for job, results in finished.items():
            job.commit(results)
