"""The state of a search or a simulation, as a progress bar needs it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...core.record import Rank, Standing
from ..family import Family
from .job import Job


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The counts cover all the work, also that from before a resume. `label` names the part now at hand.

    In a search that part is `family`, and `best` is its best code so far by `rank`. A simulation has neither,
    and its `shard_count` is a forecast if it stops at a number of errors.
    """

    family: Family | None
    best: Standing | None
    shards_done: int
    shard_count: int
    workers: int
    shards_per_second: float
    seconds_left: float | None
    label: str = ""
    rank: Rank = "free_distance"


def measure(jobs: Sequence[Job], current: Job, workers: int, elapsed: float) -> Progress:
    timed = sum(job.shards_timed for job in jobs)
    seconds_left = None
    if timed and workers:
        usual = sum(job.seconds_timed for job in jobs) / timed
        seconds_left = (
            sum(job.shards_left * _shard_seconds(job, usual) for job in jobs if job.is_open) / workers
        )
    return Progress(
        family=current.family,
        best=current.best,
        shards_done=sum(job.shards_done for job in jobs),
        shard_count=sum(job.shards_done + job.shards_left for job in jobs),
        workers=workers,
        shards_per_second=timed / elapsed if timed else 0.0,
        seconds_left=seconds_left,
        label=current.label,
        rank=current.rank,
    )


def _shard_seconds(job: Job, usual: float) -> float:
    """From the best evidence there is: this job's shards, its estimate, or other jobs' shards."""
    if job.shards_timed:
        return job.seconds_timed / job.shards_timed
    return usual if job.estimated_shard_seconds is None else job.estimated_shard_seconds
