"""The state of a long piece of work, as a user's `progress` function gets it."""

from collections.abc import Callable
from dataclasses import dataclass

from ..core.record import Rank, Standing
from .family import Family
from .jobs.pace import Pace


@dataclass(frozen=True, kw_only=True)
class Progress(Pace):
    """The state of a search or a simulation, as a progress bar needs it.

    Attributes:
        shards_done: The shards that are saved, counting those from before a resume.
        shard_count: All the shards. In a simulation that stops at a number of errors, it is a forecast.
        workers: How many shards can run at this moment.
        shards_per_second: The speed since this call began.
        seconds_left: A forecast of the time to go, or None until a shard has been timed.
        label: The name of the family or the point that is being worked on.
        partial_shards: How many shards' worth is saved of the shards that are only partly done.
        family: In a search, the family that is being worked on.
        best: In a search, the standing of that family's best code so far.
        rank: The ranking by which that code is the best.

    >>> from eaqcc.search import search
    >>> seen = []
    >>> runs = search(Family(n=3, k=2, degree=2), "progress.db", engine="inline", progress=seen.append)
    >>> seen[-1].shards_done == seen[-1].shard_count, seen[-1].best.distance
    (True, 4)
    """

    family: Family | None = None
    best: Standing | None = None
    rank: Rank = "free_distance"


def telling(progress: Callable[[Progress], object] | None) -> Callable[[Pace, object], object]:
    """The runner's `report` for jobs with no family, which calls a user's `progress` if there is one."""
    return lambda pace, _: progress and progress(Progress(**vars(pace)))
