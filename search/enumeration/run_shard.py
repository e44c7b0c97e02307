"""The work of one shard, the same on a Ray worker and inline."""

from collections.abc import Sequence

from ...core.record import Record, Standing
from ..family import Family
from .cost_estimate import Estimate, estimate
from .selection import Selection
from .sharding import SHARD_LAYOUT, shard_count, shard_stretches
from .sweep import sweep, warm_up

__all__ = ["SHARD_LAYOUT", "Estimate", "estimate", "run_shard", "shard_count", "warm_up"]


def run_shard(family: Family, index: int, leaders: Sequence[Standing] = ()) -> tuple[Record, ...]:
    """The records of a shard's codes: all for a census, or else those that enter the top.

    `leaders` must be safely stored, for the shard drops what they beat. Which of them it is told of depends
    on timing, but a code of the final top is beaten by too few to be dropped.
    """
    selection = Selection(family, leaders)
    sweep(shard_stretches(family, index), selection)
    return selection.records()
