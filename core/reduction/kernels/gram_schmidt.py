"""The kernel of the paper's Gram-Schmidt procedure, which computes the rows' products exactly in GF(2^64).

An element is a polynomial in θ modulo θ^64 + θ^4 + θ^3 + θ + 1, with the coefficient of θ^t at bit t.

Every product that the procedure meets is a minor of Ω_l divided by the determinant of the pairs taken so
far. The *reach* of Ω is the sum of its rows' highest powers of D, and the powers in every minor lie between
-reach and reach. If the reach is below 32, substituting θ for D therefore loses nothing: the bits of θ^reach
times a minor's value are that minor's coefficients.

For an Ω_l of m rows, the arrays are:

    products  (m, m)  the products of the rows that are left, and zero for the others
    left      (m,)    whether a row is in no pair yet
    taken     (1,)    θ^reach times the determinant of the pairs so far
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from ...jit import device, kernel

Elements = NDArray[np.uint64]
Flags = NDArray[np.bool_]

_ZERO, _ONE, _TOP = np.uint64(0), np.uint64(1), np.uint64(63)
_MODULUS = np.uint64(0b11011)
_OVER_THETA = np.uint64(1 << 63 | 0b1101)


@device
def _delay(element: np.uint64) -> np.uint64:
    """A field element times θ."""
    return (element << _ONE) ^ (element >> _TOP) * _MODULUS


@device
def _advance(element: np.uint64) -> np.uint64:
    """A field element divided by θ."""
    return (element >> _ONE) ^ (element & _ONE) * _OVER_THETA


@device
def _times(left: np.uint64, right: np.uint64) -> np.uint64:
    """The product of two elements of GF(2^64)."""
    product = _ZERO
    while right:
        product ^= left * (right & _ONE)  # A branch on random bits would be mispredicted.
        left, right = _delay(left), right >> _ONE
    return product


@device
def _reciprocal(element: np.uint64) -> np.uint64:
    """The inverse of a non-zero element of GF(2^64).

    The binary Euclidean algorithm finds it, and keeps a = over_a · element and b = over_b · element.
    """
    a, over_a = element, _ONE
    while not a & _ONE:
        a, over_a = a >> _ONE, _advance(over_a)
    # The modulus has 65 bits, so b starts one step later, as (modulus + a)/θ.
    b, over_b = _OVER_THETA ^ (a >> _ONE), _advance(over_a)
    while a != _ONE:
        while not b & _ONE:
            b, over_b = b >> _ONE, _advance(over_b)
        if b < a:
            a, over_a, b, over_b = b, over_b, a, over_a
        b, over_b = b ^ a, over_b ^ over_a
    return over_a


@device
def _next_pair(products: Elements, left: Flags, taken: np.uint64) -> tuple[int, int]:
    """The next two rows to make an ebit of, in row order, or (-1, -1) if no pair fits.

    A pair with a monomial product is preferred.

    A product is a monomial when its minor, the product times `taken`, has the bits of `taken`, shifted.
    """
    first = -1, -1
    for i in range(len(products)):
        if left[i] and not products[i, i]:
            for j in range(i + 1, len(products)):
                if products[i, j] and not products[j, j]:
                    minor = _times(products[i, j], taken)
                    if minor >> trailing_zeros(minor) == taken >> trailing_zeros(taken):
                        return i, j
                    if first[0] < 0:
                        first = i, j
    return first


@device
def _eliminate(
    products: Elements, row: int, column: int, columns: NDArray[np.int64], delayed: Elements
) -> None:
    """Replace the matrix by its Schur complement at one entry, with zeros in that row and column.

    `columns` (m,) and `delayed` (65, m) are scratch space.
    `delayed[t]` holds the row's non-zero entries times θ^t over the pivot, so that adding a multiple of
    the row takes one vector XOR for each bit of the factor. The last row of `delayed` gathers the sum.
    """
    over_pivot = _reciprocal(products[row, column])
    count = 0
    for j in range(len(products)):
        if products[row, j]:
            columns[count], delayed[0, count] = j, _times(products[row, j], over_pivot)
            products[row, j] = _ZERO
            count += 1
    for t in range(1, 64):
        for k in range(count):
            delayed[t, k] = _delay(delayed[t - 1, k])
    total = delayed[64]
    for i in range(len(products)):
        factor = products[i, column]
        if factor:
            while factor:
                term = delayed[trailing_zeros(factor)]
                factor &= factor - _ONE
                for k in range(count):
                    total[k] ^= term[k]
            for k in range(count):
                products[i, columns[k]] ^= total[k]
                total[k] = _ZERO


@kernel
def fill(products: Elements, terms: NDArray[np.int64], l: int) -> None:
    """Write Ω_l into a matrix of zeros. Each row (i, j, e) of `terms` is a term D^e of Ω[i, j]."""
    generators = len(products) // l
    for term in range(len(terms)):
        for s in range(l):
            power, t = divmod(terms[term, 2] + s, l)
            value = _ONE
            for _ in range(abs(power)):
                value = _delay(value) if power > 0 else _advance(value)
            products[s * generators + terms[term, 0], t * generators + terms[term, 1]] ^= value


@kernel
def take_pairs(products: Elements, left: Flags, taken: Elements, most: int) -> tuple[int, int]:
    """Make ebits of up to `most` pairs of rows. Return the last pair, or (-1, -1) once no pair fits.

    A row that is taken becomes zero. Ancillas need no handling, since a row of zeros is in no pair.
    """
    columns, delayed = np.zeros(len(products), np.int64), np.zeros((65, len(products)), np.uint64)
    i = j = -1
    for _ in range(most):
        i, j = _next_pair(products, left, taken[0])
        if i < 0:
            break
        taken[0] = _times(_times(taken[0], products[i, j]), products[j, i])
        left[i] = left[j] = False
        _eliminate(products, i, j, columns, delayed)
        _eliminate(products, j, i, columns, delayed)
    return i, j
