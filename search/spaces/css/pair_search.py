"""The search of one index range of a CSS space: it walks through X halves, and pairs each with Z halves."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import ceil, floor, log2
from time import perf_counter
from weakref import proxy

import numpy as np

from ....core.code import code_id, read_frames
from ....core.kernels.words import Ints
from ....core.record import Standing
from ...selection.selection import Selection
from ...walk.clock import Clock
from ...walk.kernels.workspace import UNKNOWN, Goal
from ...walk.parts import IndexRange
from ...walk.threshold_search import ThresholdSearch
from .halves import Halves
from .partner import Partner
from .rules import CssRules

# The work goes in steps of a *stride* of X halves, and can be cut between any two steps. One half may have
# hours of pairs, so the stride starts as a small share of a half. It grows while steps take under
# STEP_SECONDS, but past FEWEST_HALVES only while the goal stands, so that few halves go stale.
FIRST_STRIDE, FEWEST_HALVES, MOST_HALVES = Fraction(1, 2**12), 4, 1024
STEP_SECONDS = 0.05
# A stride of 1 in a sample is this many draws.
DRAWS_PER_STRIDE = 256

# An array of pairs, with the number of their partner.
_Pairs = tuple[int, Ints]
_NO_PAIRS: _Pairs = 0, np.empty(0, np.int64)


class PairSearch(ThresholdSearch):
    """The branch and bound through the pairs of halves in one index range.

    It describes a code that it finds by n packed columns of both halves, and then the number of its
    `Partner`.
    """

    def __init__(self, n: int, index_range: IndexRange, selection: Selection, rules: CssRules) -> None:
        pairing, self.draws = index_range.part.name, index_range.part.draws
        generators = len(pairing.walked) + len(pairing.partners[0])
        super().__init__(
            index_range,
            selection,
            rank=2 * pairing.ebits,
            full_rank=generators,
            floor=1,
            scalars=1,
            width=n + 1,
        )
        self.n, self.is_solved = n, pairing.is_solved and rules.solve
        self.walked = Halves(n, pairing.walked, rules.walk)
        # A search holds large arrays, so it must be in no cycle of references: those are rarely collected.
        search = proxy(self)
        self.partners = [
            Partner(self.walked, profile, rules, lambda: search.goal) for profile in pairing.partners
        ]
        self.goal = self._goal(self._thresholds())

    def run(self, start: Fraction, clock: Clock, *, may_put_off: bool) -> None:
        self._stride, self._pending = FIRST_STRIDE, _NO_PAIRS
        self._pairs = self._drawn() if self.draws else self._every_pair(clock.alarm)
        try:
            super().run(start, clock, may_put_off=may_put_off)
        finally:
            del self._pairs  # An unfinished generator refers back to the search, which makes a cycle.

    def _advance(self, goal: Goal, found: Ints, alarm: Ints) -> int:
        self.goal, filled = goal, 0
        while filled < len(found):
            number, pairs = self._pending
            if len(pairs):
                used, more = self.partners[number].measure(pairs, found[filled:])
                found[filled : filled + more, -1] = number
                self._pending, filled = (number, pairs[used:]), filled + more
            elif following := next(self._pairs, None):
                self._pending = following
            else:
                self.reached = self.stop
                break
            if alarm[0]:
                break
        return filled

    def _every_pair(self, alarm: Ints) -> Iterator[_Pairs]:
        """The arrays of pairs from `reached` on. It moves `reached` when asked for more after a step."""
        # A listed partner has the lower degree, so its list is the quicker way to find that there is no pair.
        if not (self.is_solved or any(partner.has_halves() for partner in self.partners)):
            return
        space = self.walked.space
        place, end = (self.index_range.place_at(share, space.ends[-1]) for share in (self.reached, self.stop))
        while place < end:
            takes_whole = self._stride >= 1 and place == int(place) < int(end)
            batch, last = (int(self._stride), int(end)) if takes_whole else (1, ceil(end))
            cursor, goal = space.matrix_at(int(place)), self.partners[0].first_goal
            firsts = self.walked.delayed(self.walked.walk(cursor, space.matrix_at(last), goal, batch, alarm))
            after = min(space.place_of(cursor), last)
            # The halves share the place before `after`, so the steps can be measured off on it.
            place = max(place, Fraction(after - 1))
            while place < (limit := min(Fraction(after), end)):
                goes_on = self._stride if len(firsts) and not takes_whole else 1
                following = min(place + goes_on, limit)
                yield from self._step(self._paired(firsts, place - after + 1, following - after + 1))
                self.reached = self.index_range.share_at(place := following, space.ends[-1])
                yield _NO_PAIRS

    def _paired(self, firsts: Ints, start: Fraction, stop: Fraction) -> Iterator[_Pairs]:
        """The arrays of pairs of these X halves, between two shares of their work with all the partners."""
        for number, partner in enumerate(self.partners):
            shares = (end * len(self.partners) - number for end in (start, stop))
            ends = (min(max(share, Fraction(0)), Fraction(1)) for share in shares)
            yield from ((number, pairs) for pairs in partner.pairs(firsts, self.is_solved, *ends))

    def _drawn(self) -> Iterator[_Pairs]:
        """The arrays of random pairs from `reached` on, as `_every_pair` gives those of a walk."""
        place, end = (int(self.index_range.place_at(share, 0)) for share in (self.reached, self.stop))
        cursor, partner = np.array([place]), self.partners[0]
        while self.draws and cursor[0] < end:
            stop = min(end, int(cursor[0]) + ceil(self._stride * DRAWS_PER_STRIDE))
            yield from self._step([(0, partner.drawn(self.draws.seed, cursor, stop, self.is_solved))])
            self.reached = min(self.index_range.share_at(int(cursor[0]), 0), self.stop)
            yield _NO_PAIRS

    def _step(self, pairs: Iterable[_Pairs]) -> Iterator[_Pairs]:
        """The pairs of one step. The time until the caller has dealt with them all sets the next stride."""
        goal, started = self.goal, perf_counter()
        yield from pairs
        speed = STEP_SECONDS / max(perf_counter() - started, STEP_SECONDS / 16)
        most = MOST_HALVES if self.goal == goal else FEWEST_HALVES
        growth = Fraction(2) ** min(floor(log2(speed)), 4 if self._stride < 1 else 1)
        self._stride = min(self._stride * growth, Fraction(most))

    def _entanglement(self, rank: int) -> Fraction:
        return Fraction(rank, 2 * self.n)

    def _offer_ties(self, matrices: Ints, rank: int, standing: Standing) -> None:
        """Offer the selection the canonical forms of matrices that tie on every number of the standing.

        Every CSS code has least frame n, so only their ids order the tied codes.
        """
        numbers, selection = matrices[:, -1], self.selection
        for number in np.unique(numbers).tolist():
            partner = self.partners[number]
            is_exact = partner.is_measured and standing.free_distance != UNKNOWN
            texts = set(partner.texts(matrices[numbers == number, :-1]))
            for name, text in sorted((code_id(text), text) for text in texts):
                named = replace(standing, frame=self.n, id=name)
                if not self._may_enter(named):
                    break
                if is_exact:
                    selection.offer(named, partial(read_frames, text))
                else:
                    selection.consider(read_frames(text))

    def _may_enter(self, standing: Standing) -> bool:
        """Whether a code with this standing, including its id, would enter some top of the selection."""
        lasts = ((rank, self.selection.last(standing.entanglement, rank)) for rank in self.wanted.rankings)
        return any(not last or standing.key_by(rank) < last.key_by(rank) for rank, last in lasts)
