"""Operations on 64-bit words that the kernels of every space share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros
from numba.extending import intrinsic
from numba.types import int64
from numpy.typing import NDArray

from ..jit import device

Ints = NDArray[np.int64]

GOLDEN = 0x9E3779B97F4A7C15 - (1 << 64)

# An unsigned index spares numba its test for a negative one, which matters in the innermost loops.
at: Callable[[Any], int] = np.uint64  # type: ignore[assignment]
# numba compiles a function anew for each literal that it is passed, unless the literal is cast first.
signed: Callable[[int], int] = np.int64  # type: ignore[assignment]


def _population_count(_: Any, integer: Any) -> tuple[Any, Callable[..., Any]]:
    return int64(int64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


# The number of one bits, as the processor's own instruction.
ones_in: Callable[[int], int] = intrinsic(_population_count)


@device
def top_bit(word: int) -> int:
    """The position of the highest one, or -1 for 0."""
    return int(63 - leading_zeros(word))


@device
def bucket(word: int, bits: int) -> int:
    """A hash of `bits` bits."""
    return at(word * GOLDEN) >> at(64 - bits)


@device
def mix(word: int) -> int:
    """The output function of SplitMix64: on a counter that steps by GOLDEN, it gives random words."""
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
