"""GF(4) polynomials packed into 64-bit integers.

    bit    … 5 4 | 3 2 | 1 0
             D²  |  D  |  1        each pair is a symbol: 0, 1, w, W = 0, 1, 2, 3

A column of a matrix is one integer with a field for each row, as wide as the row's degree allows. For the
row degrees (2, 1), the `profile`:

    bit    9 8 | 7 6 || 5 4 | 3 2 | 1 0
            D  |  1  ||  D² |  D  |  1
             row 1   ||      row 0
"""

from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros

from ..jit import device, inlined
from .words import Ints, ones_in

ONES = 0x1555555555555555


@device
def times_w(packed: int) -> int:
    """The packed symbols, each multiplied by w."""
    ones, ws = packed & ONES, packed >> 1 & ONES
    return ws | (ones ^ ws) << 1


@device
def scaled(packed: int, symbol: int) -> int:
    """The packed symbols, each multiplied by one symbol of GF(4)."""
    return (packed & -(symbol & 1)) ^ (times_w(packed) & -(symbol >> 1))


@device
def least_multiple(packed: int) -> int:
    """The monic multiple of the packed symbols, which is the least of the three non-zero multiples."""
    other = times_w(packed)
    return min(packed, min(other, packed ^ other))


@device
def conjugate(packed: int) -> int:
    """The packed symbols with w and W exchanged. The conjugate of a non-zero symbol is its inverse."""
    return packed ^ (packed >> 1 & ONES)


@device
def degree_of(poly: int) -> int:
    """The degree of a packed polynomial, or -1 for the zero polynomial."""
    return int(63 - leading_zeros(poly)) >> 1


@device
def delay_of(poly: int) -> int:
    """The lowest power of D that occurs in a non-zero packed polynomial."""
    return int(trailing_zeros(poly)) >> 1


@device
def weight_of(packed: int) -> int:
    """The number of non-zero symbols in the word."""
    return ones_in((packed | packed >> 1) & ONES)


@device
def multiply(left: int, right: int) -> int:
    """The product of two packed polynomials. The caller must ensure that it fits in a word."""
    by_w, product = times_w(left), 0
    while right:
        product ^= (left & -(right & 1)) ^ (by_w & -(right >> 1 & 1))
        left, by_w, right = left << 2, by_w << 2, right >> 2
    return product


@device
def gcd(left: int, right: int) -> int:
    """The monic greatest common divisor of two packed polynomials."""
    left, right = least_multiple(left), least_multiple(right)
    while right:
        while left >= right or (left and degree_of(left) == degree_of(right)):
            left = least_multiple(left ^ right << 2 * (degree_of(left) - degree_of(right)))
        left, right = right, left
    return left


@device
def reverse(poly: int, degree: int) -> int:
    """The polynomial reversed in time, D^degree · poly(1/D)."""
    result = 0
    for t in range(degree + 1):
        result = result << 2 | poly >> 2 * t & 3
    return result


@device
def twist(poly: int) -> int:
    """The twist poly(wD) of a packed polynomial: its coefficient of D^t is multiplied by w^t."""
    thirds = 0x30C30C30C30C30C3
    by_w = times_w(poly)
    return poly & thirds | by_w & thirds >> 4 | (poly ^ by_w) & thirds >> 2


@device
def entry_of(column: int, profile: Ints, row: int) -> int:
    """The polynomial in one row of a packed column, whose rows have the degrees in `profile`."""
    for earlier in range(row):
        column >>= 2 * profile[earlier] + 2
    return int(column & (4 << 2 * profile[row]) - 1)


@device
def edges(profile: Ints) -> tuple[int, int]:
    """Two masks for a packed column: of every row's constant term, and of every row's highest term."""
    first = last = offset = 0
    for degree in profile:
        first |= 3 << offset
        offset += 2 * degree + 2
        last |= 3 << offset - 2
    return first, last


@device
def spans(poly: int, degree: int) -> bool:
    """Whether the polynomial has a constant term and has exactly this degree."""
    return poly & 3 != 0 and degree_of(poly) == degree


@device
def pack_columns(matrix: Ints, profile: Ints, columns: Ints) -> None:
    """Pack the first rows of `matrix` (rows, n) into `columns` (n), a row for each degree of the profile."""
    for j in range(len(columns)):
        column = 0
        for row in range(len(profile) - 1, -1, -1):
            column = column << 2 * profile[row] + 2 | matrix[row, j]
        columns[j] = column


@device
def unpack_columns(columns: Ints, count: int, profile: Ints, matrix: Ints) -> None:
    """Unpack the first `count` packed columns into `matrix`, which gets one polynomial in each entry."""
    for j in range(count):
        column = columns[j]
        for row in range(len(profile)):
            matrix[row, j] = column & (4 << 2 * profile[row]) - 1
            column >>= 2 * profile[row] + 2


@inlined
def trace(packed: int) -> int:
    """The trace to GF(2) of each symbol. The symplectic product is the trace of the Hermitian product."""
    return packed >> 1 & ONES


@inlined
def linear_syndromes(column: int) -> tuple[int, int]:
    """The syndromes of the errors 1 and w in a packed column of a GF(4)-linear check matrix."""
    return column, times_w(column)


@inlined
def pauli_syndromes(column: int) -> tuple[int, int]:
    """The binary syndromes of the errors 1 and w in a packed column of Pauli generators.

    The symbol 1 anticommutes with the symbols w and W, and w anticommutes with 1 and W.
    """
    return trace(column), column & ONES
