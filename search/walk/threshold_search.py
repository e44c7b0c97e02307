"""The Python side of a branch and bound: it sets a kernel's thresholds, and offers the codes that pass."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from time import perf_counter
from typing import Any, Generic, Protocol, Self, TypeVar

import numpy as np

from ...core.kernels.words import Ints
from ...core.record import Rank, Standing
from ..selection.selection import Selection
from .kernels.evaluate import COLUMNS
from .kernels.workspace import ANY_RANK, UNLIMITED, Goal, Threshold

# The kernel stops after a batch, so that its codes can raise the threshold. Batches grow while it stands.
SMALLEST_BATCH, LARGEST_BATCH = 16, 4096
# Ties are put off once offering them has taken this much longer than half the time spent in the kernel.
PATIENCE_SECONDS = 0.005


class _Copyable(Protocol):
    """A cursor that can be copied, so that a search can return to its place."""

    def copy(self) -> Self: ...


Cursor = TypeVar("Cursor", bound=_Copyable)


class ThresholdSearch(ABC, Generic[Cursor]):
    """A branch and bound through one index range, whose thresholds are the worst codes in the tops.

    Millions of codes can tie with a low threshold. When such ties slow the search, it puts them off and looks
    for better codes only. If better codes raise the threshold, the ties do not matter. Otherwise the search
    returns for them. The clock decides only the order of this work, never what is kept.

    Attributes:
        start: The cursor at which the range begins.
        rank: The rank of the Gram matrix that is wanted, or None for any.
        full_rank: The rank that leaves no ancilla.
        floor: The least free distance that a code of the space can have.
        scalars: The number of codewords, its scalar multiples, that each codeword counted stands for.
        width: The number of integers by which the kernel describes a matrix.
    """

    start: Cursor

    def __init__(
        self, selection: Selection, *, rank: int | None, full_rank: int, floor: int, scalars: int, width: int
    ) -> None:
        self.selection, self.wanted = selection, selection.wanted
        self.rank, self.full_rank, self.scalars, self.width = rank, full_rank, scalars, width
        self.floor = max(floor, self.wanted.min_distance or 0)
        # For each ranking and threshold whose ties were put off, the place where that began. Earlier places
        # come first.
        self.put_off: dict[tuple[Rank, Threshold], Cursor] = {}

    @abstractmethod
    def _advance(self, cursor: Cursor, goal: Goal, found: Ints) -> int:
        """Search on from the cursor until `found` is full or the range ends; return the rows filled."""

    @abstractmethod
    def _entanglement(self, rank: int) -> Fraction:
        """The ebits per qubit of a matrix whose Gram matrix has this rank."""

    @abstractmethod
    def _offer_ties(self, matrices: Ints, rank: int, standing: Standing) -> None:
        """Offer the selection the canonical forms of matrices (count, width) that share a standing."""

    def run(self, cursor: Cursor, *, may_put_off: bool) -> None:
        """Search from the cursor to the end of the range. With `may_put_off`, ties may be left for later."""
        batch, thresholds, patience = SMALLEST_BATCH, self._thresholds(), PATIENCE_SECONDS
        while True:
            found = np.empty((batch, COLUMNS + self.width), np.int64)
            started = perf_counter()
            filled = self._advance(cursor, self._goal(thresholds), found)
            searched = perf_counter()
            self._offer(found[:filled])
            if filled < batch:
                return
            patience += (searched - started) / 2 - (perf_counter() - searched)
            if self._thresholds() != thresholds:
                thresholds, patience = self._thresholds(), PATIENCE_SECONDS
                batch = max(batch // 2, SMALLEST_BATCH)
            elif may_put_off and patience < 0 and (tied := _tied(thresholds, found)):
                for key in tied:
                    self.put_off.setdefault(key, cursor.copy())
                batch = SMALLEST_BATCH
            else:
                batch = min(2 * batch, LARGEST_BATCH)

    def return_for_ties(self) -> None:
        """Search again from the first place where ties with a present threshold were put off, if any."""
        standing = self._thresholds().items()
        cursors = [cursor for key, cursor in self.put_off.items() if key in standing]
        self.put_off.clear()
        if cursors:
            self.run(cursors[0], may_put_off=False)

    def _thresholds(self) -> dict[Rank, Threshold]:
        """The threshold for each ranking: the distance and count of the worst code in its full top."""
        thresholds = dict.fromkeys(self.wanted.rankings, Threshold(self.floor, UNLIMITED))
        if self.rank is None:
            return thresholds
        for rank in thresholds:
            if last := self.selection.last(self._entanglement(self.rank), rank):
                negated, multiplicity, *_ = last.key_by(rank)
                if multiplicity:  # A code whose distance is unproved sets no threshold.
                    thresholds[rank] = Threshold(-negated, multiplicity // self.scalars)
        return thresholds

    def _goal(self, thresholds: dict[Rank, Threshold]) -> Goal:
        """The kernel's goal for these thresholds, made stricter for each threshold whose ties are put off."""
        strict = {
            rank: _past_ties(old) if (rank, old) in self.put_off else old for rank, old in thresholds.items()
        }
        logical = strict.get("distance", strict["free_distance"])
        # The threshold by distance is the higher, unless only the other's ties are being passed over.
        free = min(strict.values(), key=lambda threshold: (threshold.distance, -threshold.max_count))
        rank = ANY_RANK if self.rank is None else self.rank
        degenerate = "distance" in strict and rank < self.full_rank
        return Goal(rank, self.wanted.finite_depth, self.floor, free, degenerate, logical)

    def _offer(self, found: Ints) -> None:
        """Offer the selection the matrices that a kernel found, in groups of equal distances and counts.

        The best group goes first, so that the worse groups may be refused before their canonical forms are
        computed.
        """
        groups: dict[tuple[int, ...], list[int]] = {}
        for index, numbers in enumerate(found[:, :COLUMNS].tolist()):
            groups.setdefault(tuple(numbers), []).append(index)
        for numbers in sorted(groups, key=lambda numbers: (-numbers[2], numbers[3], -numbers[0], numbers[1])):
            free_distance, free_count, distance, count, rank = numbers
            by_distance = (distance, self.scalars * count) if "distance" in self.wanted.rankings else ()
            standing = Standing(
                self._entanglement(rank), free_distance, self.scalars * free_count, 0, "", *by_distance
            )
            if self.selection.admits(standing):
                self._offer_ties(found[groups[numbers], COLUMNS:], rank, standing)


def run_searches(searches: Iterable[ThresholdSearch[Any]]) -> None:
    """Run every search, and afterwards let each return for the ties that it put off and that still matter."""
    finished = []
    for search in searches:
        search.run(search.start, may_put_off=search.wanted.keep == "best")
        finished.append(search)
    for search in finished:
        search.return_for_ties()


def _tied(thresholds: dict[Rank, Threshold], found: Ints) -> list[tuple[Rank, Threshold]]:
    """The rankings and thresholds with which some row of `found` ties exactly."""
    numbers = {"free_distance": found[:, :2], "distance": found[:, 2:4]}
    return [(rank, old) for rank, old in thresholds.items() if (numbers[rank] == old).all(axis=1).any()]


def _past_ties(threshold: Threshold) -> Threshold:
    """The next stricter threshold, which only codes that beat this threshold meet."""
    if threshold.max_count == 1:
        return Threshold(threshold.distance + 1, UNLIMITED)
    return Threshold(threshold.distance, threshold.max_count - 1)
