"""The Python side of a branch and bound: it sets a kernel's thresholds, and offers the codes that pass."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from time import perf_counter

import numpy as np

from ...core.kernels.words import Ints
from ...core.record import Rank, Standing
from ..selection.selection import Selection
from .clock import Clock
from .kernels.evaluate import COLUMNS
from .kernels.workspace import ANY_RANK, UNLIMITED, Goal, Threshold
from .parts import IndexRange, Reach

# The kernel stops after a batch, so that its codes can raise the threshold. Batches grow while it stands.
SMALLEST_BATCH, LARGEST_BATCH = 16, 4096
# Ties are put off once offering them has taken this much longer than half the time spent in the kernel.
PATIENCE_SECONDS = 0.005
# A batch is kept so small that offering it takes about this long at most, or it would outlast the clock.
BATCH_SECONDS = 0.1
# A search whose time is up returns for its ties for this share of that time, so that it finishes something.
TIES_SHARE = 0.25


class ThresholdSearch(ABC):
    """A branch and bound through one index range, whose thresholds are the worst codes in the tops.

    Millions of codes can tie with a low threshold. When such ties slow the search, it puts them off and looks
    for better codes only. If better codes raise the threshold, the ties do not matter. Otherwise the search
    returns for them. The clock decides only the order of this work, never what is kept.

    Attributes:
        start: The share of the index range at which the search begins.
        stop: The share at which it ends.
        reached: The share before which every matrix has been tested.
        rank: The rank of the Gram matrix that is wanted, or None for any.
        full_rank: The rank that leaves no ancilla.
        floor: The least free distance that a code of the space can have.
        scalars: The number of codewords, its scalar multiples, that each codeword counted stands for.
        width: The number of integers by which the kernel describes a matrix.
    """

    def __init__(
        self,
        index_range: IndexRange,
        selection: Selection,
        *,
        rank: int | None,
        full_rank: int,
        floor: int,
        scalars: int,
        width: int,
    ) -> None:
        self.index_range, self.selection, self.wanted = index_range, selection, selection.wanted
        self.start, self.stop = index_range.window
        self.reached = self.start
        self.rank, self.full_rank, self.scalars, self.width = rank, full_rank, scalars, width
        self.floor = max(floor, self.wanted.min_distance or 0)
        # For each ranking and threshold whose ties were put off, the place where that began. Earlier places
        # come first.
        self.put_off: dict[tuple[Rank, Threshold], Fraction] = {}

    @abstractmethod
    def _advance(self, goal: Goal, found: Ints, alarm: Ints) -> int:
        """Search on until `found` is full, the `alarm` is set or the range ends; return the rows filled.

        It moves `reached` on, over no matrix that it has yet to test.
        """

    @abstractmethod
    def _entanglement(self, rank: int) -> Fraction:
        """The ebits per qubit of a matrix whose Gram matrix has this rank."""

    @abstractmethod
    def _offer_ties(self, matrices: Ints, rank: int, standing: Standing) -> None:
        """Offer the selection the canonical forms of matrices (count, width) that share a standing."""

    def run(self, start: Fraction, clock: Clock, *, may_put_off: bool) -> None:
        """Search from the share `start` until the range ends or, after some progress, the clock is up.

        With `may_put_off`, ties may be left for later.
        """
        batch, thresholds, patience = SMALLEST_BATCH, self._thresholds(), PATIENCE_SECONDS
        self.reached, affordable = start, 2
        while True:
            found = np.empty((min(batch, affordable), COLUMNS + self.width), np.int64)
            before, started = self.reached, perf_counter()
            found = found[: self._advance(self._goal(thresholds), found, clock.alarm)]
            searched = perf_counter()
            self._offer(found)
            offering = perf_counter() - searched
            if self.reached == self.stop or (self.reached > before and clock.is_up()):
                return
            if self.reached > start and clock.is_overdue():
                return
            affordable = 1 + int(len(found) * BATCH_SECONDS / max(offering, BATCH_SECONDS / 8))
            patience += (searched - started) / 2 - offering
            if self._thresholds() != thresholds:
                thresholds, patience = self._thresholds(), PATIENCE_SECONDS
                batch = max(batch // 2, SMALLEST_BATCH)
            elif may_put_off and patience < 0 and (tied := _tied(thresholds, found)):
                for key in tied:
                    self.put_off.setdefault(key, self.reached)
                batch = SMALLEST_BATCH
            else:
                batch = min(2 * batch, LARGEST_BATCH)

    @property
    def done(self) -> Fraction:
        """The share up to which the search is complete: it has put off no tie with a present threshold."""
        standing = self._thresholds().items()
        return min((share for key, share in self.put_off.items() if key in standing), default=self.reached)

    def return_for_ties(self, clock: Clock) -> None:
        """Search again from where the search is complete to where it has reached, and put nothing off."""
        start, self.stop = self.done, self.reached
        self.put_off.clear()
        self.run(start, clock, may_put_off=False)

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


def run_searches(searches: Iterable[ThresholdSearch], clock: Clock, may_put_off: bool = True) -> list[Reach]:
    """Run the searches in turn until the clock is up, and return the reach of each one that began.

    Afterwards each returns for the ties that it put off and that still matter, as far as the time allows.
    """
    begun = []
    for search in searches:
        search.run(search.start, clock, may_put_off=may_put_off and search.wanted.keep == "best")
        begun.append(search)
        if clock.is_up():
            break
    looked = [search.reached for search in begun]
    with Clock(max(clock.left, clock.seconds * TIES_SHARE), timer=clock.timer) as rest:
        for search in (search for search in begun if search.done < search.reached):
            search.return_for_ties(rest)
            if rest.is_up():
                break
    return [Reach(search.done, share) for search, share in zip(begun, looked, strict=True)]


def _tied(thresholds: dict[Rank, Threshold], found: Ints) -> list[tuple[Rank, Threshold]]:
    """The rankings and thresholds with which some row of `found` ties exactly."""
    numbers = {"free_distance": found[:, :2], "distance": found[:, 2:4]}
    return [(rank, old) for rank, old in thresholds.items() if (numbers[rank] == old).all(axis=1).any()]


def _past_ties(threshold: Threshold) -> Threshold:
    """The next stricter threshold, which only codes that beat this threshold meet."""
    if threshold.max_count == 1:
        return Threshold(threshold.distance + 1, UNLIMITED)
    return Threshold(threshold.distance, threshold.max_count - 1)
