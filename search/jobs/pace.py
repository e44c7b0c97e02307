"""How far the work has come, and how fast it goes."""

from collections.abc import Sequence
from dataclasses import dataclass

from .job import Job


@dataclass(frozen=True, kw_only=True)
class Pace:
    """How far all the jobs have come, counting the shards from before a resume. See `Progress`."""

    shards_done: int
    shard_count: int
    workers: int
    shards_per_second: float
    seconds_left: float | None
    label: str = ""
    partial_shards: float = 0.0


def measure(jobs: Sequence[Job], current: Job, workers: int, elapsed: float) -> Pace:
    """The pace of the jobs after `elapsed` seconds of work, labelled by the `current` one."""
    timed = sum(job.shards_timed for job in jobs)
    seconds_left = None
    if timed and workers:
        usual = sum(job.seconds_timed for job in jobs) / timed
        seconds_left = (
            sum(
                (job.shards_left - job.partial_shards) * _shard_seconds(job, usual)
                for job in jobs
                if job.is_open
            )
            / workers
        )
    return Pace(
        shards_done=sum(job.shards_done for job in jobs),
        shard_count=sum(job.shards_done + job.shards_left for job in jobs),
        workers=workers,
        shards_per_second=timed / elapsed if timed else 0.0,
        seconds_left=seconds_left,
        label=current.label,
        partial_shards=sum(job.partial_shards for job in jobs),
    )


def _shard_seconds(job: Job, usual: float) -> float:
    """The seconds that a shard of this job takes: as timed, else as estimated, else the `usual` time."""
    if job.shards_timed:
        return job.seconds_timed / job.shards_timed
    return usual if job.estimated_shard_seconds is None else job.estimated_shard_seconds
