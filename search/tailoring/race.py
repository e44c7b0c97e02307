"""A race between finalists: shots go to those that may still win, and are never reported as anyone's rate."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from statistics import geometric_mean

from ...core.decoding.error_rate import ErrorRate
from ...storage.tally import SELECTION
from ..simulation.experiment import Experiment
from ..simulation.simulation_job import ShotLimits

# The failures that each finalist is given in each heat, as far as the heat's time allows.
HEATS = 30, 100, 300, 600
# With fewer failures than this, two rates say less about the codes than their scores do.
_FEWEST_ERRORS = 20
# Among good codes the score tells the ratio of two rates to about 15%, as so many failures would.
_SCORE_WORTH = 50

# Runs each experiment to its limits, and returns the rates of the series' own seeds.
Measure = Callable[[Sequence[tuple[Experiment, ShotLimits]]], list[ErrorRate]]


def race(
    experiments: Sequence[Experiment], scores: Sequence[float], seconds: float, measure: Measure
) -> tuple[list[int], bool]:
    """The places in `experiments`, the winner's first, and whether failures chose among the leaders.

    After each heat, a finalist whose interval lies wholly above another's is dropped. If those that are left
    fail too seldom to compare, they keep the order in which they were given, which is by score. Otherwise
    their failures order them, weighed with their scores.

    Args:
        experiments: The finalists' experiments.
        scores: Their scores for each information qubit, in rising order.
        seconds: The time for all heats, by the experiments' own rough times. No clock is read.
        measure: Runs the experiments of a heat.
    """
    left, dropped = list(range(len(experiments))), list[int]()
    totals: dict[int, ErrorRate] = {}
    for heat, errors in enumerate(HEATS):
        if len(left) < 2:
            break
        entries = [_entry(experiments[i], heat, seconds / len(HEATS) / len(left), errors) for i in left]
        for i, rate in zip(left, measure(entries), strict=True):
            counts = (name for name in ("shots", "errors", "discards") if i in totals)
            totals[i] = replace(
                rate, **{name: getattr(rate, name) + getattr(totals[i], name) for name in counts}
            )
        bar = min(_hazards(totals[i])[2] for i in left)
        losers = [i for i in left if _hazards(totals[i])[1] > bar]
        left, dropped = [i for i in left if i not in losers], dropped + losers
    is_measured = bool(dropped) if len(left) < 2 else all(totals[i].errors >= _FEWEST_ERRORS for i in left)
    if is_measured and len(left) > 1:
        expected = _expected_hazards([totals[i] for i in left], [scores[i] for i in left])
        left = [i for _, i in sorted(zip(expected, left, strict=True))]
    return left + sorted(dropped, key=lambda i: _hazards(totals[i])), is_measured


def shots_in(experiment: Experiment, seconds: float) -> int:
    """About how many shots of an experiment one core decodes in this time. No clock is read."""
    return experiment.shots * math.ceil(seconds / replace(experiment).block_seconds())


def _entry(experiment: Experiment, heat: int, seconds: float, errors: int) -> tuple[Experiment, ShotLimits]:
    """The experiment with a series of its own for one heat, so that a resumed race sees the same counts."""
    limits = ShotLimits(shots_in(experiment, seconds), errors)
    name = SELECTION, f"heat {heat} of {limits.shots} shots"
    return replace(
        experiment, series=replace(experiment.series, settings=(*experiment.series.settings, name))
    ), limits


def _expected_hazards(rates: Sequence[ErrorRate], scores: Sequence[float]) -> list[float]:
    """The mean of each hazard, given its failures and a gamma prior whose mean is in proportion to its score.

    With many failures this is the measured hazard. With few, a lucky code cannot pass one of far lower score.
    """
    hazards = [_hazards(rate)[0] for rate in rates]
    if not all(map(math.isfinite, [*hazards, *scores])):
        return hazards
    scale = geometric_mean(hazards) / geometric_mean(scores)
    return [
        (rate.errors + _SCORE_WORTH) / (rate.errors / hazard + _SCORE_WORTH / (scale * score))
        for rate, hazard, score in zip(rates, hazards, scores, strict=True)
    ]


def _hazards(rate: ErrorRate) -> list[float]:
    """A rate and the two ends of its interval, each as −log(success) for one information qubit."""
    chances = 1 if rate.per_frame is None else rate.per_frame, *rate.interval
    return [-math.log1p(-p) / float(rate.information) if p < 1 else math.inf for p in chances]
