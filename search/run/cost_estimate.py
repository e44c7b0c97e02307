"""Estimating how long a family's search will take, by timing short ranges of it."""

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
    """The number of candidates in a family, and the seconds that one core would take to search them.

    A candidate is a matrix, up to the order, scaling and delay of its columns, or in a sample a draw. An
    exploration's candidates are the neighbours that it would try at the measured rate.
    """

    candidates: int
    seconds: float


def estimate(family: Family) -> Estimate:
    """The family's size and cost, from timing ever longer ranges at random places and scaling up.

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
    """The size and cost of an exploration of so many rounds, from timing a small part of one round."""
    from ..exploration.rounds import probe_round

    warm_up(family)
    started = thread_time()
    tried, share = probe_round(space_of(family), wanted_of(family))
    return Estimate(round(rounds * tried / share), rounds * (thread_time() - started) / share)


def _measure(family: Family) -> float:
    """The estimated seconds of the family's whole search, from probes that grow until they can be timed."""
    rng, selection, cost = random.Random(0), Selection(wanted_of(family)), family_cost(family)
    share, probes = Fraction(1, candidate_count(family)), FEWEST_PROBES
    while True:
        spacing = Fraction(1, probes)
        share = min(share, spacing)
        starts = [probe * spacing + Fraction(rng.random()) * (spacing - share) for probe in range(probes)]
        # The first call builds the tables. The second times how long it takes to reach the ranges, which is
        # subtracted because it is negligible in a real shard.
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
    # The first pass also paid for raising the threshold, which a search does once. So a second is timed.
    steady = max(_seconds(family, selection, starts, share) - reaching, working / 10, 0)
    return _scaled(steady, spacing / share) + _analysis_seconds(selection)


def _analysis_seconds(selection: Selection) -> float:
    """The CPU seconds that the full analysis of the selection's codes takes."""
    started = thread_time()
    selection.records()
    return thread_time() - started


def _seconds(family: Family, selection: Selection, starts: list[Fraction], share: Fraction) -> float:
    """The CPU seconds taken to search a `share` of the family from each of the `starts`."""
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
    """The seconds times a factor, which is capped so that the product stays a finite float."""
    return seconds * float(min(factor, Fraction(10**250)))
