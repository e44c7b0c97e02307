"""Whether the paper's Gram-Schmidt finishes, computed exactly in the field GF(2^64).

A word holds a polynomial in θ, with the coefficient of θ^t at bit t, modulo θ^64 + θ^4 + θ^3 + θ + 1.

Every product that the procedure meets is a minor of Ω_l divided by the determinant of the pairs taken so
far. If every minor has its powers of D within ±reach, and reach is below 32, then putting θ for D loses
nothing: θ^reach times a minor's value has that minor's coefficients as its bits.
"""

import numpy as np
from numpy.typing import NDArray

from ..compiled import device, kernel

Words = NDArray[np.uint64]

_ZERO, _ONE, _TOP = np.uint64(0), np.uint64(1), np.uint64(63)
_MODULUS = np.uint64(0b11011)
_OVER_THETA = np.uint64(1 << 63 | 0b1101)


@device
def _delay(word: np.uint64) -> np.uint64:
    return (word << _ONE) ^ (word >> _TOP) * _MODULUS


@device
def _advance(word: np.uint64) -> np.uint64:
    return (word >> _ONE) ^ (word & _ONE) * _OVER_THETA


@device
def _times(left: np.uint64, right: np.uint64) -> np.uint64:
    product = _ZERO
    while right:
        product ^= left * (right & _ONE)
        left, right = _delay(left), right >> _ONE
    return product


@device
def _without_low_zeros(word: np.uint64) -> np.uint64:
    return word // (word & (~word + _ONE))


@device
def _reciprocal(word: np.uint64) -> np.uint64:
    """The binary Euclidean algorithm, which keeps a = over_a · word and b = over_b · word in the field."""
    a, over_a = word, _ONE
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
def _next_pair(products: Words, taken: np.uint64) -> tuple[int, int]:
    """Steps 2 and 3. `taken` is θ^reach times the determinant of the pairs so far."""
    first = -1, -1
    for i in range(len(products)):
        if not products[i, i]:
            for j in range(i + 1, len(products)):
                if products[i, j] and not products[j, j]:
                    if _without_low_zeros(_times(taken, products[i, j])) == _without_low_zeros(taken):
                        return i, j
                    if first[0] < 0:
                        first = i, j
    return first


@device
def _eliminate(products: Words, row: int, column: int, columns: NDArray[np.int64], values: Words) -> None:
    """Replace the matrix by its Schur complement at one entry, with zeros in that row and column."""
    over_pivot = _reciprocal(products[row, column])
    count = 0
    for j in range(len(products)):
        if products[row, j]:
            columns[count], values[count] = j, products[row, j]
            products[row, j] = _ZERO
            count += 1
    for i in range(len(products)):
        if products[i, column]:
            factor = _times(over_pivot, products[i, column])
            for k in range(count):
                products[i, columns[k]] ^= _times(factor, values[k])


@kernel
def finishes(terms: NDArray[np.int64], generators: int, l: int, reach: int) -> bool:
    """Whether the procedure finishes on Ω_l. Each row (i, j, e) of `terms` is a term D^e of Ω[i, j]."""
    size = generators * l
    products = np.zeros((size, size), np.uint64)
    for term in range(len(terms)):
        for s in range(l):
            power, t = divmod(terms[term, 2] + s, l)
            value = _ONE
            for _ in range(abs(power)):
                value = _delay(value) if power > 0 else _advance(value)
            products[s * generators + terms[term, 0], t * generators + terms[term, 1]] ^= value
    columns, values = np.zeros(size, np.int64), np.zeros(size, np.uint64)
    taken = _ONE << np.uint64(reach)
    while True:
        # Step 1 needs no code: a row of zeros is in no pair, and does not count as left over.
        i, j = _next_pair(products, taken)
        if i < 0:
            break
        taken = _times(_times(taken, products[i, j]), products[j, i])
        _eliminate(products, i, j, columns, values)
        _eliminate(products, j, i, columns, values)
    for i in range(size):
        for j in range(i, size):
            if products[i, j]:
                return False
    return True
