"""Estimating how long a family's search will take, by timing real pieces of it within a budget.

The family is divided into *strata*, at first one for each part. A probe searches a stratum for a moment from
a random place, and its time is scaled up to what is left of the stratum. The stratum that seems to hold the
most work is then halved, and each half is probed. Nothing is searched twice, so a small family is simply
searched to its end.
"""

import random
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress
from time import monotonic, thread_time
from typing import NamedTuple

from ...core.pieces import Piece, gaps
from ..exploration.limits import round_work
from ..family import Family, space_of
from ..jobs.engines.inline import in_background
from ..spaces.space import PrunedSpace
from ..walk.parts import IndexRange
from .probes import CensusProber, Prober
from .run_shard import warm_up
from .sharding import Stretch, candidate_count, family_cost, parts

# A probe takes PROBE_SECONDS, or so many times as long as reaching its place if that is more. A search that
# goes in steps reaches a place for each of them, and so needs the longer time.
PROBE_SECONDS, REACHES, REACHES_IN_STEPS = 0.02, 4, 60
# The share of the probes that go by width and not by the work seen, which may have missed the work or
# the best codes.
BY_WIDTH = 0.6
# The share of a probe's time that goes to the ties that it had put off, and the most times as slow as the
# rest that they are taken to be. Most ties are spared once the threshold has risen.
TIES_SHARE, MOST_TIES = 0.25, 10
# A part's first probe begins at its start, where the best codes lie, so that the thresholds rise early. These
# probes share this much of the budget, and are this many times as urgent as others.
OPENING_SHARE, OPENINGS_FIRST = 0.35, 20
# After fewer seconds of probes the thresholds may be far too low, so the range takes in the rough costs.
SETTLED_SECONDS = 1.5
# A step that cannot be interrupted may overrun the budget by this share of it, and is then abandoned.
GRACE = 0.3
# The factor by which a time that comes from the rough costs alone is taken to be in doubt.
UNTIMED_DOUBT = 1000
# The budget of the estimate that a search makes for itself, to choose an engine and to warn of its length.
QUICK_SECONDS = 0.6


class Estimate(NamedTuple):
    """A family's `candidates`, as `Forecast` counts them, and the `seconds` that one core would take.

    The seconds probably lie between `low` and `high`.
    """

    candidates: int
    seconds: float
    low: float
    high: float


def untimed(family: Family) -> Estimate:
    """The estimate from the rough costs by which shards are cut, for a family that cannot be timed."""
    if family.explore:
        # A unit of a round's work takes about three nanoseconds, and a move about a thousand units.
        work = family.explore * round_work(space_of(family))
        return Estimate(work // 1000, 3e-9 * work, 1e-9 * work, 3e-8 * work)
    seconds = _float(Fraction(family_cost(family), 10**9))
    return Estimate(candidate_count(family), seconds, seconds / UNTIMED_DOUBT, seconds * UNTIMED_DOUBT)


def estimate(family: Family, budget: float) -> Estimate:
    """The best estimate that `budget` seconds of timing give. The family's kernels must be warm."""
    found = [untimed(family)]
    timing = _time_round(family, budget) if family.explore else _Survey(family).estimates(budget)
    if wait([future := in_background(lambda: found.extend(timing))], budget * (1 + GRACE)).done:
        future.result()
    return found[-1]


def shard_seconds(family: Family, shard_count: int) -> float:
    """A quick estimate of the seconds that one of the family's shards, or rounds, takes."""
    if family.explore:
        return untimed(family).seconds / family.explore
    warm_up(family)
    return estimate(family, QUICK_SECONDS).seconds / shard_count


def _time_round(family: Family, budget: float) -> Iterator[Estimate]:
    """An estimate for an exploration in case its first round outlasts the budget, and then one from that."""
    from ..exploration.rounds import explore_round

    prober, rounds, started = Prober(family), family.explore or 0, thread_time()
    yield untimed(family)._replace(
        seconds=2 * budget * rounds, low=budget * rounds / 2, high=10 * budget * rounds
    )
    moves = explore_round(space_of(family), family.seed, 0, prober.selection)
    seconds = rounds * (thread_time() - started) + prober.later_seconds(rounds)
    yield Estimate(rounds * moves, seconds, seconds / 2, seconds * 2)


@dataclass(eq=False)
class _Stratum:
    """The pieces of a part that are still `todo`, and the seconds `left` for them, or None before a probe.

    `expected` is the stratum's share of the seconds that its parent seemed to have left.
    """

    stretch: Stretch
    todo: list[Piece]
    expected: float = 0.0
    left: float | None = None

    def __post_init__(self) -> None:
        self.width = float(sum(piece.width for piece in self.todo))

    def cut(self, share: Fraction) -> tuple[list[Piece], list[Piece]]:
        """What is to do before the place at this share of it, and what is to do after that place."""
        distance = share * sum(piece.width for piece in self.todo)
        for number, (start, stop, _) in enumerate(self.todo):  # noqa: B007 (the last values are used)
            if distance < stop - start:
                break
            distance -= stop - start
        before = [*self.todo[:number], Piece(start, start + distance)] if distance else self.todo[:number]
        return before, [Piece(start + distance, stop), *self.todo[number + 1 :]]


class _Survey:
    """The strata of one family, and what their probes have shown."""

    def __init__(self, family: Family) -> None:
        self._prober = (CensusProber if family.keep == "counts" else Prober)(family)
        self._candidates, self._rng = candidate_count(family), random.Random(0)
        has_steps = family.keep == "counts" or not isinstance(space_of(family), PrunedSpace)
        self._reaches = REACHES_IN_STEPS if has_steps else REACHES
        stretches = [Stretch([IndexRange(part, Fraction(0), Fraction(1))]) for part in parts(family)]
        self._strata = [_Stratum(stretch, [Piece()]) for stretch in stretches]
        self._costs = {stretch: _float(stretch.cost / 10**9) for stretch in stretches}
        # The seconds that each part last needed before its probe could start, as for building its tables. A
        # part that cannot be probed has no entry.
        can_probe = map(space_of(family).can_probe, parts(family))
        self._setups = dict.fromkeys(compress(stretches, can_probe), 0.0)
        self._current: Stretch | None = None
        self._timed_cost = self._spent = 0.0

    def estimates(self, budget: float) -> Iterator[Estimate]:
        """Ever better estimates, until the budget is spent or the whole family has been searched."""
        end, due, totals, is_early = monotonic() + budget, 0.0, [], True
        while self._open() and monotonic() < end:
            self._refine(max(self._open(), key=self._urgency()), end)
            totals.append(self._spent + sum(stratum.left or 0 for stratum in self._strata) + self._untimed())
            if is_early and self._spent and end - monotonic() < budget * (1 - OPENING_SHARE):
                self._prober.shorten_tops(self._spent, totals[-1] / self._spent)
                is_early = False
            # The next probe may never end, so an estimate is kept ready.
            if self._spent > due or not self._open() or monotonic() >= end:
                due = 4 * self._spent
                yield self._estimate(totals[len(totals) * 3 // 4 :])

    def _open(self) -> list[_Stratum]:
        """The strata that can be probed."""
        return [stratum for stratum in self._strata if stratum.stretch in self._setups]

    def _estimate(self, totals: list[float]) -> Estimate:
        """The estimate from the latest totals. Its range takes in most, and grows with the scaling."""
        ordered, untimed = sorted(totals) if self._strata else totals[-1:], self._untimed()
        low, middle, high = (ordered[int(share * (len(ordered) - 0.5))] for share in (0.1, 0.45, 0.8))
        scale = max(middle / self._spent, 1) if self._spent else 1
        later, doubt = self._prober.later_seconds(scale), 2 * scale**0.1
        low, high = min(low, totals[-1] - untimed), high + untimed * UNTIMED_DOUBT**0.5
        if self._strata and self._spent < SETTLED_SECONDS:
            low, high = min(low, rough := sum(self._costs.values())), max(high, rough)
        return Estimate(self._candidates, middle + later, (low + later) / doubt, (high + later) * doubt)

    def _untimed(self) -> float:
        """The seconds of the parts with no probe yet, if their rough costs are as far out as the rest."""
        timed = self._spent + sum(stratum.left or 0 for stratum in self._strata)
        cost = sum(self._costs[stratum.stretch] for stratum in self._strata if stratum.left is None)
        return cost / self._timed_cost * timed if self._timed_cost else cost

    def _urgency(self) -> Callable[[_Stratum], float]:
        """A function that gives the worth of probing a stratum, for the time that it would take."""
        seconds = sum(stratum.left or 0 for stratum in self._strata) or 1
        width, cost = sum(stratum.width for stratum in self._strata) or 1, sum(self._costs.values())

        def urgency(stratum: _Stratum) -> float:
            if stratum.left is None:
                return (self._costs[stratum.stretch] / cost + 1 / len(self._costs)) * OPENINGS_FIRST
            # A probe that was quick by chance must not spare its stratum the next one.
            work = max(stratum.left, stratum.expected) / seconds
            setup = 0 if stratum.stretch is self._current else self._setups[stratum.stretch]
            return ((1 - BY_WIDTH) * work + BY_WIDTH * stratum.width / width) / (1 + setup / PROBE_SECONDS)

        return urgency

    def _refine(self, stratum: _Stratum, end: float) -> None:
        """Probe a stratum for the first time, or else halve it and probe each half."""
        self._strata.remove(stratum)
        if stratum.left is None:
            self._timed_cost += (cost := self._costs[stratum.stretch])
            share = (cost / sum(self._costs.values()) + 1 / len(self._costs)) / 2
            probed = [self._probe(stratum, end, OPENING_SHARE * share * (end - monotonic()))]
        else:
            halves = (
                _Stratum(stratum.stretch, todo, stratum.left / 2) for todo in stratum.cut(Fraction(1, 2))
            )
            probed = [self._probe(half, end) for half in halves]
        self._strata += filter(None, probed)

    def _probe(self, stratum: _Stratum, end: float, opening: float = 0) -> _Stratum | None:
        """What is left of a stratum after a probe, which goes round it from a random place.

        An `opening` probe takes so many seconds, and begins at the stratum's start.
        """
        stretch, prober = stratum.stretch, self._prober
        before, after = stratum.cut(Fraction(self._rng.getrandbits(30), 2**30) * (not opening))
        # A probe with no time builds any tables, and a second one shows how long it takes to reach the place.
        reach = setup = prober.probe(stretch, after, 0).seconds
        if setup > PROBE_SECONDS / REACHES:
            reach = min(setup, prober.probe(stretch, after, 0).seconds)
        if stretch is not self._current:
            self._current, self._setups[stretch] = stretch, setup - reach
        seconds = max(min(self._reaches * reach, (end - monotonic()) / 2), REACHES * reach)
        probe = prober.probe(stretch, after + before, max(seconds, opening, PROBE_SECONDS))
        working = max(probe.seconds - reach, probe.seconds / 2)
        self._spent += working
        if not (todo := [gap for piece in stratum.todo for gap in gaps(piece, probe.done)]):
            return None
        done, rest = (sum(piece.width for piece in pieces) for pieces in (probe.done, todo))
        scale = _float(rest / probe.looked) * (
            1 + TIES_SHARE * (min(_float(probe.looked / done), MOST_TIES) - 1)
        )
        return _Stratum(stretch, todo, stratum.expected, working * scale)


def _float(number: Fraction) -> float:
    """The number, capped so that sums and products of a few such stay finite."""
    return float(min(number, Fraction(10**250)))
