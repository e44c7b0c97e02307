"""A search from start to end: enter each family's run in the catalog, and give its job to the runner."""

from __future__ import annotations

import logging
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from ...core.errors import InputError
from ...storage import Catalog, Run
from ...storage.catalog import for_writing
from ...storage.run import run_id
from ..blocks.block_search import BlockJob, block_jobs
from ..family import Family, claim_of
from ..jobs.driver import Runner
from ..jobs.ending import Ending, raise_if_cut_short
from ..jobs.engines.protocol import EngineName
from ..jobs.job import FailedShard
from ..jobs.options import RunOptions
from ..jobs.pace import Pace
from ..progress import Progress
from .search_job import SearchJob

_log = logging.getLogger(__name__)

# For each `Family.job` that keeps findings, the function that enters its families' runs in a catalog.
_FINDING_JOBS = {"blocks": block_jobs}


@dataclass(frozen=True, kw_only=True)
class SearchEnd(Ending):
    """How a search ended, with a job for each family that it had started by then."""

    jobs: Sequence[SearchJob | BlockJob]

    @property
    def runs(self) -> tuple[Run, ...]:
        """The run of each job, as it stood when the search ended."""
        return tuple(job.run for job in self.jobs)

    @property
    def failures(self) -> Mapping[str, Sequence[FailedShard]]:
        """The shards that kept failing, for each unfinished run, by the run's id."""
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
    """Search the families into a catalog, or resume where an earlier call stopped, and return their runs.

    A shard that keeps failing raises JobError once the rest is done. Ctrl-C and SIGTERM have their usual
    effect, after finished shards are saved and Ray is gone.

    Args:
        families: What to search, in order, except that block codes come last.
        catalog: An open catalog, or the path or URL of one, which is made if it is missing.
        engine: "inline" stays in this process, "ray" uses Ray, and "auto" takes whichever should be quicker.
        workers: At most this many. The default is every core that this process, or the cluster, may use.
        address: The Ray cluster to join, as HOST:PORT or "auto".
        time_limit: After this many seconds the runs are returned as they stand, so check `finished`.
        progress: A function that is called with a `Progress` a few times a second.

    >>> [run] = search(Family(n=3, k=2, degree=1), "eaqcc.db", engine="inline")
    >>> run.label, run.coverage
    ('n=3 k=2 degree≤1', 'exhaustive')
    """
    options = RunOptions(engine=engine, workers=workers, address=address, time_limit=time_limit)
    outcome = drive([families] if isinstance(families, Family) else families, catalog, options, progress)
    raise_if_cut_short(outcome)
    return outcome.runs


def drive(
    families: Iterable[Family],
    catalog: Catalog | str | os.PathLike[str],
    options: RunOptions,
    report: Callable[[Progress], object] | None = None,
) -> SearchEnd:
    """Search like `search`, but return signals and failed shards in the result instead of raising them."""

    def tell(pace: Pace, job: SearchJob | BlockJob) -> None:
        """Pass a job's progress on to the caller's `report`."""
        if report:
            report(job.progress(pace))

    distinct = _distinct(families)
    jobs: list[SearchJob | BlockJob] = []
    with Runner(options) as runner:
        openers = runner.plan(partial(_cut, [family for family in distinct if family.job == "search"]))
        opened = runner.open(for_writing(catalog))
        jobs += (opener(opened) for opener in openers)
        runner.run(jobs, tell)
        # Searches for findings come last, since they start from the codes that the catalog then has.
        for job, enter in _FINDING_JOBS.items():
            jobs += enter([family for family in distinct if family.job == job], opened)
        runner.run(jobs[len(openers) :], tell)
    return SearchEnd(**vars(runner.ending), jobs=jobs)


def _distinct(families: Iterable[Family]) -> list[Family]:
    """The families in order, without those that would repeat an earlier family's run."""
    distinct: dict[object, Family] = {}
    for family in families:
        if not isinstance(family, Family):
            raise InputError(f"{family!r} is not a Family. For a config file, pass read_config(path).")
        distinct.setdefault(frozenset(family.identity().items()), family)
    return list(distinct.values())


def _cut(families: Sequence[Family]) -> list[Callable[[Catalog], SearchJob]]:
    """Cut each family into shards, and return for each a function that enters its run in a catalog."""
    from .sharding import shard_count, shard_layout

    def enter(family: Family, count: int, catalog: Catalog) -> SearchJob:
        """The job of the family's run, which is added to the catalog unless it is there already."""
        config, layout, claim = family.identity(), shard_layout(family), claim_of(family)
        run = catalog.start_run(
            config, label=family.label, shard_layout=layout, shard_count=count, claim=claim
        )
        if not run.progress and "distance" in run.ranks:
            _mention_free_distance_run(family, run, catalog)
        return SearchJob(family, run, catalog)

    return [partial(enter, family, shard_count(family)) for family in families]


def _mention_free_distance_run(family: Family, run: Run, catalog: Catalog) -> None:
    """Tell the user if this family has an unfinished run by free distance, as release 0.1.0 made them."""
    config = replace(family, rank="free_distance").identity()
    with suppress(InputError):
        other = catalog.run(run_id(config, run.shard_layout, run.shard_count))
        if other.shards_done and not other.finished:
            _log.warning(
                "note: %s starts afresh, to rank by distance. Its run by free distance has %d of %d shards: "
                "give --rank free_distance to go on with that.",
                *(family.label, other.shards_done, other.shard_count),
            )
