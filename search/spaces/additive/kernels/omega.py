"""Pruning by the rank of Ω, which is the Gram matrix of an additive matrix and a sum over its columns.

Far fewer Ω exist than matrices. So each is packed into an index, which is linear in Ω, and its rank and depth
are worked out only when it is first met.
"""

from typing import NamedTuple

import numpy as np

from .....core.jit import device, kernel
from .....core.jit.references import by_reference
from .....core.kernels.packed_gf4 import conjugate, entry_of, multiply, reverse
from .....core.kernels.words import Bytes, Ints, at
from ....walk.kernels.minors import gram_rank, has_finite_depth
from ....walk.kernels.prefixes import Prefixes
from ....walk.kernels.workspace import Goal, MatrixShape, Minors
from ..costs import omega_bits

# An entry of `Omegas.known` is 0 until its Ω is met. Then it is MET + 2·rank, plus 1 for finite depth.
MET = 128


@by_reference
class Omegas(NamedTuple):
    """Tables for looking up the rank of a matrix's Ω, and whether that Ω gives a finite-depth encoder.

    terms  (count)   the index of each column's share of Ω
    known  (2^bits)  by index, what is known of an Ω
    """

    terms: Ints
    known: Bytes


def new_omegas(packed: Ints, shape: MatrixShape) -> Omegas:
    """The tables of Ω for these packed columns, with no Ω studied yet."""
    # The system gives out pages only as they are touched.
    return Omegas(
        _terms(packed, shape), np.zeros(1 << omega_bits(len(shape.profile), shape.degree), np.uint8)
    )


@kernel
def _terms(packed: Ints, shape: MatrixShape) -> Ints:
    """The index of each packed column's share of Ω, whose bits are the coefficients of the lower triangle.

    A diagonal entry is symmetric in time and has no constant term, so only half of it is packed.
    """
    terms, profile = np.zeros(len(packed), np.int64), shape.profile
    for index in range(len(packed)):
        for a in range(len(profile)):
            for b in range(a + 1):
                adjoint = conjugate(reverse(entry_of(packed[index], profile, b), profile[b]))
                product = shape.gram_part(multiply(entry_of(packed[index], profile, a), adjoint))
                for t in range(profile[a] + (profile[b] + 1) * (b < a)):
                    terms[index] = terms[index] << 1 | product >> 2 * t & 1
    return terms


@device
def prefix_omega(m: int, omegas: Omegas, prefixes: Prefixes) -> int:
    """The index of the Ω of the first m picked columns."""
    index = 0
    for j in range(m):
        index ^= omegas.terms[prefixes.picked[j]]
    return index


@device
def may_reach_rank(
    m: int, shape: MatrixShape, goal: Goal, omegas: Omegas, prefixes: Prefixes, minors: Minors
) -> bool:
    """Whether further columns could give the first m columns an Ω of the goal's rank.

    Exact because a qubit's share of Ω, z·x̄ᵀ + x·z̄ᵀ, has rank at most 2, and so changes a rank by at most 2.
    """
    index = prefix_omega(m, omegas, prefixes)
    if omegas.known[index] == 0:
        omegas.known[index] = _study(m, shape, prefixes, minors)
    rank = (int(np.int64(omegas.known[index])) - MET) >> 1
    return abs(rank - goal.rank) <= 2 * (shape.n - m)


@device
def keep_by_omega(
    size: int, shape: MatrixShape, goal: Goal, omegas: Omegas, prefixes: Prefixes, minors: Minors
) -> int:
    """Keep the candidates for the last column that give Ω the goal's rank and depth, and return how many."""
    m, terms, known, kept = shape.n - 1, omegas.terms, omegas.known, 0
    candidates, added, rest = prefixes.candidates[m], prefixes.added[m], prefix_omega(m, omegas, prefixes)
    wanted, either_depth = MET + 2 * goal.rank + 1, int(not goal.finite_depth)
    for place in range(size):
        column = candidates[at(place)]
        index = at(rest ^ terms[at(column)])
        if known[index] == 0:
            prefixes.columns[m] = prefixes.table.packed[column]
            known[index] = _study(shape.n, shape, prefixes, minors)
        candidates[at(kept)], added[at(kept)] = column, added[at(place)]
        kept += (np.int64(known[index]) | either_depth) == wanted
    return kept


@device
def _study(count: int, shape: MatrixShape, prefixes: Prefixes, minors: Minors) -> int:
    """The entry of `Omegas.known` for the first `count` columns. An odd rank never gives finite depth."""
    for row in range(len(shape.profile)):
        for j in range(shape.n):
            minors.entries[row, j] = entry_of(prefixes.columns[j], shape.profile, row) if j < count else 0
    rank = gram_rank(shape, minors)[0]
    return MET + 2 * rank + (rank & 1 == 0 and has_finite_depth(rank, minors))
