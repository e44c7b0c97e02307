"""What a search will cost: whether it is worth starting Ray for, and whether it will ever end."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...core.errors import InputError
from ..config.durations import YEAR, spoken
from ..engines.inline import in_background
from ..family import Family
from .run_state import RunState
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
    from ..enumeration.cost_estimate import estimate
    from ..enumeration.sharding import shard_count

    size = estimate(family)
    try:
        return Forecast(family, size.candidates, size.seconds, shard_count(family))
    except InputError as error:
        return Forecast(family, size.candidates, size.seconds, None, str(error))


def is_worth_ray(states: Sequence[RunState], workers: int, stop: Stop) -> bool:
    """Whether the workers would win back Ray's start-up. It measures no more families than it must."""
    if workers == 1 or sum(state.shards_left for state in states) == 1:
        return False
    seconds = 0.0
    for state in sorted(states, key=lambda state: -state.shards_left):
        seconds += _seconds_left(state, stop)
        if seconds - seconds / workers > RAY_START_SECONDS:
            return True
    return False


def years_warnings(states: Sequence[RunState], workers: int, stop: Stop) -> list[str]:
    large = [state for state in states if state.shards_left >= _SHARDS_WORTH_MEASURING]
    found = (years_warning(state.family, _seconds_left(state, stop), workers) for state in large)
    return [warning for warning in found if warning]


def years_warning(family: Family, core_seconds: float, workers: int) -> str | None:
    if core_seconds / workers < YEAR:
        return None
    remedy = (
        "Lower `sample`." if family.sample else "Set `sample` (--sample 1000000) to draw from it at random."
    )
    on = "one worker" if workers == 1 else f"{workers:,} workers"
    return f"{family.label} would take about {spoken(core_seconds / workers)} on {on}. {remedy}"


def _seconds_left(state: RunState, stop: Stop) -> float:
    from ..enumeration.cost_estimate import estimate

    if state.estimated_seconds is None:
        state.estimated_seconds = stop.wait_for(in_background(lambda: estimate(state.family))).seconds
    return state.estimated_seconds * state.shards_left / state.run.shard_count
