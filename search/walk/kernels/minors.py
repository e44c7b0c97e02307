"""Minors of a polynomial matrix, and from those of its Gram matrix the ebits and the encoder's depth."""

from numba.cpython.unsafe.numbers import trailing_zeros

from ....core.jit import device
from ....core.kernels.packed_gf4 import conjugate, delay_of, gcd, multiply, reverse
from ....core.kernels.words import Ints
from .workspace import MatrixShape, Minors


@device
def minor(matrix: Ints, rows: Ints, columns: Ints, size: int, partial: Ints) -> int:
    """The determinant of the submatrix on the first `size` of `rows` and `columns`, by Laplace's expansion.

    `partial` is working memory: partial[S] is the determinant of the first |S| rows on the set S of columns.
    """
    partial[0] = 1
    for subset in range(1, 1 << size):
        last, rest = -1, subset
        while rest:
            last, rest = last + 1, rest & rest - 1
        total, rest = 0, subset
        while rest:
            j = trailing_zeros(rest)
            total ^= multiply(matrix[rows[last], columns[j]], partial[subset ^ 1 << j])
            rest &= rest - 1
        partial[subset] = total
    return int(partial[(1 << size) - 1])


@device
def gram_rank(shape: MatrixShape, minors: Minors) -> tuple[int, int]:
    """The rank of the Gram matrix M·M†, and a non-zero principal minor of that size, up to a delay.

    M is in `minors.entries`, and its Gram matrix is left in `minors.gram`.
    """
    rows, entries, gram = len(shape.profile), minors.entries, minors.gram
    for other in range(rows):
        for row in range(rows):
            gram[row, other] = 0
        for j in range(shape.n):
            adjoint = conjugate(reverse(entries[other, j], shape.profile[other]))
            for row in range(rows):
                gram[row, other] ^= shape.gram_part(multiply(entries[row, j], adjoint))
    rank, determinant, chosen = 0, 1, minors.chosen[0]
    for subset in range((1 << rows) - 1, 0, -1):
        size = members(subset, chosen)
        if size > rank:
            value = minor(gram, chosen, chosen, size, minors.partial)
            if value:
                rank, determinant = size, value
    return rank, determinant


@device
def has_finite_depth(rank: int, minors: Minors) -> bool:
    """Whether the code whose Gram matrix `gram_rank` left in `minors.gram` has a finite-depth encoder.

    It has one if the Gram matrix's non-zero invariant factors are monomials. Their product is the common
    divisor of the minors of size `rank`. That divisor is the same for a code's minimal basic check and
    generator matrices, since each spans all that is orthogonal to the other.
    """
    rows, columns, common = minors.chosen[0], minors.chosen[1], 0
    for row_set in range(1 << len(rows)):
        if members(row_set, rows) != rank:
            continue
        for column_set in range(1 << len(rows)):
            if members(column_set, columns) == rank:
                value = minor(minors.gram, rows, columns, rank, minors.partial)
                common = gcd(common, value >> 2 * delay_of(value)) if value else common
    return common == 1


@device
def members(subset: int, positions: Ints) -> int:
    """Write the positions of the bits that are set in `subset` to `positions`, and return their number."""
    size = 0
    while subset:
        positions[size] = trailing_zeros(subset)
        size, subset = size + 1, subset & subset - 1
    return size
