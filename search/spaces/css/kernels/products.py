"""The matrix M = H_X·H̄_Zᵀ of a pair. Its rank is the ebit count, and its invariant factors tell the depth.

A column of M belongs to one Z generator. It is packed frame by frame, with a bit for each X generator, as
`words.absorb` takes it. It is delayed by the Z generator's degree, which makes its entries polynomials.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from .....core.jit import device
from .....core.jit.references import by_reference
from .....core.kernels.packed_gf4 import edges, entry_of
from .....core.kernels.words import Ints, absorb, top_bit, total_degree
from ....walk.kernels.workspace import Goal, MatrixShape
from .half import COUNTS


@by_reference
class Products(NamedTuple):
    """Working memory for the matrix M = H_X·H̄_Zᵀ, for an X half of x rows and a Z half of z rows.

    frames   (n)             the X half's columns, packed frame by frame
    terms    (n, n, z)       what each column of the X half and each of the Z half add to M, if they meet
    columns  (z)             M
    pivots   (2, x)          two reduced bases
    echelon  (z, 64, n + 1)  for each Z generator and each bit, the packed columns of some value of that
                             generator, and then its column of M, which has that bit as its highest or is 0
    basis    (bits, n + 1)   in the same form, a basis of the Z halves with M = 0; last, one solution
    """

    frames: Ints
    terms: Ints
    columns: Ints
    pivots: Ints
    echelon: Ints
    basis: Ints


def new_products(x: MatrixShape, z: MatrixShape) -> Products:
    """Working memory for the matrix M of halves with these shapes."""
    n, rows = x.n, len(z.profile)
    sizes = n, (n, n, rows), rows, (2, len(x.profile)), (rows, 64, n + 1), (n * (z.degree + rows) + 1, n + 1)
    return Products(*(np.zeros(size, np.int64) for size in sizes))


@device
def take_first(first: Ints, x: MatrixShape, products: Products) -> None:
    """Repack an X half frame by frame into `products.frames`, ready for products with Z halves."""
    rows = len(x.profile)
    for j in range(x.n):
        products.frames[j] = 0
        for row in range(rows):
            entry = entry_of(first[COUNTS + j], x.profile, row)
            while entry:
                products.frames[j] |= 1 << rows * (trailing_zeros(entry) >> 1) + row
                entry &= entry - 1


@device
def term(frames: int, column: int, row: int, x: MatrixShape, z: MatrixShape) -> int:
    """The term that one qubit adds to the column of M for the Z generator `row`.

    `frames` is the qubit's entry of `Products.frames`, and `column` is its packed column in the Z half.
    """
    total, entry = 0, entry_of(column, z.profile, row)
    while entry:
        total ^= frames << len(x.profile) * (z.profile[row] - (trailing_zeros(entry) >> 1))
        entry &= entry - 1
    return total


@device
def starts_every_qubit(pair: Ints, undelayed: bool, x: MatrixShape, z: MatrixShape) -> bool:
    """Whether some generator acts on each qubit of the pair; with `undelayed`, in its first frame.

    The stricter test loses no class: advancing a qubit that fails it raises the degree of neither half.
    """
    x_first, z_first = (edges(x.profile)[0], edges(z.profile)[0]) if undelayed else (-1, -1)
    started = 0
    for j in range(COUNTS, COUNTS + x.n):
        started += (pair[0, j] & x_first | pair[1, j] & z_first) != 0
    return started == x.n


@device
def has_wanted_rank(goal: Goal, products: Products) -> bool:
    """Whether the M in `products.columns` gives the goal's ebits, and finite depth if the goal asks for it.

    The goal's `rank` is that of Ω, which holds both M and its adjoint.
    """
    pivots, rank = products.pivots[0], 0
    for row in range(len(pivots)):
        pivots[row] = 0
    for column in products.columns:
        absorb(pivots, column)
    for pivot in pivots:
        rank += pivot != 0
    if 2 * rank != goal.rank:
        return False
    return not goal.finite_depth or rank == 0 or _has_monomial_factors(pivots, products.pivots[1, :rank])


@device
def _has_monomial_factors(pivots: Ints, square: Ints) -> bool:
    """Whether the reduced columns have only powers of D as invariant factors.

    Reducing their rows leaves a square matrix with the same factors, whose determinant has some degree N.
    That determinant is D^N exactly when the rows already span D^N times each unit vector.
    """
    rank = len(square)
    for place in range(rank):
        square[place] = 0
    for row in range(len(pivots)):
        packed = place = 0
        for pivot in pivots:
            for t in range(top_bit(pivot) // len(pivots) + 1):
                packed |= (pivot >> t * len(pivots) + row & 1) << t * rank + place
            place += pivot != 0
        absorb(square, packed)
    degree = total_degree(square)
    for place in range(rank):
        absorb(square, 1 << degree * rank + place)
    return total_degree(square) == degree
