"""The size of a family, and an estimate of what its search will cost."""

from collections.abc import Sequence
from dataclasses import dataclass
from time import monotonic

from ...core.errors import InputError
from ..blocks.block_search import BlockSearch
from ..family import Family, space_of

# The seconds of timing for all the families of one forecast, and the fewest that are of use to one family.
BUDGET_SECONDS, FEWEST_SECONDS = 8.0, 0.5


@dataclass(frozen=True)
class Forecast:
    """The size of a family, and an estimate of what its search will cost. `forecast` makes one.

    A family that is past the search's limits has a `refusal` and no `shard_count`. Its `candidates` and
    `core_seconds` are then None too, unless it is a GF(4) family that is not explored.

    Attributes:
        family: The family that was sized.
        candidates: The matrices that an exhaustive search would go through if it pruned none. For a sample
            they are its draws, and for an exploration the moves that it would make. Block codes have None.
        core_seconds: The seconds that one core would probably take.
        shard_count: The number of shards that the search is cut into.
        refusal: The message with which `search` would refuse the family, or None if it can be searched.
        core_seconds_range: The least and the most seconds that are likely. The range is wide where the timing
            was unsteady, and spans six orders of magnitude for a family that could not be timed at all.

    >>> found = forecast(Family(n=3, generators=2, degree=900))
    >>> found.shard_count, found.refusal
    (None, 'additive n=3 generators=2 degree≤900 is too large to search in full: ...')
    """

    family: Family
    candidates: int | None
    core_seconds: float | None
    shard_count: int | None
    refusal: str | None = None
    core_seconds_range: tuple[float, float] | None = None


def forecast(family: Family) -> Forecast:
    """The size of a family and the estimated cost of its search, as `eaqcc search --dry-run` prints them.

    The cost is found by timing real pieces of the search, for up to about eight seconds. Nothing is
    stored. A family that is too large to search raises no error, but gets a `refusal` in its forecast.

    Args:
        family: The family to size and time.

    >>> found = forecast(Family(n=3, k=2, degree=1))
    >>> found.candidates, found.shard_count, found.core_seconds < 60
    (21, 1, True)
    """
    return forecasts([family])[0]


def forecasts(families: Sequence[Family], budget: float | None = None) -> list[Forecast]:
    """The forecast of each family. They share one budget, which among many times only the costliest."""
    from ..walk.column_space import forget_spaces
    from .cost_estimate import estimate, untimed
    from .run_shard import warm_up
    from .sharding import shard_count

    counts, refusals, started = {}, {}, monotonic()
    for family in (family for family in families if not family.blocks):
        try:
            counts[family] = shard_count(family)
        except InputError as error:
            refusals[family] = str(error)
    sizable = [each for each in refusals if not each.explore and space_of(each).can_size_past_limits]
    sizes = {family: untimed(family) for family in [*counts, *sizable]}
    left = max((budget or BUDGET_SECONDS) - (monotonic() - started), FEWEST_SECONDS)
    costliest = sorted(counts, key=lambda family: -sizes[family].seconds)[: int(left / FEWEST_SECONDS)]
    # The quickest go first, and leave what they do not need to the others.
    while costliest and left > 0:
        warm_up(family := costliest.pop())
        forget_spaces()
        started = monotonic()
        sizes[family] = estimate(family, left / (len(costliest) + 1))
        left -= monotonic() - started

    def of(family: Family) -> Forecast:
        if family.blocks and family.explore:
            seconds = family.explore * BlockSearch(family).round_seconds
            return Forecast(family, None, seconds, family.explore, None, (seconds / 3, seconds * 3))
        if not (size := sizes.get(family)):
            return Forecast(family, None, None, None, refusals[family])
        count, refusal = counts.get(family), refusals.get(family)
        return Forecast(family, size.candidates, size.seconds, count, refusal, (size.low, size.high))

    return list(map(of, families))
