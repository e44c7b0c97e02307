"""A search from start to end: enter the runs, pick an engine, and work until done or stopped."""

from __future__ import annotations

import logging
import os
import signal
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass

from ...core.errors import InputError, JobError
from ...storage import Catalog, Run
from ..engines.inline import InlineEngine, in_background
from ..engines.protocol import Engine
from ..engines.ray_client import RayEngine
from ..family import Family
from .dispatch import Dispatcher
from .forecast import is_worth_ray, years_warnings
from .options import EngineName, RunOptions
from .progress import Progress
from .run_state import MOST_FAILED_SHARDS, FailedShard, RunState
from .stopping import POLL_SECONDS, SIGNALS, Reason, Stop, Stopped

_log = logging.getLogger(__name__)

_SECONDS_BEFORE_WAITING_NOTE = 30


@dataclass(frozen=True, kw_only=True)
class SearchEnd:
    """How a search ended. `failures` is by run id, and `engine` is None if none was started."""

    runs: tuple[Run, ...]
    failures: Mapping[str, Sequence[FailedShard]]
    stopped: Reason | None
    engine: EngineName | None
    workers: int
    seconds: float

    @property
    def failure_message(self) -> str | None:
        """What to tell the user of the shards that kept failing, if any did."""
        lines = []
        for run in self.runs:
            failures = self.failures.get(run.id, ())
            lines += [
                f"  {run.label}, shard {failure.shard}, tried {failure.attempts} times: {failure.cause}"
                for failure in failures[:3]
            ]
            if len(failures) > 3:
                rest = "; the other shards were not tried" if len(failures) >= MOST_FAILED_SHARDS else ""
                lines.append(f"  and {len(failures) - 3} more shards of {run.label}{rest}")
        if not lines:
            return None
        remedy = "Finished shards are kept. Mend the cause, and run the search again to retry the rest."
        return "\n".join(["the search is incomplete, because shards kept failing:", *lines, remedy])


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

    `workers` defaults to the cores that this process may use or, with the `address` of a Ray cluster, to all
    of its cores. After `time_limit` seconds the runs are returned as they stand, so check `finished`.
    `progress` is called a few times a second. A shard that keeps failing raises JobError once the rest is
    done. Ctrl-C and SIGTERM have their usual effect, after finished shards are saved and Ray is gone.
    """
    options = RunOptions(engine=engine, workers=workers, address=address, time_limit=time_limit)
    outcome = drive([families] if isinstance(families, Family) else families, catalog, options, progress)
    if outcome.stopped in SIGNALS:
        signal.raise_signal(SIGNALS[outcome.stopped])
    if outcome.failure_message:
        raise JobError(outcome.failure_message)
    return outcome.runs


def drive(
    families: Iterable[Family],
    catalog: Catalog | str | os.PathLike[str],
    options: RunOptions,
    report: Callable[[Progress], object] | None = None,
) -> SearchEnd:
    """Like `search`, but signals and failed shards are only reported, for the caller to act on."""
    distinct = _distinct(families)
    options.check_fits_machine()
    start = time.monotonic()
    states: list[RunState] = []
    engine: Engine | None = None
    dispatcher = None
    with Stop(options.time_limit) as stop, ExitStack() as cleanup:
        with stop.forcing():
            # Cutting can refuse a family, so it comes before anything is written.
            layout, counts = stop.wait_for(in_background(lambda: _cut(distinct)))
            if not isinstance(catalog, Catalog):
                catalog = cleanup.enter_context(Catalog(catalog, write=True))
            for family, count in zip(distinct, counts, strict=True):
                config, label = family.identity(), family.label
                run = catalog.start_run(config, label=label, shard_layout=layout, shard_count=count)
                states.append(RunState(family, run, catalog))
            if unfinished := [state for state in states if state.is_open]:
                engine = _choose_engine(unfinished, options, stop)
                cleanup.callback(engine.close)
                workers = _await_workers(engine, stop) if options.address else options.local_workers
                for warning in years_warnings(unfinished, workers, stop):
                    _log.warning("warning: %s", warning)
                dispatcher = Dispatcher(states, engine)
                dispatcher.run(stop, report)
        if isinstance(catalog, Catalog) and not stop.reason:
            for state in states:  # Another driver may have done the shards that this one did not.
                state.run = state.run if state.run.finished else catalog.run(state.run.id)
    unfinished = [state for state in states if not state.run.finished]
    is_complete = len(states) == len(distinct) and not unfinished
    return SearchEnd(
        runs=tuple(state.run for state in states),
        failures={state.run.id: state.failures for state in unfinished if state.failures},
        stopped=None if is_complete and stop.reason == "time limit" else stop.reason,
        engine=None if engine is None else "ray" if isinstance(engine, RayEngine) else "inline",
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


def _cut(families: Sequence[Family]) -> tuple[int, list[int]]:
    from ..enumeration.sharding import SHARD_LAYOUT, shard_count

    return SHARD_LAYOUT, [shard_count(family) for family in families]


def _choose_engine(states: Sequence[RunState], options: RunOptions, stop: Stop) -> Engine:
    if options.address:
        return RayEngine(options.workers, options.address)
    if options.engine == "ray" or is_worth_ray(states, options.local_workers, stop):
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
