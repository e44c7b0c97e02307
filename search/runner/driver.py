"""The work from start to end: enter the jobs, pick an engine, and work until done or stopped."""

from __future__ import annotations

import logging
import os
import signal
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeVar

from ...core.errors import InputError, JobError
from ...storage import Catalog, Run
from ...storage.run import run_id
from ..engines.inline import InlineEngine, in_background
from ..engines.protocol import Engine, EngineName
from ..engines.ray_client import RayEngine
from ..family import Family, claim_of
from .dispatch import Dispatcher
from .forecast import is_worth_ray, length_warnings
from .job import MOST_FAILED_SHARDS, FailedShard, Job
from .options import RunOptions
from .progress import Progress
from .search_job import SearchJob
from .stopping import POLL_SECONDS, SIGNALS, Reason, Stop, Stopped

_log = logging.getLogger(__name__)

_SECONDS_BEFORE_WAITING_NOTE = 30

AnyJob = TypeVar("AnyJob", bound=Job)
Opener = Callable[[Catalog], AnyJob]


@dataclass(frozen=True, kw_only=True)
class Ending(Generic[AnyJob]):
    """How the work ended. `jobs` lacks those that a stop came before; `engine` is None if none started."""

    jobs: Sequence[AnyJob]
    stopped: Reason | None
    engine: EngineName | None
    workers: int
    seconds: float

    @property
    def failure_message(self) -> str | None:
        """What to tell the user of the shards that kept failing, if any did."""
        lines = []
        for job in self.jobs:
            failures = [] if job.finished else job.failures
            lines += [
                f"  {job.label}, shard {failure.shard}, tried {failure.attempts} times: {failure.cause}"
                for failure in failures[:3]
            ]
            if len(failures) > 3:
                rest = "; the other shards were not tried" if len(failures) >= MOST_FAILED_SHARDS else ""
                lines.append(f"  and {len(failures) - 3} more shards of {job.label}{rest}")
        if not lines:
            return None
        remedy = "Finished shards are kept. Mend the cause, and run the same command to retry the rest."
        return "\n".join(["the work is incomplete, because shards kept failing:", *lines, remedy])

    def raise_if_cut_short(self) -> None:
        """Let a signal have its usual effect, and raise JobError for shards that kept failing."""
        if self.stopped in SIGNALS:
            signal.raise_signal(SIGNALS[self.stopped])
        if self.failure_message:
            raise JobError(self.failure_message)


class SearchEnd(Ending[SearchJob]):
    """How a search ended. `failures` is by run id."""

    @property
    def runs(self) -> tuple[Run, ...]:
        return tuple(job.run for job in self.jobs)

    @property
    def failures(self) -> Mapping[str, Sequence[FailedShard]]:
        return {job.run.id: job.failures for job in self.jobs if job.failures and not job.finished}


def search(
    families: Family | Iterable[Family],
    catalog: Catalog | str | os.PathLike[str],
    *,
    engine: EngineName = "auto",
    workers: int | None = None,
    address: str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> tuple[Run, ...]:
    """Search the families into a catalog, or go on where an earlier call stopped. Returns their runs.

    A shard that keeps failing raises JobError once the rest is done. Ctrl-C and SIGTERM have their usual
    effect, after finished shards are saved and Ray is gone.

    Args:
        families: What to search, in order.
        catalog: An open catalog, or the path or URL of one, which is made if it is missing.
        engine: "inline" stays in this process, "ray" uses Ray, and "auto" takes whichever should be quicker.
        workers: At most this many. The default is every core that this process, or the cluster, may use.
        address: The Ray cluster to join, as HOST:PORT or "auto".
        time_limit: After this many seconds the runs are returned as they stand, so check `finished`.
        progress: A function that is called with a `Progress` a few times a second.
    """
    options = RunOptions(engine=engine, workers=workers, address=address, time_limit=time_limit)
    outcome = drive([families] if isinstance(families, Family) else families, catalog, options, progress)
    outcome.raise_if_cut_short()
    return outcome.runs


def drive(
    families: Iterable[Family],
    catalog: Catalog | str | os.PathLike[str],
    options: RunOptions,
    report: Callable[[Progress], object] | None = None,
) -> SearchEnd:
    """Like `search`, but signals and failed shards are only reported, for the caller to act on."""
    return SearchEnd(**vars(run_jobs(partial(_cut, _distinct(families)), catalog, options, report)))


def run_jobs(
    plan: Callable[[], Sequence[Opener[AnyJob]]],
    catalog: Catalog | str | os.PathLike[str],
    options: RunOptions,
    report: Callable[[Progress], object] | None = None,
) -> Ending[AnyJob]:
    """Work on jobs of any kind until they are done or stopped.

    `plan` may take its time, or refuse the work, before anything is written. For each job it returns a
    function that enters it in the catalog, or finds it there.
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
            if not isinstance(catalog, Catalog):
                catalog = cleanup.enter_context(Catalog(catalog, write=True))
            for opener in openers:
                jobs.append(opener(catalog))
            all_entered = True
            if unfinished := [job for job in jobs if job.is_open]:
                engine = _choose_engine(unfinished, options, stop)
                cleanup.callback(engine.close)
                if isinstance(engine, RayEngine) and not options.address:
                    # Here the user is told of it, and it takes no longer while Ray is starting.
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
    return Ending(
        jobs=jobs,
        stopped=None if is_complete and stop.reason == "time limit" else stop.reason,
        engine=None if engine is None else engine.name,
        workers=dispatcher.most_workers if dispatcher else 0,
        seconds=time.monotonic() - start,
    )


def _distinct(families: Iterable[Family]) -> list[Family]:
    distinct: dict[object, Family] = {}
    for family in families:
        if not isinstance(family, Family):
            raise InputError(f"{family!r} is not a Family. For a config file, pass read_config(path).")
        distinct.setdefault(frozenset(family.identity().items()), family)
    return list(distinct.values())


def _cut(families: Sequence[Family]) -> list[Opener[SearchJob]]:
    from ..enumeration.sharding import shard_count, shard_layout

    def enter(family: Family, count: int, catalog: Catalog) -> SearchJob:
        config, layout, claim = family.identity(), shard_layout(family), claim_of(family)
        run = catalog.start_run(
            config, label=family.label, shard_layout=layout, shard_count=count, claim=claim
        )
        if not run.shards_done and "distance" in run.ranks:
            _mention_free_distance_run(family, run, catalog)
        return SearchJob(family, run, catalog)

    return [partial(enter, family, shard_count(family)) for family in families]


def _mention_free_distance_run(family: Family, run: Run, catalog: Catalog) -> None:
    """Release 0.1.0 ranked by free distance alone, so the same command no longer resumes its run."""
    config = replace(family, rank="free_distance").identity()
    with suppress(InputError):
        other = catalog.run(run_id(config, run.shard_layout, run.shard_count))
        if other.shards_done and not other.finished:
            _log.warning(
                "note: %s starts afresh, to rank by distance. Its run by free distance has %d of %d shards: "
                "give --rank free_distance to go on with that.",
                *(family.label, other.shards_done, other.shard_count),
            )


def _choose_engine(jobs: Sequence[Job], options: RunOptions, stop: Stop) -> Engine:
    if options.address:
        return RayEngine(options.workers, options.address)
    if options.engine == "ray" or is_worth_ray(jobs, options.local_workers, stop):
        return RayEngine(options.local_workers)
    return InlineEngine()


def _await_workers(engine: Engine, stop: Stop) -> int:
    """A cluster may begin as a head with no cores of its own."""
    note_due: float | None = time.monotonic() + _SECONDS_BEFORE_WAITING_NOTE
    while not engine.workers:
        if stop.reason:
            raise Stopped
        if note_due and time.monotonic() > note_due:
            _log.warning("still waiting for the cluster to offer a CPU; `ray status` shows its nodes")
            note_due = None
        engine.collect(POLL_SECONDS)
    return engine.workers
