"""The search of one index range of a CSS space: it walks through X halves, and pairs each with Z halves."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

import numpy as np

from ....core.code import code_id, read_frames
from ....core.kernels.words import Ints
from ....core.record import Standing
from ...selection.selection import Selection
from ...walk.kernels.workspace import UNKNOWN, Goal
from ...walk.parts import IndexRange
from ...walk.threshold_search import ThresholdSearch
from .halves import Halves
from .partner import Partner
from .rules import CssRules

# The walk stops after a batch of halves. Batches grow while the goal stands, so that few go stale.
FEWEST_HALVES, MOST_HALVES = 4, 1024


@dataclass
class _Cursor:
    """A position in a CSS search. A copy of it restarts at the present batch of X halves or of draws.

    Attributes:
        batch_start: Where that batch starts.
        pairs: The arrays of pairs still to come, each with the number of its partner.
        pending: The pairs of the latest array that are not yet measured, with the number of their partner.
    """

    batch_start: Ints
    pairs: Iterator[tuple[int, Ints]] | None = None
    pending: tuple[int, Ints] = field(default=(0, np.empty(0, np.int64)))

    def copy(self) -> _Cursor:
        return _Cursor(self.batch_start.copy())


class PairSearch(ThresholdSearch[_Cursor]):
    """The branch and bound through the pairs of halves in one index range.

    It describes a code that it finds by n packed columns of both halves, and then the number of its
    `Partner`.
    """

    def __init__(self, n: int, index_range: IndexRange, selection: Selection, rules: CssRules) -> None:
        pairing, self.draws = index_range.part.name, index_range.part.draws
        generators = len(pairing.walked) + len(pairing.partners[0])
        super().__init__(
            selection, rank=2 * pairing.ebits, full_rank=generators, floor=1, scalars=1, width=n + 1
        )
        self.n, self.index_range, self.is_solved = n, index_range, pairing.is_solved and rules.solve
        self.walked = Halves(n, pairing.walked, rules.walk)
        self.partners = [
            Partner(self.walked, profile, rules, lambda: self.goal) for profile in pairing.partners
        ]
        self.goal = self._goal(self._thresholds())
        # The walk's tables are built only if it is needed, so an empty cursor stands for its start.
        self.start = _Cursor(np.array([index_range.of().start] if self.draws else [], np.int64))

    def _advance(self, cursor: _Cursor, goal: Goal, found: Ints) -> int:
        self.goal, filled = goal, 0
        cursor.pairs = cursor.pairs or (self._drawn(cursor) if self.draws else self._every_pair(cursor))
        while filled < len(found):
            number, pairs = cursor.pending
            if len(pairs):
                used, more = self.partners[number].measure(pairs, found[filled:])
                found[filled : filled + more, -1] = number
                cursor.pending, filled = (number, pairs[used:]), filled + more
            elif following := next(cursor.pairs, None):
                cursor.pending = following
            else:
                break
        return filled

    def _every_pair(self, cursor: _Cursor) -> Iterator[tuple[int, Ints]]:
        """The arrays of pairs in the range from the cursor on, each with the number of its partner."""
        # A listed partner has the lower degree, so its list is the quicker way to find that there is no pair.
        if not (self.is_solved or any(partner.has_halves() for partner in self.partners)):
            return
        space = self.walked.space
        places = self.index_range.of(space.ends[-1])
        place = cursor.batch_start if len(cursor.batch_start) else space.matrix_at(places.start)
        stop, batch = space.matrix_at(places.stop), FEWEST_HALVES
        while True:
            cursor.batch_start, goal = place.copy(), self.goal
            undelayed = self.walked.walk(place, stop, self.partners[0].first_goal, batch)
            firsts = self.walked.delayed(undelayed)
            for number, partner in enumerate(self.partners if len(firsts) else ()):
                for pairs in partner.solved(firsts) if self.is_solved else partner.listed(firsts):
                    yield number, pairs
            if len(undelayed) < batch:
                return
            batch = min(2 * batch, MOST_HALVES) if self.goal == goal else FEWEST_HALVES

    def _drawn(self, cursor: _Cursor) -> Iterator[tuple[int, Ints]]:
        """The arrays of random pairs in the range from the cursor on, each with the partner number 0."""
        place, stop = cursor.batch_start, self.index_range.of().stop
        while self.draws and place[0] < stop:
            cursor.batch_start = place.copy()
            yield 0, self.partners[0].drawn(self.draws.seed, place, stop, self.is_solved)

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
