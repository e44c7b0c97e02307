"""What a search will cost: whether it is worth starting Ray for, and whether it will ever end."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...core.errors import InputError
from ..config.durations import YEAR, spoken
from ..engines.inline import in_background
from ..family import Family
from .run_state import Ledger
from .stopping import Stop

# From starting Ray to workers that have loaded their kernels.
RAY_START_SECONDS = 8.0

# A family with fewer shards to go ends within days, so it is not worth a second's measurement.
_SHARDS_WORTH_MEASURING = 1000


@dataclass(frozen=True)
class Forecast:
    """A family's size and measured cost. One that is too large to cut into shards has a `refusal` instead."""

    family: Family
    candidates: int
    core_seconds: float
    shard_count: int | None
    refusal: str | None = None


def forecast(family: Family) -> Forecast:
    """What `eaqcc search --dry-run` prints. Measuring takes up to about a second."""
    from ..enumeration.run_shard import estimate, shard_count

    size = estimate(family)
    try:
        return Forecast(family, size.candidates, size.seconds, shard_count(family))
    except InputError as error:
        return Forecast(family, size.candidates, size.seconds, None, str(error))


def is_worth_ray(ledgers: Sequence[Ledger], workers: int, stop: Stop) -> bool:
    """Whether the workers would win back Ray's start-up. It measures no more families than it must."""
    if workers == 1 or sum(ledger.shards_left for ledger in ledgers) == 1:
        return False
    seconds = 0.0
    for ledger in sorted(ledgers, key=lambda ledger: -ledger.shards_left):
        seconds += _seconds_left(ledger, stop)
        if seconds - seconds / workers > RAY_START_SECONDS:
            return True
    return False


def years_warnings(ledgers: Sequence[Ledger], workers: int, stop: Stop) -> list[str]:
    large = [ledger for ledger in ledgers if ledger.shards_left >= _SHARDS_WORTH_MEASURING]
    found = (years_warning(ledger.family, _seconds_left(ledger, stop), workers) for ledger in large)
    return [warning for warning in found if warning]


def years_warning(family: Family, core_seconds: float, workers: int) -> str | None:
    if core_seconds / workers < YEAR:
        return None
    remedy = (
        "Lower `sample`." if family.sample else "Set `sample` (--sample 1000000) to draw from it at random."
    )
    on = "one worker" if workers == 1 else f"{workers:,} workers"
    return f"{family.label} would take about {spoken(core_seconds / workers)} on {on}. {remedy}"


def _seconds_left(ledger: Ledger, stop: Stop) -> float:
    from ..enumeration.run_shard import estimate

    if ledger.estimated_seconds is None:
        ledger.estimated_seconds = stop.wait_for(in_background(lambda: estimate(ledger.family))).seconds
    return ledger.estimated_seconds * ledger.shards_left / ledger.run.shard_count
