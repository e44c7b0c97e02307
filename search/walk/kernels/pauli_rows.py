"""Matrices whose rows are Pauli generators: whether they are minimal basic, and what their rows span.

The two bits of a column's symbols make two binary columns. Here a binary column is packed frame by frame,
with a bit for each row, and with the rows delayed so that they all end in the last frame. For the row degrees
(2, 1):

    bit    5       4     | 3       2     | 1  0
           h₁'s D  h₀'s D² | h₁'s 1  h₀'s D  | 0  h₀'s 1
"""

from typing import Self

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ....core.jit import device, inlined
from ....core.kernels.packed_gf4 import conjugate, entry_of, least_multiple, pauli_syndromes, trace
from ....core.kernels.words import Ints, absorb, signed, total_degree
from .prefixes import Prefixes
from .workspace import Goal, MatrixShape, Minors


@device
def memory_of(profile: Ints) -> int:
    """The memory of a matrix with these row degrees, which is the greatest of them."""
    memory = 0
    for degree in profile:
        memory = max(memory, degree)
    return memory


@device
def is_minimal(shape: MatrixShape, minors: Minors) -> bool:
    """Whether the matrix in `minors.entries` is minimal basic.

    It is if its rows' last frames are independent, and its full-size minors have no common factor. The degree
    of that factor is the sum of the degrees of the reduced columns, less the delays of the rows.
    """
    rows, memory, binary = len(shape.profile), memory_of(shape.profile), minors.basis[0]
    for j in range(shape.width):
        binary[j] = 0
        for row in range(rows):
            binary[j] |= _spread(minors.entries[row, j >> 1] >> (j & 1), row, shape.profile, memory)
    return (
        _reduced_degree(binary, rows * memory, minors.chosen[0]) == 0
        and _reduced_degree(binary, signed(0), minors.chosen[0]) == rows * memory - shape.degree
    )


@device
def is_stabilizer(codeword: Ints, columns: Ints, count: int, profile: Ints, minors: Minors) -> bool:
    """Whether a codeword of the first `count` packed columns is a stabilizer: a sum of shifts of the rows.

    Only shifts that lie within the codeword's frames are used.

    `codeword` (weight, 3) has the frame, column and value of each symbol, in order of time. Its time runs
    against that of the rows, since the walk takes a syndrome to be a convolution.

    In a minimal basic matrix every stabilizer is such a sum: no shift in it starts earlier or ends later
    than the stabilizer does. So the test is exact for a whole matrix. A codeword that fails it on a prefix
    fails it in every completion, which only adds equations.

    Each bit of each frame is one equation in the shifts. They are eliminated oldest unknown first, so the
    equations that still matter fit in a sliding window of one word.
    """
    rows, memory, binary = len(profile), memory_of(profile), minors.basis[0]
    frames = codeword[-1, 0] - codeword[0, 0] + 1
    if minors.known[0] < 0:
        minors.known[0] = 0
        for j in range(2 * count):
            binary[j] = 0
            for row in range(rows):
                binary[j] |= _spread(entry_of(columns[j >> 1], profile, row) >> (j & 1), row, profile, memory)
    equations, unknowns, pivots, place = minors.echelon, 0, 0, 0
    for t in range(frames):
        unknowns, pivots, frame = unknowns >> rows, pivots >> rows, 0
        for row in range(rows):
            unknowns |= (t + profile[row] < frames) << rows * memory + row
        while place < len(codeword) and codeword[place, 0] - codeword[0, 0] == t:
            frame |= codeword[place, 2] << 2 * codeword[place, 1]
            place += 1
        for j in range(2 * count):
            terms, value = binary[j] & unknowns, frame >> j & 1
            while terms & -terms & pivots:
                oldest = trailing_zeros(terms)
                earlier = equations[(rows * t + oldest) & 63, 0]
                terms, value = terms ^ (earlier >> 1) << oldest, value ^ earlier & 1
            if terms:
                oldest = trailing_zeros(terms)
                equations[(rows * t + oldest) & 63, 0] = (terms >> oldest) << 1 | value
                pivots |= 1 << oldest
            elif value:
                return False
    return True


@device
def _spread(entry: int, row: int, profile: Ints, memory: int) -> int:
    """The low bits of one entry's symbols, moved to that row's places in a binary column."""
    spread = 0
    for t in range(profile[row] + 1):
        spread |= (entry >> 2 * t & 1) << len(profile) * (memory - profile[row] + t) + row
    return spread


@device
def _reduced_degree(binary: Ints, dropped: int, pivots: Ints) -> int:
    """The total degree of a reduced basis of the binary columns, or -1 if they lack full rank.

    The lowest `dropped` bits of each column are left out. `pivots` is working memory.
    """
    for row in range(len(pivots)):
        pivots[row] = 0
    for column in binary:
        absorb(pivots, column >> dropped)
    return total_degree(pivots)


@inlined
def _least_form(column: int) -> int:
    """The least of the six packed columns that the single-qubit Cliffords make of this column."""
    return min(least_multiple(column), least_multiple(conjugate(column)))


@inlined
def _any_weight(weight: int) -> bool:
    """Always True: a stabilizer of an additive code can have any weight, odd or even."""
    return True


@inlined
def _next_candidate(m: int, values: object, prefixes: Prefixes) -> int:
    """The place of the prefix's first candidate that has not been picked yet. No candidate is skipped."""
    return int(prefixes.places[m])


@inlined
def _never_quickly(columns: Ints, shape: MatrixShape, goal: Goal, scratch: Ints) -> bool:
    """Always False: Pauli generators have no quick test that would rule a matrix out."""
    return False


class PauliShape(MatrixShape):
    """The shape of matrices whose rows are Pauli generators, as in the additive and the CSS search.

    A symbol is a Pauli letter, and the single-qubit Cliffords act on it by scaling and conjugation. A
    syndrome is binary. It is packed like a column, in the low bit of each symbol.
    """

    scalars = 1
    letters = 3
    has_single_codewords = True
    least_form = staticmethod(_least_form)
    syndromes = staticmethod(pauli_syndromes)
    gram_part = staticmethod(trace)
    is_minimal = staticmethod(is_minimal)
    stabilizer_may_weigh = staticmethod(_any_weight)
    is_stabilizer = staticmethod(is_stabilizer)
    next_candidate = staticmethod(_next_candidate)
    fails_quickly = staticmethod(_never_quickly)

    @classmethod
    def of(cls, n: int, profile: tuple[int, ...], generator: bool) -> Self:
        """The shape of the matrices on n qubits that have these row degrees."""
        unused = np.zeros((1, 1), np.int64)
        return cls(n, 2 * n, sum(profile), generator, np.array(profile, np.int64), unused, unused)
