"""Telling a stabilizer from a logical codeword.

A codeword lies in the span of the check rows exactly when it is orthogonal, under the Hermitian product, to
every shift of every codeword. Products with a basis settle that. On a prefix of the columns the same test is
one-sided: a codeword that fails it there fails it in every completion, which only has more codewords.

Nearly every codeword fails at the first product, so the basis is written only as far as it is needed.
"""

from .....core.jit import device
from .....core.kernels.packed_gf4 import conjugate, reverse, scaled, unpack_columns
from .....core.kernels.words import Ints
from ....walk.kernels.minors import minor
from ....walk.kernels.workspace import Minors

# The entries of `minors.known`.
SIZE, WRITTEN, NEXT_COLUMN = range(3)


@device
def adopt_basis(degree: int, minors: Minors) -> None:
    """Take the generator matrix in `minors.entries` as the basis."""
    rows, n = minors.entries.shape
    for row in range(rows):
        for j in range(n):
            minors.basis[row, j] = conjugate(reverse(minors.entries[row, j], degree))
    minors.known[SIZE] = minors.known[WRITTEN] = rows


@device
def is_stabilizer(codeword: Ints, columns: Ints, count: int, profile: Ints, minors: Minors) -> bool:
    """Whether a codeword of the first `count` packed columns is orthogonal to all their codewords.

    `codeword` (weight, 3) has the frame, column and value of each symbol, in order of time.
    """
    if minors.known[SIZE] < 0:
        _choose_pivots(columns, count, profile, minors)
    for row in range(minors.known[SIZE]):
        if row == minors.known[WRITTEN]:
            _write_row(count, profile, minors)
        product = 0
        for index in range(len(codeword)):
            # No later symbol reaches the terms that are shifted out, so they are final.
            gap = 2 * (codeword[index, 0] - codeword[index - 1, 0]) if index else 0
            if product & (1 << gap) - 1:
                return False
            product = product >> gap ^ scaled(minors.basis[row, codeword[index, 1]], codeword[index, 2])
        if product:
            return False
    return True


@device
def _choose_pivots(columns: Ints, count: int, profile: Ints, minors: Minors) -> None:
    """Border a non-zero minor until it has the matrix's rank. Its rows and columns go to `chosen[:2]`."""
    rows, pivots = minors.chosen[0], minors.chosen[1]
    rank = used = 0
    unpack_columns(columns, count, profile, minors.entries)
    for j in range(count):
        for row in range(len(profile)):
            if not used >> row & 1:
                rows[rank], pivots[rank] = row, j
                if minor(minors.entries, rows, pivots, rank + 1, minors.partial):
                    rank, used = rank + 1, used | 1 << row
                    break
    minors.known[SIZE], minors.known[WRITTEN], minors.known[NEXT_COLUMN] = count - rank, 0, 0


@device
def _write_row(count: int, profile: Ints, minors: Minors) -> None:
    """By Cramer's rule, the codeword on the pivots and the next other column; conjugated and reversed."""
    rows, pivots, exchanged = minors.chosen[0], minors.chosen[1], minors.chosen[2]
    rank, j, degree = count - minors.known[SIZE], minors.known[NEXT_COLUMN], 0
    for place in range(rank):
        j += pivots[place] == j
        degree += profile[rows[place]]
    codeword = minors.basis[minors.known[WRITTEN]]
    for column in range(count):
        codeword[column] = 0
    for left_out in range(rank + 1):
        for place in range(rank):
            exchanged[place] = j if place == left_out else pivots[place]
        value = minor(minors.entries, rows, exchanged, rank, minors.partial)
        codeword[pivots[left_out] if left_out < rank else j] = conjugate(reverse(value, degree))
    minors.known[WRITTEN] += 1
    minors.known[NEXT_COLUMN] = j + 1
