"""The Gram matrix evaluated at one point, D = θ, where its rank and determinant take a few table look-ups.

θ has order 129 in GF(2^14). The map x → x^128 inverts θ and exchanges w with W, so it is the adjoint, and
the value of M·M† is a Hermitian matrix. Its rank is at most that of M·M†. The two differ for about one
matrix in 128, and for none of degree 3 or less.

A field element is a polynomial in a primitive element α, with the coefficient of α^t at bit t.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .....core.jit import device
from .....core.jit.references import by_reference
from .....core.kernels.words import Indices, Ints, at

Shorts = NDArray[np.int16]

ORDER = (1 << 14) - 1
MODULUS = 0b100_0100_0100_0011
LOG_THETA, LOG_W = ORDER // 129, ORDER // 3
# This stands for the logarithm of 0. Every sum with it falls where the table of powers holds 0.
LOG_ZERO = 2 * ORDER


@by_reference
class GramValues(NamedTuple):
    """The tables of GF(2^14), and the value at θ of each column's share c·c† of the Gram matrix.

    powers  (4·ORDER + 1)   α^i
    logs    (ORDER + 1)     the inverse of that
    traces  (ORDER + 1)     x + x^128
    shares  (count, pairs)  the logarithms of the share's lower triangle, row by row
    """

    powers: Shorts
    logs: Shorts
    traces: Shorts
    shares: Shorts


def gram_values(packed: Ints, profile: tuple[int, ...]) -> GramValues:
    """The tables for evaluating at θ the Gram matrix of any choice of these packed columns."""
    powers, logs, traces = _field()
    entries, rest = [], packed
    for degree in profile:
        value = np.zeros(len(packed), np.int16)
        for t in range(degree + 1):
            value ^= powers[np.array([LOG_ZERO, 0, LOG_W, 2 * LOG_W]) + t * LOG_THETA][rest & 3]
            rest = rest >> 2
        entries.append(value)
    shares = [
        logs[powers[logs[left].astype(np.int64) + logs[right ^ traces[right]]]]
        for row, left in enumerate(entries)
        for right in entries[: row + 1]
    ]
    return GramValues(powers, logs, traces, np.stack(shares, axis=1))


@cache
def _field() -> tuple[Shorts, Shorts, Shorts]:
    """The tables of GF(2^14), as `GramValues` describes them: powers, logarithms and traces."""
    cycle = [1]
    while len(cycle) < ORDER:
        cycle.append(cycle[-1] << 1 ^ (MODULUS if cycle[-1] >> 13 else 0))
    powers = np.array(2 * cycle + [0] * (2 * ORDER + 1), np.int16)
    logs, traces = np.full(ORDER + 1, LOG_ZERO, np.int16), np.zeros(ORDER + 1, np.int16)
    logs[cycle] = np.arange(ORDER)
    traces[cycle] = powers[:ORDER] ^ powers[np.arange(ORDER) * 128 % ORDER]
    return powers, logs, traces


@device
def expand_determinant(picked: Ints, m: int, values: GramValues, work: Ints, cofactors: Ints) -> int:
    """The rank at θ of the Gram matrix G of the first m picked columns. G's cofactors are written too.

    `cofactors` (pairs + 1) gets the logarithms of G's cofactors, in the order of the shares, and then det G.
    Those on the diagonal are multiplied by w. As w has trace 1, one trace then gives a whole Hermitian sum.
    `work` (2, rows, rows) is memory to work in.
    """
    gram, pair = work[0], 0
    rows = len(gram)
    for a in range(rows):
        for b in range(a + 1):
            entry = 0
            for j in range(m):
                entry ^= values.powers[values.shares[picked[j], pair]]
            gram[a, b], gram[b, a] = entry, entry ^ values.traces[entry]
            pair += 1
    rank, cofactors[pair] = _eliminate(gram, rows, rows, values, work[1])
    pair = 0
    for a in range(rows):
        for b in range(a + 1):
            log = values.logs[_eliminate(gram, a, b, values, work[1])[1]]
            cofactors[pair] = values.logs[values.powers[log + LOG_W]] if a == b else log
            pair += 1
    return rank


@device
def next_with_determinant(
    candidates: Indices, place: int, wanted: int, cofactors: Ints, values: GramValues
) -> int:
    """The place of the next candidate c, from `place` on, for which det(G + c·c†) at θ is `wanted`.

    G is the Gram matrix whose `cofactors` are given. If there is no such candidate, their number is returned.

    That determinant is det G plus each cofactor of G times the same entry of c·c†.
    """
    powers, traces, shares, pairs = values.powers, values.traces, values.shares, len(cofactors) - 1
    wanted ^= cofactors[pairs]
    while place < len(candidates):
        column, total = at(candidates[at(place)]), 0
        for pair in range(pairs):
            total ^= powers[at(cofactors[pair] + shares[column, pair])]
        if traces[at(total)] == wanted:
            break
        place += 1
    return place


@device
def _eliminate(gram: Ints, no_row: int, no_column: int, values: GramValues, matrix: Ints) -> tuple[int, int]:
    """The rank and determinant of `gram` without one row and one column. An index past the end omits none."""
    powers, logs, size = values.powers, values.logs, len(gram) - (no_row < len(gram))
    for a in range(size):
        for b in range(size):
            matrix[a, b] = gram[a + (a >= no_row), b + (b >= no_column)]
    rank, determinant = 0, 1
    for row in range(size):
        pivot = 0
        while pivot < size and matrix[row, pivot] == 0:
            pivot += 1
        if pivot == size:
            continue
        log_pivot = np.int64(logs[matrix[row, pivot]])
        rank, determinant = rank + 1, powers[logs[determinant] + log_pivot]
        for later in range(row + 1, size):
            log_factor = np.int64(logs[powers[logs[matrix[later, pivot]] + ORDER - log_pivot]])
            for b in range(size):
                matrix[later, b] ^= powers[log_factor + logs[matrix[row, b]]]
    return rank, determinant if rank == size else 0
