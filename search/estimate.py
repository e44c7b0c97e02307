"""How long a family will take, measured on short stretches of it."""

import random
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from time import thread_time

from .family import Family
from .plan import candidate_count, fits_tables, parts, stretches
from .selection import Selection
from .sweep import sweep, warm_up

BUDGET_SECONDS = 0.25
PROBES = 16
# The first probes are this short, in the plan's nanoseconds.
FIRST_PROBE_COST = 10**5


@dataclass(frozen=True)
class Estimate:
    """A family's matrices (up to the order, scaling and delay of columns) or draws, and one core's time."""

    candidates: int
    seconds: float


def estimate(family: Family) -> Estimate:
    """Time ever longer stretches at random places, and scale the longest up to the whole family.

    The bar is lower in a short trial than in the real search, so this errs on the long side.
    """
    measured = family
    while not fits_tables(measured):
        measured = replace(measured, degree=(measured.degree or 0) - 1)
    warm_up(measured)
    return Estimate(
        candidate_count(family), _scaled(_measure(measured), Fraction(_cost(family), _cost(measured)))
    )


def _measure(family: Family) -> float:
    rng, selection, total = random.Random(0), Selection(family), _cost(family)
    for round_number in count():
        share = min(Fraction(FIRST_PROBE_COST * 3**round_number, total), Fraction(1, PROBES))
        starts = [
            (probe + Fraction(rng.random())) * (Fraction(1, PROBES) - share) + probe * share
            for probe in range(PROBES)
        ]
        # Reaching a place in the walk has a cost of its own, which a long stretch pays only once.
        _seconds(selection, starts, share / 10**6)
        reaching = _seconds(selection, starts, share / 10**6)
        if family.keep == "all":
            selection = Selection(family)
        working = _seconds(selection, starts, share) - reaching
        if working > max(BUDGET_SECONDS / 3, reaching) or share == Fraction(1, PROBES):
            break
    started = thread_time()
    selection.records()
    analysing = thread_time() - started
    if family.keep == "all":
        return _scaled(max(working, 0) + analysing, 1 / (share * PROBES))
    return _scaled(max(working, 0), 1 / (share * PROBES)) + analysing


def _seconds(selection: Selection, starts: list[Fraction], share: Fraction) -> float:
    started = thread_time()
    for start in starts:
        sweep(stretches(selection.family, start, start + share), selection)
    return thread_time() - started


def _cost(family: Family) -> int:
    return sum(part.cost for part in parts(family))


def _scaled(seconds: float, factor: Fraction) -> float:
    return seconds * float(min(factor, 10**250))
