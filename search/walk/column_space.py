"""The columns of one profile in the order that orderly generation takes them, with their symmetries."""

import heapq
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, islice, permutations

import numpy as np

from ...core.kernels.packed_gf4 import ONES
from ...core.kernels.words import Indices, Ints
from . import symmetry
from .clock import SILENT
from .dimensions import Profile, row_operation_count
from .kernels import column_tables
from .kernels.column_tables import Columns, Symmetries
from .kernels.prefixes import new_prefixes
from .kernels.walk import generate
from .kernels.workspace import Goal, MatrixShape, WalkMemory
from .kind import ColumnKind
from .multisets import multiset_at, multiset_count, multiset_place

MAX_INPUT_WEIGHTS = 1 << 26
MAX_INPUT_BLOCKS = 4
MAX_PREFIXES = 5000
LARGE_COLUMNS = 1 << 20


@dataclass(frozen=True)
class ColumnSpace:
    """The matrices of one shape in the walk's order, with the tables that the walk needs for them.

    A matrix is an ascending tuple of numbers of `columns`, and begins with one of the `prefixes`. `ends[i]`
    is the number of matrices before those that begin with prefix i. `values` is the kind's `gram_tables`.
    """

    shape: MatrixShape
    columns: Columns
    values: object
    symmetries: Symmetries
    prefixes: list[tuple[int, ...]]
    ends: list[int]

    def matrix_at(self, place: int) -> Ints:
        """The column numbers of the matrix at a place in the order; past the end, a later tuple."""
        count, index = len(self.columns.packed), bisect_right(self.ends, place) - 1
        if index == len(self.prefixes):
            return np.full(self.shape.n, count, np.int64)
        prefix = self.prefixes[index]
        rest = multiset_at(place - self.ends[index], count, self.shape.n - len(prefix), prefix[-1])
        return np.array(prefix + rest, np.int64)

    def place_of(self, cursor: Ints) -> int:
        """The number of matrices in the order that come before an ascending tuple of column numbers."""
        numbers = tuple(cursor.tolist())
        index = bisect_right(self.prefixes, numbers) - 1
        prefix = self.prefixes[index]
        if numbers[: len(prefix)] != prefix:
            return self.ends[index + 1]
        return self.ends[index] + multiset_place(numbers[len(prefix) :], len(self.columns.packed), prefix[-1])

    def walk(
        self,
        cursor: Ints,
        stop: Ints,
        rules: int,
        goal: Goal,
        memory: WalkMemory,
        found: Ints,
        alarm: Ints = SILENT,
    ) -> int:
        """Run the kernel `generate` on the matrices from `cursor` to `stop`, and return the rows filled."""
        tables = self.values, self.symmetries, new_prefixes(self.shape, self.columns)
        return generate(cursor, stop, rules, self.shape, goal, *tables, memory, found, alarm)


def column_space(
    kind: ColumnKind, n: int, profile: Profile, generator: bool, automorphisms: bool, row_operations: bool
) -> ColumnSpace:
    """The cached `ColumnSpace` of a profile. The last two arguments say which symmetries the walk uses."""
    is_large = kind.symbol_values ** (sum(profile) + len(profile)) >= LARGE_COLUMNS
    return (_large_spaces if is_large else _small_spaces)(
        kind, n, profile, generator, automorphisms, row_operations
    )


@lru_cache(maxsize=1)
def packed_columns(kind: ColumnKind, profile: Profile, generator: bool) -> Ints:
    """Every packed column of a profile up to delay and scaling (or Cliffords), ascending."""
    every = kind.every_column(sum(profile) + len(profile), generator)
    images = column_tables.map_columns(
        every, kind.shape_of(len(profile), profile, generator), column_tables.NORMALIZE, 0, 0, 0
    )
    packed: Ints = every[images == every]
    return packed


def forget_spaces() -> None:
    """Empty the caches of `column_space`, which frees their memory. The tables are then built afresh."""
    _large_spaces.cache_clear()
    _small_spaces.cache_clear()


def _build(
    kind: ColumnKind, n: int, profile: Profile, generator: bool, automorphisms: bool, row_operations: bool
) -> ColumnSpace:
    """A new `ColumnSpace`, with its columns so ordered that each orbit of the symmetries is consecutive."""
    shape, packed = kind.shape_of(n, profile, generator), packed_columns(kind, profile, generator)
    maps = [
        np.searchsorted(packed, column_tables.map_columns(packed, shape, *move)).astype(np.int32)
        for move in _moves(kind, profile, automorphisms, row_operations)
    ]
    orbit, _ = symmetry.orbits(maps, len(packed))
    # Heavy columns make the best codes. Taking their orbits first raises the threshold early.
    weights = np.bitwise_count((packed | packed >> 1) & ONES)
    sizes = np.bincount(orbit)[orbit] * kind.takes_large_orbits_first
    order = np.lexsort((orbit, -weights[orbit].astype(np.int64), -sizes))
    number = np.argsort(order).astype(np.int32)
    group_order = kind.automorphism_count if automorphisms else 1
    group_order *= row_operation_count(profile, kind.field) if row_operations else 1
    renumbered = [number[image[order]] for image in maps]
    symmetries = symmetry.symmetries(renumbered, number[orbit[order]], group_order)
    prefixes = _allowed_prefixes(symmetries.tree, n)
    ends = [0, *accumulate(_completions(prefix, len(packed), n) for prefix in prefixes)]
    # The check row (a, b) of a linear code has the generator row (b, a), so it weighs inputs too.
    columns = _columns(kind, packed[order], shape, generator or (n == 2 and shape.letters == shape.scalars))
    return ColumnSpace(shape, columns, kind.gram_tables(columns.packed, shape), symmetries, prefixes, ends)


# A shard's ranges lie in several profiles, but the tables of a large one take hundreds of megabytes.
_small_spaces, _large_spaces = lru_cache(maxsize=8)(_build), lru_cache(maxsize=1)(_build)


def _allowed_prefixes(tree: Indices, n: int) -> list[tuple[int, ...]]:
    """Sorted prefixes with which every matrix that the tree of symmetries allows begins, and few others.

    Index ranges count only the matrices with these prefixes, so that ranges of like size hold like work.
    """
    count = tree.shape[1]
    settled: list[tuple[int, ...]] = []
    waiting: list[tuple[int, tuple[int, ...], int]] = [(0, (), 1)]
    while waiting and len(settled) + len(waiting) < MAX_PREFIXES:
        _, prefix, node = heapq.heappop(waiting)
        first = prefix[-1] if prefix else 0
        for column in (first + np.flatnonzero(tree[node, first:] != column_tables.FORBIDDEN)).tolist():
            longer, child = (*prefix, column), int(tree[node, column])
            if child and len(longer) < n:
                heapq.heappush(waiting, (-_completions(longer, count, n), longer, child))
            else:
                settled.append(longer)
    return sorted(settled + [prefix for _, prefix, _ in waiting])


def _completions(prefix: tuple[int, ...], count: int, n: int) -> int:
    """The number of ascending tuples of n column numbers below `count` that begin with the prefix."""
    return multiset_count(count - prefix[-1], n - len(prefix))


def _moves(
    kind: ColumnKind, profile: Profile, automorphisms: bool, row_operations: bool
) -> Iterator[tuple[int, int, int, int]]:
    """The generators of the group of symmetries, each as the last four arguments of `map_columns`."""
    if automorphisms:
        yield from ((move, 0, 0, 0) for move in kind.automorphisms)
    if row_operations:
        yield from ((column_tables.SCALE_ROW, row, 0, 0) for row in range(1, len(profile)) if kind.field > 2)
        for row, other in permutations(range(len(profile)), 2):
            for delay in range(profile[row] - profile[other] + 1):
                yield column_tables.ADD_ROW, row, other, delay


def _columns(kind: ColumnKind, packed: Ints, shape: MatrixShape, weighed: bool) -> Columns:
    """The tables of `Columns` for these packed columns. Inputs get weights only if `weighed`."""
    count, rows, bits = len(packed), len(shape.profile), len(packed).bit_length() + 1
    blocks = max(1, min(MAX_INPUT_BLOCKS, MAX_INPUT_WEIGHTS // (count * column_tables.INPUT_BLOCK))) * weighed
    inputs = np.array(
        list(islice(_short_inputs(rows, kind.field), blocks * column_tables.INPUT_BLOCK)), np.int64
    )
    inputs = inputs.reshape(-1, rows)
    leads = ((inputs & 3 != 0) << np.arange(rows)).max(axis=1)
    columns = Columns(
        packed=packed,
        signatures=np.zeros(count, np.int64),
        heads=np.full(1 << bits, -1, np.int32),
        links=np.zeros(count, np.int32),
        weights=np.zeros((blocks, count, column_tables.INPUT_BLOCK), np.uint8),
        heaviest=np.zeros((blocks, column_tables.INPUT_BLOCK), np.uint8),
        leads=leads.astype(np.uint8).reshape(blocks, column_tables.INPUT_BLOCK),
    )
    column_tables.fill_tables(columns, shape, inputs, bits)
    columns.heaviest[:] = columns.weights.max(axis=1)
    return columns


def _short_inputs(rows: int, field: int) -> Iterator[list[int]]:
    """The encoder inputs that start in frame 0, shortest first, up to scalars: a polynomial for each row."""
    bits = field // 2
    for number in range(1, 1 << 62):
        if number % field**rows and (number.bit_length() - 1) % bits == 0:
            frames = range(number.bit_length() // (bits * rows) + 1)
            digits = [[(number >> bits * (t * rows + row)) % field for t in frames] for row in range(rows)]
            yield [sum(digit << 2 * t for t, digit in enumerate(row)) for row in digits]
