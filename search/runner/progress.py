"""A search's state, as a progress bar needs it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...core.record import Standing
from ..family import Family
from .run_state import Ledger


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


def measure(ledgers: Sequence[Ledger], current: Ledger, workers: int, elapsed: float) -> Progress:
    timed = sum(ledger.shards_timed for ledger in ledgers)
    seconds_left = None
    if timed and workers:
        usual = sum(ledger.seconds_timed for ledger in ledgers) / timed
        work = sum(ledger.shards_left * _shard_seconds(ledger, usual) for ledger in ledgers if ledger.is_open)
        seconds_left = work / workers
    return Progress(
        family=current.family,
        best=current.best,
        shards_done=sum(ledger.run.shards_done for ledger in ledgers),
        shard_count=sum(ledger.run.shard_count for ledger in ledgers),
        workers=workers,
        shards_per_second=timed / elapsed if timed else 0.0,
        seconds_left=seconds_left,
    )


def _shard_seconds(ledger: Ledger, usual: float) -> float:
    """From the best evidence there is: this family's shards, its estimate, or other families' shards."""
    if ledger.shards_timed:
        return ledger.seconds_timed / ledger.shards_timed
    return usual if ledger.estimated_seconds is None else ledger.estimated_seconds / ledger.run.shard_count
