"""A minimal basic matrix for the null space of a polynomial matrix over GF(4)."""

from ..jit import device
from .packed_gf4 import conjugate, degree_of, scaled
from .words import Ints


@device
def null_space(matrix: Ints, echelon: Ints, basis: Ints) -> None:
    """Write the Popov form of the null space of `matrix` (height, n) into `basis` (n − height, n).

    The shifted columns D^t·(column j) are taken in order of t and then j. For each j, the first shift that
    depends on the earlier columns gives a row of the basis.

    `echelon` (n·(degree + 1), height + n + 2) is working memory. Each of its rows holds a reduced column, the
    combination of columns that made it, and the entry and bit position of its pivot.
    """
    height, n = matrix.shape
    size = found = done = step = 0
    while found < len(basis):
        t, j = step // n, step % n
        step += 1
        if done >> j & 1:
            continue
        new = echelon[size]
        for i in range(height + n):
            new[i] = (matrix[i, j] if i < height else i - height == j) << 2 * t
        for earlier in range(size):
            factor = new[echelon[earlier, -2]] >> echelon[earlier, -1] & 3
            if factor:
                for i in range(height + n):
                    new[i] ^= scaled(echelon[earlier, i], factor)
        pivot = 0
        while pivot < height and new[pivot] == 0:
            pivot += 1
        if pivot == height:
            for i in range(n):
                basis[found, i] = new[height + i]
            found, done = found + 1, done | 1 << j
        else:
            new[-2], new[-1] = pivot, 2 * degree_of(new[pivot])
            inverse = conjugate(new[pivot] >> new[-1])
            for i in range(height + n):
                new[i] = scaled(new[i], inverse)
            size += 1
