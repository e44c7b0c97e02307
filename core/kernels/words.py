"""Compiled operations on 64-bit words: casts, bit counts, hashes, and elimination over GF(2)[D]."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros
from numba.extending import intrinsic
from numba.types import int64
from numpy.typing import NDArray

from ..jit import device, inlined

Ints = NDArray[np.int64]
Indices = NDArray[np.int32]
Bytes = NDArray[np.uint8]

# 2^64 divided by the golden ratio, as a signed word. It is the step of the random generator SplitMix64.
GOLDEN = 0x9E3779B97F4A7C15 - (1 << 64)

# The cast to an unsigned index. It spares numba its test for a negative index, which matters in inner loops.
at: Callable[[Any], int] = np.uint64  # type: ignore[assignment]
# The cast to a signed word. numba compiles a function anew for each literal argument that is not so cast.
signed: Callable[[int], int] = np.int64  # type: ignore[assignment]


def _population_count(_: Any, integer: Any) -> tuple[Any, Callable[..., Any]]:
    """The signature and the code generator from which numba makes `ones_in`."""
    return int64(int64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


# The number of bits that are set in a word, counted by the processor's own instruction.
ones_in: Callable[[int], int] = intrinsic(_population_count)


@device
def top_bit(word: int) -> int:
    """The position of the highest bit that is set in the word, or -1 if the word is 0."""
    return int(63 - leading_zeros(word))


@device
def bucket(word: int, bits: int) -> int:
    """The word's slot in a hash table of 2^bits slots."""
    return at(word * GOLDEN) >> at(64 - bits)


@device
def mix(word: int) -> int:
    """The word scrambled as in SplitMix64. A counter that steps by GOLDEN gives random words."""
    bits = np.uint64(word)
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits ^ bits >> np.uint64(31))  # type: ignore[return-value]


@device
def absorb(pivots: Ints, column: int) -> None:
    """Add a column to a reduced basis over GF(2)[D], by Mulders and Storjohann's elimination.

    A column is packed frame by frame, with a bit for each row. pivots[row] is the column of the basis whose
    highest bit lies in that row, or 0.
    """
    while column:
        row = top_bit(column) % len(pivots)
        if column >= pivots[row] > 0:
            column ^= pivots[row] << top_bit(column) - top_bit(pivots[row])
        else:
            column, pivots[row] = pivots[row], column


@device
def total_degree(pivots: Ints) -> int:
    """The sum of the degrees of the columns in a basis that `absorb` built, or -1 if it lacks full rank."""
    degree = 0
    for pivot in pivots:
        if pivot == 0:
            return -1
        degree += top_bit(pivot) // len(pivots)
    return degree


@inlined
def unchanged(word: int) -> int:
    """The word itself, for a kind of matrix on which some map is the identity."""
    return word


@inlined
def union_of(words: Ints) -> int:
    """The bitwise OR of the words. For a row of packed polynomials it has the row's delay and degree."""
    union = 0
    for j in range(len(words)):
        union |= words[j]
    return union


@device
def compare(left: Ints, right: Ints, length: int) -> int:
    """-1, 0 or 1, as the first `length` words of `left` precede, equal or follow those of `right`."""
    for j in range(length):
        if left[j] != right[j]:
            return 1 if left[j] > right[j] else -1
    return 0
