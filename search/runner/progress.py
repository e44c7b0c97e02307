"""A search's state, as a progress bar needs it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...core.record import Standing
from ..family import Family
from .run_state import RunState


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The counts cover all families, and work from before a resume. `best` is that of `family`."""

    family: Family
    best: Standing | None
    shards_done: int
    shard_count: int
    workers: int
    shards_per_second: float
    seconds_left: float | None


def measure(states: Sequence[RunState], current: RunState, workers: int, elapsed: float) -> Progress:
    timed = sum(state.shards_timed for state in states)
    seconds_left = None
    if timed and workers:
        usual = sum(state.seconds_timed for state in states) / timed
        work = sum(state.shards_left * _shard_seconds(state, usual) for state in states if state.is_open)
        seconds_left = work / workers
    return Progress(
        family=current.family,
        best=current.best,
        shards_done=sum(state.run.shards_done for state in states),
        shard_count=sum(state.run.shard_count for state in states),
        workers=workers,
        shards_per_second=timed / elapsed if timed else 0.0,
        seconds_left=seconds_left,
    )


def _shard_seconds(state: RunState, usual: float) -> float:
    """From the best evidence there is: this family's shards, its estimate, or other families' shards."""
    if state.shards_timed:
        return state.seconds_timed / state.shards_timed
    return usual if state.estimated_seconds is None else state.estimated_seconds / state.run.shard_count
