"""Running the kernels over index ranges of a space, and handing what passes to the selection."""

import threading
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from time import perf_counter

import numpy as np

from ....core.code import Code, code_id, read_frames
from ....core.record import Rank, Standing
from ...selection.selection import Selection
from ..parts import IndexRange
from ..words import Ints
from .column_space import ColumnSpace, column_space
from .dimensions import Dimensions
from .kernels import rules as flags
from .kernels.evaluate import COLUMNS
from .kernels.prefixes import new_prefixes
from .kernels.sample import draw
from .kernels.walk import generate
from .kernels.workspace import (
    ANY_RANK,
    UNKNOWN,
    UNLIMITED,
    Goal,
    HalfErrors,
    Threshold,
    new_half_errors,
    new_minors,
    new_scratch,
)
from .kind import MatrixKind

# The kernel stops after a batch, so that its codes can raise the threshold. Batches grow while it stands.
SMALLEST_BATCH, LARGEST_BATCH = 16, 4096
PATIENCE_SECONDS = 0.005

_THREAD = threading.local()


@dataclass(frozen=True)
class PruningRules:
    """The pruning rules and symmetries. Tests switch each off, to show that no result changes."""

    automorphisms: bool = True
    row_operations: bool = True
    prefix: bool = True
    count: bool = True
    sieve: bool = True
    lookup: bool = True
    gram_rank: bool = True
    inputs: bool = True
    short_codewords: bool = True

    @property
    def flags(self) -> int:
        """The rules that the kernel switches. The symmetries are left out of its tables instead."""
        return (
            flags.PREFIX * self.prefix
            | flags.COUNT * self.count
            | flags.SIEVE * self.sieve
            | flags.LOOKUP * self.lookup
            | flags.GRAM_RANK * self.gram_rank
            | flags.INPUTS * self.inputs
            | flags.SHORT_CODEWORDS * self.short_codewords
        )


ALL_RULES = PruningRules()


def search_ranges(
    kind: MatrixKind,
    size: Dimensions,
    work: Iterable[IndexRange],
    selection: Selection,
    rules: PruningRules = ALL_RULES,
) -> None:
    """Offer the selection every code of the ranges that it could keep."""
    searches = []
    for index_range in work:
        searches.append(search := _RangeSearch(kind, size, index_range, selection, rules))
        search.run(search.start, may_put_off=selection.wanted.keep == "best")
    for search in searches:
        search.return_for_ties()


class _RangeSearch:
    """The search of one index range.

    A low threshold can have millions of ties. When they slow the search, it goes on for better codes only.
    If those raise the threshold the ties no longer matter, and if not, it returns for them. The clock
    decides only the order of this work, never what is kept.
    """

    def __init__(
        self,
        kind: MatrixKind,
        size: Dimensions,
        index_range: IndexRange,
        selection: Selection,
        rules: PruningRules,
    ) -> None:
        self.kind, self.size, self.rules = kind, size, rules
        self.selection, self.wanted = selection, selection.wanted
        (self.profile, self.rank), self.draws = index_range.part.name, index_range.part.draws
        self.shape = kind.shape_of(size.n, self.profile, size.uses_generators)
        self.minors = new_minors(size.width, len(self.profile))
        # The cursor from which the ties with each ranking's threshold were passed over, the earliest first.
        self.put_off: dict[tuple[Rank, Threshold], Ints] = {}
        if self.draws is None:
            places = index_range.of(self._space().ends[-1])
            self.start, self.stop = map(self._space().matrix_at, (places.start, places.stop))
        else:
            draws = index_range.of()
            self.start, self.stop = np.array([draws.start]), np.array([draws.stop])

    def run(self, cursor: Ints, *, may_put_off: bool) -> None:
        """Search from the cursor to the end."""
        batch, thresholds, patience = SMALLEST_BATCH, self._thresholds(), PATIENCE_SECONDS
        while True:
            found = np.empty((batch, COLUMNS + self.size.n), np.int64)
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
        """Search again from the first place where ties that still matter were passed over."""
        standing = self._thresholds().items()
        cursors = [cursor for key, cursor in self.put_off.items() if key in standing]
        self.put_off.clear()
        if cursors:
            self.run(cursors[0], may_put_off=False)

    def _space(self) -> ColumnSpace:
        shape, rules = self.shape, self.rules
        return column_space(
            self.kind, shape.n, self.profile, shape.generator, rules.automorphisms, rules.row_operations
        )

    def _advance(self, cursor: Ints, goal: Goal, found: Ints) -> int:
        shape, (halves, scratch) = self.shape, _memory(self.shape.n, self.shape.generator)
        memory = halves, self.minors, scratch, found
        if self.draws is not None:
            return draw(self.draws.seed, cursor, self.stop[0], shape, goal, *memory)
        space = self._space()
        prefixes = new_prefixes(shape, len(space.columns.packed))
        return generate(
            cursor,
            self.stop,
            self.rules.flags,
            shape,
            goal,
            space.columns,
            space.values,
            space.symmetries,
            prefixes,
            *memory,
        )

    def _thresholds(self) -> dict[Rank, Threshold]:
        """For each ranking, the numbers of the code to beat."""
        thresholds = dict.fromkeys(self.wanted.rankings, Threshold(self._floor, UNLIMITED))
        if self.rank is None:
            return thresholds
        for rank in thresholds:
            if last := self.selection.last(self.size.entanglement(self.rank), rank):
                negated, multiplicity, *_ = last.key_by(rank)
                if multiplicity:  # A code whose distance is unproved sets no threshold.
                    thresholds[rank] = Threshold(-negated, multiplicity // self.shape.scalars)
        return thresholds

    def _goal(self, thresholds: dict[Rank, Threshold]) -> Goal:
        strict = {
            rank: _past_ties(old) if (rank, old) in self.put_off else old for rank, old in thresholds.items()
        }
        logical = strict.get("distance", strict["free_distance"])
        # The threshold by distance is the higher, unless only the other's ties are being passed over.
        free = min(strict.values(), key=lambda threshold: (threshold.distance, -threshold.max_count))
        rank = ANY_RANK if self.rank is None else self.rank
        degenerate = "distance" in strict and rank < len(self.profile)
        return Goal(rank, self.wanted.finite_depth, self._floor, free, degenerate, logical)

    @property
    def _floor(self) -> int:
        return max(self.kind.floor, self.wanted.min_distance or 0)

    def _offer(self, found: Ints) -> None:
        """Take the rows in groups of equal numbers, the best first, so that the rest may need no look."""
        groups: dict[tuple[int, ...], list[int]] = {}
        for index, numbers in enumerate(found[:, :COLUMNS].tolist()):
            groups.setdefault(tuple(numbers), []).append(index)
        for numbers in sorted(groups, key=lambda numbers: (-numbers[2], numbers[3], -numbers[0], numbers[1])):
            free_distance, free_count, distance, count, rank = numbers
            by_distance = (distance, self.shape.scalars * count) if "distance" in self.wanted.rankings else ()
            standing = Standing(
                self.size.entanglement(rank),
                free_distance,
                self.shape.scalars * free_count,
                0,
                "",
                *by_distance,
            )
            if self.selection.admits(standing):
                self._offer_ties(found[groups[numbers], COLUMNS:], rank, standing)

    def _offer_ties(self, matrices: Ints, rank: int, standing: Standing) -> None:
        """Millions of codes can tie on distance and multiplicity, so frames and ids are sorted in bulk."""
        kind, shape, skipped = self.kind, self.shape, self.draws is None and self.rules.automorphisms
        codes, expansions = kind.expansions(np.ascontiguousarray(matrices), rank, skipped, shape, self.minors)
        if standing.free_distance == UNKNOWN:
            for code in map(read_frames, kind.names(codes, shape, self.minors)):
                if not has_idle_qubit(code):
                    self.selection.consider(code)
            return
        by_frame: dict[int, list[int]] = {}
        for index, expansion in enumerate(expansions):
            by_frame.setdefault(self.size.n * expansion, []).append(index)
        for frame, indices in sorted(by_frame.items()):
            if not self.selection.admits(replace(standing, frame=frame)):
                break
            named = [(code_id(text), text) for text in kind.names(codes[indices], shape, self.minors)]
            for name, text in sorted(set(named))[: self.wanted.top] if self.wanted.keep == "best" else named:
                self.selection.offer(replace(standing, frame=frame, id=name), partial(read_frames, text))


def has_idle_qubit(code: Code) -> bool:
    """Whether every generator leaves some qubit alone."""
    return not all(any(row[j] | row[code.n + j] for row in code.rows) for j in range(code.n))


def _tied(thresholds: dict[Rank, Threshold], found: Ints) -> list[tuple[Rank, Threshold]]:
    """The thresholds that some matrix found only just meets."""
    numbers = {"free_distance": found[:, :2], "distance": found[:, 2:4]}
    return [(rank, old) for rank, old in thresholds.items() if (numbers[rank] == old).all(axis=1).any()]


def _past_ties(threshold: Threshold) -> Threshold:
    if threshold.max_count == 1:
        return Threshold(threshold.distance + 1, UNLIMITED)
    return Threshold(threshold.distance, threshold.max_count - 1)


def _memory(n: int, generator: bool) -> tuple[HalfErrors, Ints]:
    """Each thread has its own: an abandoned search may still be inside a kernel when the next one starts."""
    if getattr(_THREAD, "shape", None) != (n, generator):
        _THREAD.shape, _THREAD.memory = (n, generator), (new_half_errors(n), new_scratch(generator))
    memory: tuple[HalfErrors, Ints] = _THREAD.memory
    return memory
