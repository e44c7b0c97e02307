"""The work from start to end: enter the jobs, pick an engine, and work until done or stopped."""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack
from typing import Any, Self, TypeVar

from .dispatch import AnyJob, Dispatcher
from .ending import Ending, failure_message
from .engines.inline import InlineEngine, in_background
from .engines.protocol import Engine
from .engines.ray_client import RayEngine
from .job import Job
from .length import has_outgrown_inline, is_worth_ray, length_warnings
from .options import RunOptions
from .pace import Pace
from .stopping import POLL_SECONDS, Stop, Stopped

_log = logging.getLogger(__name__)

_SECONDS_BEFORE_WAITING_NOTE = 30

Value = TypeVar("Value")


class Runner:
    """Works on jobs in one or more stages, which share a time limit and an engine.

    It is a context manager. A stop, or a job that is given up on, leaves the `with` block early and quietly.
    `ending` then says how the work ended.
    """

    ending: Ending

    def __init__(self, options: RunOptions) -> None:
        options.check_fits_machine()
        self._options, self._stop = options, Stop(options.time_limit)
        self._exits, self._resources = ExitStack(), ExitStack()
        self._engine: Engine | None = None
        self._jobs: list[Job] = []
        self._most_workers = 0

    def __enter__(self) -> Self:
        self._start = time.monotonic()
        for context in (self._stop, self._resources, self._stop.forcing()):
            self._exits.enter_context(context)
        return self

    def __exit__(self, *error: Any) -> bool:
        is_handled = bool(self._exits.__exit__(*error))
        is_in_time = error[0] is None and self._stop.reason == "time limit"
        self.ending = Ending(
            stopped=None if is_in_time else self._stop.reason,
            engine=self._engine.name if self._engine else None,
            workers=self._most_workers,
            seconds=time.monotonic() - self._start,
            failure_message=failure_message(self._jobs),
        )
        return is_handled

    def plan(self, work: Callable[[], Value]) -> Value:
        """The result of `work`, which runs on another thread so that a stop need not wait for it."""
        return self._stop.wait_for(in_background(work))

    def open(self, store: AbstractContextManager[Value]) -> Value:
        """Open a store, such as a catalog, until the work has ended."""
        return self._resources.enter_context(store)

    def run(self, jobs: Sequence[AnyJob], report: Callable[[Pace, AnyJob], object] | None = None) -> None:
        """Finish these jobs. `report` is called a few times a second with the pace and the job at hand."""
        self._jobs += jobs
        if unfinished := [job for job in jobs if job.is_open]:
            options, engine = self._options, self._engine_for(unfinished)
            workers = _await_workers(engine, self._stop) if options.address else options.local_workers
            for warning in length_warnings(unfinished, workers, options.time_limit, self._stop):
                _log.warning("warning: %s", warning)
            may_move = options.engine == "auto" and engine.name == "inline" and workers > 1
            may_move &= any(job.is_divisible for job in unfinished)
            dispatcher = Dispatcher(jobs, engine, self._move_to_ray if may_move else None)
            try:
                dispatcher.run(self._stop, report)
            finally:
                self._most_workers = max(self._most_workers, dispatcher.most_workers)
        if not self._stop.reason:
            for job in jobs:
                job.refresh()
        if not all(job.finished for job in jobs):
            raise Stopped

    def _move_to_ray(self, pace: Pace, elapsed: float) -> Engine | None:
        """Ray's engine, if the work that began in this process has turned out to be long."""
        if not has_outgrown_inline(pace, elapsed, self._options.local_workers):
            return None
        self._engine = RayEngine(self._options.local_workers)
        self._resources.callback(self._engine.close)
        return self._engine

    def _engine_for(self, jobs: Sequence[Job]) -> Engine:
        """The engine for a stage. Once Ray has been started, it serves all later stages."""
        options = self._options
        if isinstance(self._engine, RayEngine):
            return self._engine
        if options.address:
            self._engine = RayEngine(options.workers, options.address)
        elif options.engine == "ray" or is_worth_ray(jobs, options.local_workers, self._stop):
            self._engine = RayEngine(options.local_workers)
        else:
            self._engine = InlineEngine()
        self._resources.callback(self._engine.close)
        if isinstance(self._engine, RayEngine) and not options.address:
            # A worker would compile in silence. The driver tells the user, and Ray starts meanwhile.
            self.plan(jobs[0].compile_kernels)
        return self._engine


def run_jobs(
    plan: Callable[[], Sequence[Callable[[Value], AnyJob]]],
    store: AbstractContextManager[Value],
    options: RunOptions,
    report: Callable[[Pace, AnyJob], object] | None = None,
) -> tuple[list[AnyJob], Ending]:
    """Work on jobs of any kind until they are done or stopped. Returns the jobs, and how the work ended.

    After an early stop, the list lacks the jobs that had not yet been entered in the store.

    Args:
        plan: Returns a function for each job, which enters the job in the store or finds it there. It is
            called before the store is opened, so it may take its time, or refuse the work.
        store: Opens the place where the jobs keep their results, such as a catalog.
        options: The engine, the workers and the time limit.
        report: Called a few times a second with the pace of the work and the job at hand.
    """
    jobs: list[AnyJob] = []
    with Runner(options) as runner:
        openers = runner.plan(plan)
        opened = runner.open(store)
        for opener in openers:
            jobs.append(opener(opened))
        runner.run(jobs, report)
    return jobs, runner.ending


def _await_workers(engine: Engine, stop: Stop) -> int:
    """Wait until the cluster has workers, and return their number. Its head may have no cores of its own."""
    note_due: float | None = time.monotonic() + _SECONDS_BEFORE_WAITING_NOTE
    while not engine.workers:
        if stop.reason:
            raise Stopped
        if note_due and time.monotonic() > note_due:
            _log.warning("still waiting for the cluster to offer a CPU; `ray status` shows its nodes")
            note_due = None
        engine.collect(POLL_SECONDS)
    return engine.workers
