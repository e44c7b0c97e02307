"""The codes of an index range in bulk, for a census that only counts them."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...core.algebra import gf4
from ...core.code import Code
from ...core.record import Standing
from ..family import Family
from ..kernels.census.gf4_classes import list_classes
from ..kernels.census.pauli_matrices import MAX_BITS, list_matrices
from ..kernels.equivalence.canonical_form import new_key_memory
from ..kernels.packed_gf4 import Ints
from ..kernels.workspace import new_minors, shape_of
from . import pauli_codes
from .column_space import packed_columns
from .gf4_codes import search_gf4
from .multisets import multiset_at, multiset_count
from .selection import Selection
from .sharding import IndexRange, free_symbols, systematic_count, uses_generators

# The integers that a batch's arrays hold.
BATCH_INTEGERS = 1 << 19
SLOW_BATCH = 1024


@dataclass(frozen=True)
class Batch:
    """Codes by their place in it. Those with equal `omegas` have equal Ω, in all of a family's batches.

    A code of lower `sizes` is shorter or, at the same length, lighter.
    """

    omegas: Sequence[Hashable]
    sizes: Ints
    code: Callable[[int], Code]


def batches(family: Family, index_range: IndexRange) -> Iterator[Batch]:
    """Each code once, or in a sample as often as it is drawn. Some may fail the family's conditions."""
    if family.alphabet == "gf4" and family.sample is None:
        return _gf4_classes(family, index_range)
    if family.alphabet == "gf4":
        draws = _EveryDraw(family)
        search_gf4([index_range], draws)
        return _one_by_one(draws.codes)
    places = index_range.of(index_range.part.draws or range(pauli_codes.matrix_count(family)))
    if family.sample is None and pauli_codes.vector_bits(family) <= MAX_BITS:
        return _pauli_matrices(family, places)
    return _one_by_one(pauli_codes.codes(family, places))


def _gf4_classes(family: Family, index_range: IndexRange) -> Iterator[Batch]:
    n, profile, generator = family.n, index_range.part.profile, uses_generators(family)
    shape, packed = shape_of(n, profile, generator), packed_columns(profile, generator)
    memory = (
        np.array(free_symbols(profile), np.int64),
        packed,
        family.degree or 0,
        new_minors(n, len(profile)),
    )
    keys, others = new_key_memory(shape), n - len(profile)

    def matrix_at(place: int) -> Ints:
        square, rest = divmod(place, multiset_count(len(packed), others))
        return np.array([square, *multiset_at(rest, len(packed), others)], np.int64)

    places = index_range.of(range(systematic_count(family, profile)))
    cursor, stop = matrix_at(places.start), matrix_at(places.stop)
    while cursor.tolist() < stop.tolist():
        checks, grams, sizes = _lists((family.rows, n), family.rows)
        filled = list_classes(cursor, stop, shape, *memory, keys, checks, grams, sizes)
        yield _batch(checks, grams[:filled], sizes[:filled], _gf4_code)


def _gf4_code(checks: list[list[int]]) -> Code:
    frames = range(max(map(max, checks)).bit_length() // 2 + 1)
    return Code.from_gf4_rows(
        [gf4.from_symbols([[h >> 2 * t & 3 for h in row] for t in frames]) for row in checks]
    )


def _pauli_matrices(family: Family, places: range) -> Iterator[Batch]:
    frames, pivots = (family.memory or 0) + 1, np.zeros(family.rows, np.int64)
    place = places.start
    while place < places.stop:
        matrices, omegas, sizes = _lists((family.n, 2), family.rows)
        cursor, count = np.array(pauli_codes.matrix_at(family, place)), min(len(sizes), places.stop - place)
        filled = list_matrices(cursor, count, frames, pivots, matrices, omegas, sizes)
        yield _batch(
            matrices, omegas[:filled], sizes[:filled], lambda qubits: pauli_codes.code_of(family, qubits)
        )
        place += count


def _lists(shape: tuple[int, int], rows: int) -> tuple[Ints, Ints, Ints]:
    """Room for matrices of a shape, for the products of their rows, and for their sizes."""
    pairs = rows * (rows + 1) // 2
    room = BATCH_INTEGERS // (shape[0] * shape[1] + pairs + 1)
    return np.empty((room, *shape), np.int64), np.empty((room, pairs), np.int64), np.empty(room, np.int64)


def _batch(matrices: Ints, products: Ints, sizes: Ints, build: Callable[[list[list[int]]], Code]) -> Batch:
    as_bytes = products.view(f"V{products.shape[1] * products.itemsize}").ravel().tolist()
    return Batch(as_bytes, sizes, lambda place: build(matrices[place].tolist()))


def _one_by_one(codes: Iterable[Code]) -> Iterator[Batch]:
    rest = iter(codes)
    while some := list(islice(rest, SLOW_BATCH)):
        yield Batch([str(code.omega) for code in some], np.zeros(len(some), np.int64), some.__getitem__)


class _EveryDraw(Selection):
    def __init__(self, family: Family) -> None:
        super().__init__(family)
        self.codes: list[Code] = []

    def offer(self, standing: Standing, build: Callable[[], Code]) -> None:
        self.codes.append(build())
