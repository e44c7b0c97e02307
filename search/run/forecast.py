"""The size of a family, and an estimate of what its search will cost."""

from dataclasses import dataclass

from ...core.errors import InputError
from ..blocks.block_search import BlockSearch
from ..family import Family, space_of


@dataclass(frozen=True)
class Forecast:
    """The size of a family, and an estimate of what its search will cost. `forecast` makes one.

    A family that is past the search's limits has a `refusal` and no `shard_count`. Its `candidates` and
    `core_seconds` are then None too, unless it is a GF(4) family that is not explored.

    Attributes:
        family: The family that was sized.
        candidates: The matrices that an exhaustive search would go through if it pruned none. For a sample
            they are its draws, and for an exploration the moves that it would make. Block codes have None.
        core_seconds: The seconds that one core would take. This is right only in its order of magnitude.
        shard_count: The number of shards that the search is cut into.
        refusal: The message with which `search` would refuse the family, or None if it can be searched.

    >>> found = forecast(Family(n=3, generators=2, degree=900))
    >>> found.shard_count, found.refusal
    (None, 'additive n=3 generators=2 degree≤900 is too large to search in full: ...')
    """

    family: Family
    candidates: int | None
    core_seconds: float | None
    shard_count: int | None
    refusal: str | None = None


def forecast(family: Family) -> Forecast:
    """The size of a family and the estimated cost of its search, as `eaqcc search --dry-run` prints them.

    The cost is found by timing short ranges of the search, which takes up to about a second. Nothing is
    stored. A family that is too large to search raises no error, but gets a `refusal` in its forecast.

    Args:
        family: The family to size and time.

    >>> found = forecast(Family(n=3, k=2, degree=1))
    >>> found.candidates, found.shard_count, found.core_seconds < 60
    (21, 1, True)
    """
    from .cost_estimate import estimate
    from .sharding import shard_count

    if family.blocks and family.explore:
        return Forecast(family, None, family.explore * BlockSearch(family).round_seconds, family.explore)
    count = refusal = None
    try:
        count = shard_count(family)
    except InputError as error:
        refusal = str(error)
    if refusal and (family.explore or not space_of(family).can_size_past_limits):
        return Forecast(family, None, None, None, refusal)
    size = estimate(family)
    return Forecast(family, size.candidates, size.seconds, count, refusal)
