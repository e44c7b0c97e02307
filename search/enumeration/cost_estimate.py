"""How long a family will take, measured on short ranges of it."""

import random
from collections import deque
from dataclasses import dataclass, replace
from fractions import Fraction
from time import thread_time

from ..family import Family
from .batches import batches
from .run_shard import search_ranges, warm_up
from .selection import Selection
from .sharding import candidate_count, counting_cost_in_python, family_cost, index_ranges, table_symbols

ENOUGH_SECONDS = 0.1
FEWEST_PROBES, MOST_PROBES = 16, 144
# The largest family that is timed at its own degree, in column length and in the plan's nanoseconds.
PROBED_SYMBOLS, PROBED_COST = 9, 2 * 10**12
SHORT_PROBE_COST = 10**4


@dataclass(frozen=True)
class Estimate:
    """A family's matrices (up to the order, scaling and delay of columns) or draws, and one core's time."""

    candidates: int
    seconds: float


def estimate(family: Family) -> Estimate:
    """Time ever longer ranges at random places, and scale the longest up to the whole family.

    A huge family is timed at a lower degree and scaled by the plan's costs. Either way the threshold is
    lower than in the real search and the ranges are few, so the result gives the order of magnitude.
    """
    measured = family
    while _is_slow_to_probe(measured):
        measured = replace(measured, degree=(measured.degree or 0) - 1)
    warm_up(measured)
    seconds = _scaled(_measure(measured), Fraction(family_cost(family), family_cost(measured)))
    return Estimate(candidate_count(family), seconds)


def _is_slow_to_probe(family: Family) -> bool:
    """Reaching a place in the order takes a test of every column at every depth."""
    symbols = table_symbols(family)
    return bool(symbols and family.degree) and (symbols > PROBED_SYMBOLS or family_cost(family) > PROBED_COST)


def _measure(family: Family) -> float:
    rng, selection, cost = random.Random(0), Selection(family), family_cost(family)
    share, probes = Fraction(1, candidate_count(family)), FEWEST_PROBES
    while True:
        spacing = Fraction(1, probes)
        share = min(share, spacing)
        starts = [probe * spacing + Fraction(rng.random()) * (spacing - share) for probe in range(probes)]
        # Tables are built once, and a real range is so long that the cost of reaching it does not count.
        _seconds(selection, starts, share / 10**6)
        reaching = _seconds(selection, starts, share / 10**6)
        if family.keep == "all":
            selection = Selection(family)
            working = _seconds(selection, starts, share) + _analysis_seconds(selection) - reaching
        else:
            working = _seconds(selection, starts, share) - reaching
        if working > max(ENOUGH_SECONDS, reaching) or share == spacing:
            break
        # Work is very uneven, so more places tell more than longer ranges, while they are cheap to reach.
        if share * cost < SHORT_PROBE_COST and working < ENOUGH_SECONDS / 30:
            share *= 30
        elif probes < MOST_PROBES and reaching < ENOUGH_SECONDS / 4 and share < spacing / 50:
            probes *= 3
        else:
            share *= 3
    if family.keep != "best":
        in_python = _scaled(1e-9, Fraction(counting_cost_in_python(family))) * (family.keep == "counts")
        return _scaled(max(working, 0), spacing / share) + in_python
    # Raising the threshold is paid for once, too. A second pass times the search after that.
    steady = max(_seconds(selection, starts, share) - reaching, working / 10, 0)
    return _scaled(steady, spacing / share) + _analysis_seconds(selection)


def _analysis_seconds(selection: Selection) -> float:
    started = thread_time()
    selection.records()
    return thread_time() - started


def _seconds(selection: Selection, starts: list[Fraction], share: Fraction) -> float:
    started = thread_time()
    for start in starts:
        work = index_ranges(selection.family, start, start + share)
        if selection.family.keep == "counts":
            # A short range meets a new Ω in nearly every code, so that cost cannot be scaled up from it.
            deque((batch for each in work for batch in batches(selection.family, each)), maxlen=0)
        else:
            search_ranges(work, selection)
    return thread_time() - started


def _scaled(seconds: float, factor: Fraction) -> float:
    return seconds * float(min(factor, Fraction(10**250)))
