"""The size of a family, and what its search will cost."""

from dataclasses import dataclass

from ...core.errors import InputError
from ..family import Family, space_of


@dataclass(frozen=True)
class Forecast:
    """A family's size and measured cost. One that is past the search's limits has a `refusal`, and no shards.

    Of those, only a GF(4) family that is not explored still has `candidates` and `core_seconds`.
    """

    family: Family
    candidates: int | None
    core_seconds: float | None
    shard_count: int | None
    refusal: str | None = None


def forecast(family: Family) -> Forecast:
    """What `eaqcc search --dry-run` prints. Measuring takes up to about a second.

    Args:
        family: The family to size and time.
    """
    from .cost_estimate import estimate
    from .sharding import shard_count

    count = refusal = None
    try:
        count = shard_count(family)
    except InputError as error:
        refusal = str(error)
    if refusal and (family.explore or not space_of(family).can_size_past_limits):
        return Forecast(family, None, None, None, refusal)
    size = estimate(family)
    return Forecast(family, size.candidates, size.seconds, count, refusal)
