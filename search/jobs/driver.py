"""The work from start to end: enter the jobs, pick an engine, and work until done or stopped."""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack
from typing import TypeVar

from .dispatch import AnyJob, Dispatcher
from .ending import Ending, failure_message
from .engines.inline import InlineEngine, in_background
from .engines.protocol import Engine
from .engines.ray_client import RayEngine
from .job import Job
from .length import is_worth_ray, length_warnings
from .options import RunOptions
from .pace import Pace
from .stopping import POLL_SECONDS, Stop, Stopped

_log = logging.getLogger(__name__)

_SECONDS_BEFORE_WAITING_NOTE = 30

Store = TypeVar("Store")


def run_jobs(
    plan: Callable[[], Sequence[Callable[[Store], AnyJob]]],
    store: AbstractContextManager[Store],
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
    options.check_fits_machine()
    start = time.monotonic()
    jobs: list[AnyJob] = []
    all_entered = False
    engine: Engine | None = None
    dispatcher = None
    with Stop(options.time_limit) as stop, ExitStack() as cleanup:
        with stop.forcing():
            openers = stop.wait_for(in_background(plan))
            opened = cleanup.enter_context(store)
            for opener in openers:
                jobs.append(opener(opened))
            all_entered = True
            if unfinished := [job for job in jobs if job.is_open]:
                engine = _choose_engine(unfinished, options, stop)
                cleanup.callback(engine.close)
                if isinstance(engine, RayEngine) and not options.address:
                    # A worker would compile in silence. The driver tells the user, and Ray starts meanwhile.
                    stop.wait_for(in_background(unfinished[0].compile_kernels))
                workers = _await_workers(engine, stop) if options.address else options.local_workers
                for warning in length_warnings(unfinished, workers, options.time_limit, stop):
                    _log.warning("warning: %s", warning)
                dispatcher = Dispatcher(jobs, engine)
                dispatcher.run(stop, report)
        if not stop.reason:
            for job in jobs:
                job.refresh()
    is_complete = all_entered and all(job.finished for job in jobs)
    return jobs, Ending(
        stopped=None if is_complete and stop.reason == "time limit" else stop.reason,
        engine=None if engine is None else engine.name,
        workers=dispatcher.most_workers if dispatcher else 0,
        seconds=time.monotonic() - start,
        failure_message=failure_message(jobs),
    )


def _choose_engine(jobs: Sequence[Job], options: RunOptions, stop: Stop) -> Engine:
    if options.address:
        return RayEngine(options.workers, options.address)
    if options.engine == "ray" or is_worth_ray(jobs, options.local_workers, stop):
        return RayEngine(options.local_workers)
    return InlineEngine()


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
