"""The Python side of what the walk needs to know about additive codes."""

from functools import lru_cache

import numpy as np

from ....core.jit import kernel
from ....core.kernels.packed_gf4 import unpack_columns
from ....core.kernels.words import Ints
from ....core.rational import Rational
from ....core.reduction.least_expansion import expansion_for
from ...classes.additive import code_of_class
from ...walk.kernels.column_tables import REVERSE
from ...walk.kernels.minors import gram_rank
from ...walk.kernels.workspace import MatrixShape, Minors
from ...walk.kind import MatrixKind
from .kernels.omega import new_omegas
from .kernels.shape import AdditiveShape


class _Additive(MatrixKind):
    """Matrices of Pauli generators over GF(2), as a kind of matrix for the walk."""

    field = 2
    floor = 1
    automorphisms = (REVERSE,)
    automorphism_count = 2
    takes_large_orbits_first = True
    shape_of = staticmethod(AdditiveShape.of)
    gram_tables = staticmethod(new_omegas)

    def expansions(
        self, matrices: Ints, rank: int, skipped: bool, shape: MatrixShape, minors: Minors
    ) -> tuple[Ints, list[int]]:
        return matrices, [
            _least_expansion(delta, rank) for delta in _deltas(matrices, shape, minors).tolist()
        ]

    def names(self, codes: Ints, shape: MatrixShape, minors: Minors) -> list[str]:
        profile = shape.profile.tolist()
        matrices = (_packed_rows(columns, profile) for columns in codes.tolist())
        return [str(code_of_class(rows, shape.width, dual=shape.generator)) for rows in matrices]


ADDITIVE = _Additive()


@kernel
def _deltas(matrices: Ints, shape: MatrixShape, minors: Minors) -> Ints:
    """A largest non-zero principal minor of Ω, for each of the matrices (count, n) of packed columns."""
    deltas = np.empty(len(matrices), np.int64)
    for index in range(len(matrices)):
        unpack_columns(matrices[index], shape.n, shape.profile, minors.entries)
        deltas[index] = gram_rank(shape, minors)[1]
    return deltas


@lru_cache(maxsize=1 << 17)
def _least_expansion(delta: int, rank: int) -> int:
    """The least expansion factor of a code whose Ω has this rank and the packed principal minor `delta`.

    The Ω of the code's commutant serves as well: it has the same obstruction, and a rank of the same parity.
    """
    return expansion_for(Rational.from_bits(int(f"{delta:064b}"[1::2], 2)), rank)


def _packed_rows(columns: list[int], profile: list[int]) -> list[int]:
    """The rows of a matrix of packed columns, each packed frame by frame as in `core.algebra.packing`.

    The two packings number the letters differently, which amounts to the same Clifford on every qubit.
    """
    rows, offset, width = [], 0, 2 * len(columns)
    for degree in profile:
        symbols = (
            (t, j, column >> offset + 2 * t & 3)
            for t in range(degree + 1)
            for j, column in enumerate(columns)
        )
        rows.append(sum(symbol << t * width + 2 * j for t, j, symbol in symbols))
        offset += 2 * degree + 2
    return rows
