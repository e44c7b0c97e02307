"""The recheck of a block code. Its distance comes from weight enumerators, by MacWilliams' identity.

A word has the x bits of its n qubits in its low half, and the z bits above them.
"""

from collections.abc import Iterator, Sequence
from math import comb
from typing import NamedTuple

import numpy as np

from .algebra import BinarySpace, TooLarge, read_rows

# The most words that one enumerator may count. They take about a second.
_MOST_WORDS = 2**28
_BITS_AT_ONCE = 15


class StoredBlock(NamedTuple):
    """What the recheck reads of a block code's row."""

    code: str
    frames: int
    n: int
    distance: int
    witness: str


def recheck_block(row: StoredBlock, effort: int) -> Iterator[tuple[str, object]]:
    """Yield each field of a block code with its recomputed value, or with what is wrong with it."""
    rows, _ = read_rows(row.code)
    n = len(rows[0][0]) * row.frames if rows else 0
    if n != row.n or not 0 < n <= 32:
        yield "n", f"{n} qubits in the frames of the code"
        return
    checks = _basis(
        [_wrapped("".join(each), first, n) for each in rows for first in range(0, n, n // row.frames)]
    )
    errors = _commuting([1 << bit for bit in range(2 * n)], checks, n)
    stabilizers = _commuting(checks, checks, n)
    yield "ebits", (len(checks) - len(stabilizers)) // 2
    yield "k", (len(errors) - len(stabilizers)) // 2
    witness = _wrapped(row.witness[1:], 0, n)
    is_logical = not BinarySpace(errors).remainder(witness) and BinarySpace(stabilizers).remainder(witness)
    if not is_logical or len(row.witness) != n + 1 or n - row.witness.count("_") != row.distance:
        yield "witness", f"no logical error of weight {row.distance}"
    if 2 ** min(len(checks), len(errors)) > effort * _MOST_WORDS:
        raise TooLarge("the code and its dual both have too many words to count")
    counts = _weights(errors, n) if len(errors) <= len(checks) else _dual_weights(_weights(checks, n))
    harmless = _weights(stabilizers, n)
    yield "distance", next((weight for weight in range(n + 1) if counts[weight] > harmless[weight]), None)


def _wrapped(letters: str, first: int, n: int) -> int:
    """The word of these Pauli letters, laid round a ring of n qubits from the qubit `first` on."""
    word = 0
    for place, letter in enumerate(letters, first):
        word ^= ((letter in "XY") | (letter in "ZY") << n) << place % n
    return word


def _basis(words: Sequence[int]) -> list[int]:
    return list(BinarySpace(words).basis.values())


def _commuting(basis: Sequence[int], others: Sequence[int], n: int) -> list[int]:
    """A basis of the words in the span of `basis` that commute with all the `others`."""
    # With its products written above it, a word that has none is one of the short words of an echelon basis.
    tagged = []
    for word in basis:
        products = [((word >> n & other) ^ (word & other >> n)).bit_count() % 2 for other in others]
        tagged.append(word | sum(bit << 2 * n + i for i, bit in enumerate(products)))
    return [word for word in _basis(tagged) if word < 4**n]


def _weights(basis: Sequence[int], n: int) -> list[int]:
    """For each weight from 0 to n, the number of words in the span."""
    inner, outer = _span(basis[:_BITS_AT_ONCE], n), _span(basis[_BITS_AT_ONCE:], n)
    counts = np.zeros(n + 1, np.int64)
    for x, z in outer.T:
        counts += np.bincount(np.bitwise_count((inner[0] ^ x) | (inner[1] ^ z)), minlength=n + 1)
    return list(map(int, counts))


def _span(basis: Sequence[int], n: int) -> np.ndarray:
    """All the sums of the words, as a row of their x bits and a row of their z bits."""
    sums = np.zeros((2, 1), np.uint32)
    for word in basis:
        sums = np.hstack([sums, sums ^ np.array([[word % 2**n], [word >> n]], np.uint32)])
    return sums


def _dual_weights(counts: Sequence[int]) -> list[int]:
    """The weight enumerator of the symplectic dual, by the Krawtchouk polynomials for four letters."""
    n = len(counts) - 1
    return [
        sum(
            count * (-1) ** i * 3 ** (j - i) * comb(weight, i) * comb(n - weight, j - i)
            for weight, count in enumerate(counts)
            for i in range(j + 1)
        )
        // sum(counts)
        for j in range(n + 1)
    ]
