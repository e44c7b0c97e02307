"""The test that tells a stabilizer of a GF(4)-linear code from a logical codeword.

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

# The entries of `minors.known` here: the size of the basis of codewords, how many of its rows are written,
# and the column from which the next row is made.
SIZE, WRITTEN, NEXT_COLUMN = range(3)


@device
def adopt_basis(degree: int, minors: Minors) -> None:
    """Let `is_stabilizer` use the generator matrix in `minors.entries` as its basis of the codewords."""
    rows, n = minors.entries.shape
    for row in range(rows):
        for j in range(n):
            minors.basis[row, j] = conjugate(reverse(minors.entries[row, j], degree))
    minors.known[SIZE] = minors.known[WRITTEN] = rows


@device
def is_stabilizer(codeword: Ints, columns: Ints, count: int, profile: Ints, minors: Minors) -> bool:
    """Whether a codeword of the first `count` packed columns is a stabilizer: orthogonal to all codewords.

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
    """Find a largest non-zero minor of the first `count` columns; its rows and columns go to `chosen`."""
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
    """Write the next codeword of `minors.basis`, conjugated and reversed in time.

    Cramer's rule gives it, on the pivot columns and the next column that is no pivot.
    """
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
