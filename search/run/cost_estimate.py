"""How long a family will take, measured on short ranges of it."""

import random
from collections import deque
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from time import thread_time

from ..family import Family, draws_of, is_exhaustive, space_of, wanted_of
from ..selection.selection import Selection
from .run_shard import warm_up
from .sharding import candidate_count, family_cost, index_ranges

ENOUGH_SECONDS = 0.1
FEWEST_PROBES, MOST_PROBES = 16, 144
SHORT_PROBE_COST = 10**4


@dataclass(frozen=True)
class Estimate:
    """A family's matrices (up to the order, scaling and delay of columns) or draws, and one core's time.

    An exploration's candidates are the neighbours that it tries, at the rate that was measured.
    """

    candidates: int
    seconds: float


def estimate(family: Family) -> Estimate:
    """Time ever longer ranges at random places, and scale the longest up to the whole family.

    A huge family is timed at a lower degree and scaled by the plan's costs. Either way the threshold is
    lower than in the real search and the ranges are few, so the result gives the order of magnitude.
    """
    if family.explore:
        return _estimate_rounds(family, family.explore)
    measured = family
    while is_exhaustive(family) and (smaller := space_of(measured).quicker_to_time(family_cost(measured))):
        measured = replace(measured, **asdict(smaller))
    warm_up(measured)
    seconds = _scaled(_measure(measured), Fraction(family_cost(family), family_cost(measured)))
    return Estimate(candidate_count(family), seconds)


def _estimate_rounds(family: Family, rounds: int) -> Estimate:
    from ..exploration.rounds import probe_round

    warm_up(family)
    started = thread_time()
    tried, share = probe_round(space_of(family), wanted_of(family))
    return Estimate(round(rounds * tried / share), rounds * (thread_time() - started) / share)


def _measure(family: Family) -> float:
    rng, selection, cost = random.Random(0), Selection(wanted_of(family)), family_cost(family)
    share, probes = Fraction(1, candidate_count(family)), FEWEST_PROBES
    while True:
        spacing = Fraction(1, probes)
        share = min(share, spacing)
        starts = [probe * spacing + Fraction(rng.random()) * (spacing - share) for probe in range(probes)]
        # Tables are built once, and a real range is so long that the cost of reaching it does not count.
        _seconds(family, selection, starts, share / 10**6)
        reaching = _seconds(family, selection, starts, share / 10**6)
        if family.keep == "all":
            selection = Selection(wanted_of(family))
            working = _seconds(family, selection, starts, share) + _analysis_seconds(selection) - reaching
        else:
            working = _seconds(family, selection, starts, share) - reaching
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
        studying = space_of(family).counting_cost(selection.wanted, draws_of(family))
        in_python = _scaled(1e-9, Fraction(studying)) * (family.keep == "counts")
        return _scaled(max(working, 0), spacing / share) + in_python
    # Raising the threshold is paid for once, too. A second pass times the search after that.
    steady = max(_seconds(family, selection, starts, share) - reaching, working / 10, 0)
    return _scaled(steady, spacing / share) + _analysis_seconds(selection)


def _analysis_seconds(selection: Selection) -> float:
    started = thread_time()
    selection.records()
    return thread_time() - started


def _seconds(family: Family, selection: Selection, starts: list[Fraction], share: Fraction) -> float:
    space, started = space_of(family), thread_time()
    for start in starts:
        work = index_ranges(family, start, start + share)
        if family.keep == "counts":
            # A short range meets a new Ω in nearly every code, so that cost cannot be scaled up from it.
            deque((batch for each in work for batch in space.batches(each, selection.wanted)), maxlen=0)
        else:
            space.search(work, selection)
    return thread_time() - started


def _scaled(seconds: float, factor: Fraction) -> float:
    return seconds * float(min(factor, Fraction(10**250)))
