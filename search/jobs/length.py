"""How long jobs will take: whether they are worth starting Ray for, and whether they will ever end."""

from collections.abc import Sequence

from .durations import YEAR, spoken
from .engines.inline import in_background
from .job import Advice, Job
from .pace import Pace
from .stopping import Stop

# From starting Ray to workers that have loaded their kernels.
RAY_START_SECONDS = 8.0

_HOUR = 3600
# The pace of the first seconds tells little, since a search is slowest while its threshold is low.
_SECONDS_TO_JUDGE = 3.0
# A job with fewer shards to go mostly ends within hours, so it is not worth a second's measurement.
_SHARDS_WORTH_MEASURING = 1000


def is_worth_ray(jobs: Sequence[Job], workers: int, stop: Stop) -> bool:
    """Whether the workers would win back Ray's start-up. It measures no more jobs than it must.

    A divisible job of few shards is not measured, since `has_outgrown_inline` soon knows better.
    """
    jobs = [job for job in jobs if not job.is_divisible or job.shards_left >= _SHARDS_WORTH_MEASURING]
    if workers == 1 or sum(job.shards_left for job in jobs) == 1:
        return False
    seconds = 0.0
    for job in sorted(jobs, key=lambda job: -job.shards_left):
        seconds += _seconds_left(job, stop)
        if seconds - seconds / workers > RAY_START_SECONDS:
            return True
    return False


def has_outgrown_inline(pace: Pace, elapsed: float, workers: int) -> bool:
    """Whether work that has run in this process for `elapsed` seconds should move to so many Ray workers.

    It should once its pace says so. The pace can mislead, so work also moves once it has lasted as long as
    Ray takes to start, unless it seems all but done.
    """
    saved = (pace.seconds_left or 0) * (1 - 1 / workers)
    if elapsed > RAY_START_SECONDS:
        return saved > RAY_START_SECONDS**2 / elapsed / 2
    return elapsed > _SECONDS_TO_JUDGE and saved > RAY_START_SECONDS


def length_warnings(jobs: Sequence[Job], workers: int, time_limit: float | None, stop: Stop) -> list[str]:
    """A warning, with its remedy, for each job that would take too long.

    A search is slowest at its start, so the moment for which it is timed here can overstate it greatly.
    """
    large = [job for job in jobs if job.shards_left >= _SHARDS_WORTH_MEASURING]
    found = (
        length_warning(job.label, job.advice, _seconds_left(job, stop), workers, time_limit) for job in large
    )
    return [f"by a first, rough estimate, {warning}" for warning in found if warning]


def length_warning(
    label: str, advice: Advice, core_seconds: float, workers: int, time_limit: float | None
) -> str | None:
    """A warning for work that takes years or, if it has a quick remedy, over an hour or its time limit."""
    if core_seconds / workers < (min(_HOUR, time_limit or _HOUR) if advice.is_quick else YEAR):
        return None
    on = "one worker" if workers == 1 else f"{workers:,} workers"
    return f"{label} would take about {spoken(core_seconds / workers)} on {on}. {advice.remedy}"


def _seconds_left(job: Job, stop: Stop) -> float:
    if job.estimated_shard_seconds is None:
        job.estimated_shard_seconds = stop.wait_for(in_background(job.estimate_shard_seconds))
    return job.estimated_shard_seconds * job.shards_left
