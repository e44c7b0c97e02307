"""Listing the matrices of `PauliMatrices` in bulk, each with its Ω, for a census of counts.

A qubit's X entries in all generators are one integer, and so are its Z entries. At memory 2:

    bit    5  | 4 | 3 || 2  | 1 | 0
           D² | D | 1 || D² | D | 1
          generator 1 || generator 0
"""

from collections.abc import Iterator

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ....core.jit import device, lean_kernel
from ....core.kernels.words import Ints, absorb, ones_in, top_bit
from ..batch import Batch, from_lists, new_lists
from .matrices import PauliMatrices

X, Z = range(2)


def listed(order: PauliMatrices, places: range) -> Iterator[Batch]:
    """Batches of the matrices at these places that have independent rows and are not empty in frame 0."""
    pivots, place = np.zeros(order.generators, np.int64), places.start
    while place < places.stop:
        matrices, omegas, sizes = new_lists((order.n, 2), order.generators)
        cursor, count = np.array(order.matrix_at(place)), min(len(sizes), places.stop - place)
        filled = list_matrices(cursor, count, order.frames, pivots, matrices, omegas, sizes)
        yield from_lists(matrices, omegas[:filled], sizes[:filled], order.code_of)
        place += count


@lean_kernel
def list_matrices(
    cursor: Ints, count: int, frames: int, pivots: Ints, matrices: Ints, omegas: Ints, sizes: Ints
) -> int:
    """Go through `count` matrices from `cursor` (n, 2) on, list the usable ones, and return their number.

    A usable matrix has independent rows, one of which starts in frame 0. `pivots` (generators) is working
    memory.

    matrices  (count, n, 2)   each qubit's X and Z entries
    omegas    (count, pairs)  the lower triangle of D^memory·Ω
    sizes     (count)         the generators' frames << 16 | their weight
    """
    n, generators, filled = len(cursor), len(pivots), 0
    for _ in range(count):
        sizes[filled] = _size(cursor, generators, frames)
        if sizes[filled] and _has_full_rank(cursor, frames, pivots):
            _write_omega(cursor, generators, frames, omegas[filled])
            for qubit in range(n):
                matrices[filled, qubit, X], matrices[filled, qubit, Z] = cursor[qubit, X], cursor[qubit, Z]
            filled += 1
        qubit = n - 1
        _step(cursor[qubit])
        while qubit and cursor[qubit, X] >> generators * frames:
            qubit -= 1
            _step(cursor[qubit])
        for later in range(qubit + 1, n):
            cursor[later, X], cursor[later, Z] = cursor[qubit, X], cursor[qubit, Z]
    return filled


@device
def _step(basis: Ints) -> None:
    """Advance one qubit's X and Z vectors, in place, to the echelon basis of the next subspace.

    Subspaces are ordered by X's highest bit, then by Z, and then by X, which lacks Z's highest bit.
    """
    highest = 1 << top_bit(basis[X])
    lacking = 1 << top_bit(basis[Z]) if basis[Z] else 0
    basis[X] = (basis[X] | lacking) + 1 & ~lacking
    if basis[X] >= 2 * highest:
        basis[Z] = basis[Z] + 1 & highest - 1
        basis[X] = highest if basis[Z] else 2 * highest


@device
def _size(matrix: Ints, generators: int, frames: int) -> int:
    """The generators' total frames << 16 | their total weight, or 0 if no generator starts in frame 0."""
    support = size = starts = 0
    for qubit in range(len(matrix)):
        support |= matrix[qubit, X] | matrix[qubit, Z]
        size += ones_in(matrix[qubit, X] | matrix[qubit, Z])
    for row in range(generators):
        entry = support >> row * frames & (1 << frames) - 1
        starts |= entry & 1
        size += top_bit(entry) + 1 << 16
    return size if starts else 0


@device
def _has_full_rank(matrix: Ints, frames: int, pivots: Ints) -> bool:
    """Whether the generators are independent over GF(2)(D). `pivots` is working memory."""
    generators = len(pivots)
    for row in range(generators):
        pivots[row] = 0
    for index in range(2 * len(matrix)):
        column, packed = 0, matrix[index >> 1, index & 1]
        for row in range(generators):
            for t in range(frames):
                column |= (packed >> row * frames + t & 1) << t * generators + row
        absorb(pivots, column)
        rank = 0
        for pivot in pivots:
            rank += pivot != 0
        if rank == generators:
            return True
    return False


@device
def _write_omega(matrix: Ints, generators: int, frames: int, omega: Ints) -> None:
    """Write the lower triangle of the matrix's D^memory·Ω into `omega`, row by row."""
    mask, pair = (1 << frames) - 1, 0
    for row in range(generators):
        for other in range(row + 1):
            product = 0
            for index in range(2 * len(matrix)):
                left = matrix[index >> 1, index & 1] >> row * frames & mask
                right = matrix[index >> 1, ~index & 1] >> other * frames & mask
                while right:
                    product ^= left << frames - 1 - trailing_zeros(right)
                    right &= right - 1
            omega[pair] = product
            pair += 1
