"""Pairing X halves of one profile with the Z halves of another, and measuring the codes that they make."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise, permutations

import numpy as np

from ....core.kernels import WORD_BITS
from ....core.kernels.words import Ints
from ...classes.css import class_texts, orders
from ...walk.dimensions import Profile
from ...walk.kernels.evaluate import COLUMNS, RANK
from ...walk.kernels.pauli_rows import PauliShape
from ...walk.kernels.workspace import (
    SYNDROME_SYMBOLS,
    UNKNOWN,
    UNLIMITED,
    Goal,
    Threshold,
    new_minors,
    thread_memory,
)
from .halves import Halves
from .kernels.half import COUNTS, FREE, LOGICAL, TOO_MANY
from .kernels.pairs import measure, pair_by_orders
from .kernels.products import new_products
from .kernels.solutions import draw_pairs, pair_by_solving
from .rules import CssRules

# The number of pairs that a kernel makes before it returns.
PAIRS = 1 << 12


class Partner:
    """The Z halves of one profile, with the means to pair them with the X halves `first`.

    The pairs that it makes have the wanted ebits and depth, and each of their halves meets the goal for a
    half.

    Attributes:
        is_measured: Whether a pair fits the kernel that gives exact numbers. If not, `measure` gives bounds.
    """

    def __init__(self, first: Halves, profile: Profile, rules: CssRules, goal: Callable[[], Goal]) -> None:
        self.first, self.second = first, Halves(first.n, profile, rules.walk)
        self._rules, self._goal, self._n = rules, goal, first.n
        self._shapes = first.shape, self.second.shape
        self._products = new_products(*self._shapes)
        both = first.profile + profile
        self._shape = PauliShape.of(first.n, both, False)
        self._minors = new_minors(2 * first.n, len(both))
        # A Z generator's symbols are w, where an X generator's are 1.
        self._shift = 2 * (first.shape.degree + len(first.profile)) + 1
        self.is_measured = (
            sum(both) + len(both) <= SYNDROME_SYMBOLS and len(both) * (max(both) + 1) <= WORD_BITS
        )

    @property
    def first_goal(self) -> Goal:
        """The goal that an X half must meet on its own."""
        return self._half_goal(len(self.second.profile))

    @property
    def second_goal(self) -> Goal:
        """The goal that a Z half must meet on its own."""
        return self._half_goal(len(self.first.profile))

    def has_halves(self) -> bool:
        """Whether any Z half of this profile meets the goal for a half."""
        return any(len(chunk) for chunk in self._chunks())

    def pairs(self, firsts: Ints, is_solved: bool, start: Fraction, stop: Fraction) -> Iterator[Ints]:
        """Arrays of the wanted pairs that these X halves make, from the share `start` of that work to `stop`.

        The work is a grid, read line by line. It has a line for each X half, and an entry for each order of
        the qubits or, if the Z halves are solved for, each choice of their leading columns. Neither depends
        on the goal, so a share means the same work whenever it is done.
        """
        table = _leaders(self._n, self.second.profile) if is_solved else orders(self._n)
        pair, size = self._solved if is_solved else self._listed, len(firsts) * len(table)
        place, end = int(start * size), int(stop * size)
        while place < end:
            line, entry = divmod(place, len(table))
            entries = table[entry : entry + end - place]
            lines = (end - place) // len(table) if len(entries) == len(table) else 1
            yield from pair(self._better(firsts[line : line + lines]), entries)
            place += lines * len(entries)

    def _listed(self, firsts: Ints, table: Ints) -> Iterator[Ints]:
        """Arrays of the wanted pairs of these X halves with the list of good Z halves, in these orders."""
        if not self._rules.equal_columns:
            table = table * (np.arange(self._n + 2) < self._n)
        for seconds in self._chunks() if len(firsts) else ():
            cursor = np.zeros(2, np.int64)
            while len(seconds) and cursor[0] < len(firsts):
                pairs, goals = self._room(PAIRS + len(table)), (self.first_goal, self._goal())
                lists = firsts, seconds, table, cursor, self._rules.undelayed
                yield pairs[: pair_by_orders(*lists, *self._shapes, *goals, self._products, pairs)]

    def _solved(self, firsts: Ints, leaders: Ints) -> Iterator[Ints]:
        """Arrays of the wanted pairs of these X halves with solutions that have these leading columns."""
        cursor = np.zeros(4, np.int64)
        while cursor[0] < len(firsts):
            pairs, lists = self._room(PAIRS), (firsts, leaders, cursor, self._rules.undelayed)
            filled = pair_by_solving(
                *lists, *self._shapes, self._goal(), self._products, self.second.minors, pairs
            )
            yield self.second.keep_pairs(pairs[:filled], 1, self.second_goal)

    def drawn(self, seed: int, cursor: Ints, stop: int, is_solved: bool) -> Ints:
        """The next array of random pairs that may meet the goal, from the draw numbered cursor[0] on."""
        pairs, minors, (x, z) = self._room(PAIRS), (self.first.minors, self.second.minors), self._shapes
        filled = draw_pairs(seed, cursor, stop, is_solved, x, z, self._goal(), self._products, *minors, pairs)
        return self._screened(pairs[:filled])

    def measure(self, pairs: Ints, found: Ints) -> tuple[int, int]:
        """Measure pairs until `found` is full, and return the numbers of pairs used and of rows filled.

        Each pair that may meet the goal fills a row of `found` with its distances, counts and columns.
        """
        goal = self._goal()
        if self.is_measured:
            memory = thread_memory(self._shape, self._minors)
            return measure(pairs, self._shift, self._shape, goal, memory, found)
        # The goal may have risen since the pairs were counted, so they are counted again. The bounds that are
        # written for a pair can only make it look better than it is.
        some, bounds = pairs[: len(found)].copy(), self.first_goal
        some[:, :, :COUNTS] = 0
        kept = self._screened(some)
        rows, counts = found[: len(kept)], kept[:, :, :COUNTS].sum(axis=1)
        for index, threshold in ((FREE, bounds.free), (LOGICAL, bounds.logical)):
            rows[:, 2 * index] = np.where(counts[:, index], threshold.distance, UNKNOWN)
            rows[:, 2 * index + 1] = np.minimum(counts[:, index], TOO_MANY)
        rows[:, RANK] = goal.rank
        rows[:, COLUMNS:-1] = kept[:, 0, COUNTS:] | kept[:, 1, COUNTS:] << self._shift
        return len(some), len(kept)

    def texts(self, matrices: Ints) -> list[str]:
        """The text of the canonical form of each matrix of packed columns that `measure` wrote."""
        return class_texts(matrices, self.first.profile, self.second.profile)

    def _half_goal(self, other_rows: int) -> Goal:
        """The goal that one half must meet on its own, if the other half has so many rows.

        The stabilizers among its codewords are products of the other half's generators, and span one
        dimension for each of those that takes no ebit. If the other half is one generator and the distance is
        at least 2, they are all heavier than the distance, and do not count: docs/methods/css.md has the
        proof.
        """
        goal, rules = self._goal(), self._rules
        if not rules.half_bounds:
            return Goal(0, False, 1, Threshold(1, UNLIMITED), False, Threshold(1, UNLIMITED))
        are_heavy = rules.lone_generator and other_rows == 1 and goal.logical.distance > 1
        stabilizers = other_rows - goal.rank // 2 if goal.degenerate and not are_heavy else 0
        logical = goal.logical if goal.degenerate else goal.free
        return Goal(stabilizers, False, goal.floor, goal.free, stabilizers > 0, logical)

    def _better(self, firsts: Ints) -> Ints:
        """The X halves that need pairing: all of them, unless both halves have the same profile.

        In that case only the X halves with at most half of a threshold's count are returned.

        Exact because exchanging X and Z gives an equivalent code, and one of the two has the lesser share.
        """
        if not (self._rules.exchange and self.first.profile == self.second.profile):
            return firsts
        goal = self.first_goal
        better: Ints = firsts[
            (2 * firsts[:, :COUNTS] <= (goal.free.max_count, goal.logical.max_count)).any(axis=1)
        ]
        return better

    def _chunks(self) -> Iterator[Ints]:
        """The list of the Z halves that meet the goal for a half, chunk by chunk."""
        chunk, start = self.second.chunk(None, self.second_goal)
        yield chunk
        while start:
            chunk, start = self.second.chunk(start, self.second_goal)
            yield chunk

    def _screened(self, pairs: Ints) -> Ints:
        """The pairs that may still meet the goal after counting the light codewords of both halves."""
        return self.second.keep_pairs(self.first.keep_pairs(pairs, 0, self.first_goal), 1, self.second_goal)

    def _room(self, count: int) -> Ints:
        """An uninitialized array for so many pairs."""
        return np.empty((count, 2, COUNTS + self._n), np.int64)


@cache
def _leaders(n: int, profile: Profile) -> Ints:
    """Every choice of leading columns for the rows of a Popov form with this profile, one in each row.

    The columns of a choice are different, and they ascend among rows of equal degree.
    """
    choices = permutations(range(n), len(profile))
    ascending = (
        each
        for each in choices
        if all(a > b or i < j for (a, i), (b, j) in pairwise(zip(profile, each, strict=True)))
    )
    return np.array(list(ascending), np.int64)
