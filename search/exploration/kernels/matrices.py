"""A matrix as packed columns, its shortest rows, and the rank of its Ω."""

from numba.cpython.unsafe.numbers import trailing_zeros

from ....core.jit import device, inlined
from ....core.kernels.packed_gf4 import ONES, conjugate, multiply, reverse, scaled, times_w
from ....core.kernels.words import Ints, signed, top_bit
from .workspace import Memory, Route

# A place in a row is frame << FRAME | column << 1 | bit.
FRAME = 6
START, END = range(2)


@inlined
def syndromes(column: int, linear: bool) -> tuple[int, int]:
    """What the symbols 1 and w, or the letters Z and X, add to the syndrome in a packed column."""
    if linear:
        return column, times_w(column)
    return column >> 1 & ONES, column & ONES


@device
def pack(matrix: Ints, degrees: Ints, columns: Ints) -> None:
    """Write the first rows as packed columns, in fields of these degrees."""
    for j in range(len(columns)):
        column = 0
        for row in range(len(degrees) - 1, -1, -1):
            column = column << 2 * degrees[row] + 2 | matrix[row, j]
        columns[j] = column


@device
def unpack(columns: Ints, degrees: Ints, matrix: Ints) -> None:
    for j in range(len(columns)):
        column = columns[j]
        for row in range(len(degrees)):
            matrix[row, j] = column & (4 << 2 * degrees[row]) - 1
            column >>= 2 * degrees[row] + 2


@device
def copy(source: Ints, target: Ints) -> None:
    for row in range(len(source)):
        for j in range(source.shape[1]):
            target[row, j] = source[row, j]


@device
def shorten(matrix: Ints, pure: int, linear: bool, memory: Memory) -> bool:
    """Add rows to others until no two start, or end, in one column. False if a row vanishes.

    No later row is added to the first `pure`. No row gets longer, and their degrees go to `memory.degrees`.
    """
    rows, starts, ends = len(matrix), memory.ends[START], memory.ends[END]
    for row in range(rows):
        if not _trim(matrix, row, linear, memory):
            return False
    row = settled = signed(0)
    while settled < rows:
        settled += 1
        for other in range(pure if row < pure else rows):
            same_start = starts[row] == starts[other]
            if not same_start and (ends[row] ^ ends[other]) & (1 << FRAME) - 1:
                continue
            if other == row or ends[other] - starts[other] > ends[row] - starts[row]:
                continue
            place, its_place = (starts[row], starts[other]) if same_start else (ends[row], ends[other])
            j, at, its_at = place >> 1 & 31, 2 * (place >> FRAME), 2 * (its_place >> FRAME)
            factor = scaled(matrix[row, j] >> at & 3, conjugate(matrix[other, j] >> its_at & 3))
            for j in range(matrix.shape[1]):
                matrix[row, j] ^= scaled(matrix[other, j], factor if linear else 1) << at - its_at
            if not _trim(matrix, row, linear, memory):
                return False
            settled = 0
        row = row + 1 if row + 1 < rows else 0
    for row in range(rows):
        memory.degrees[row] = ends[row] >> FRAME
    return True


@device
def _trim(matrix: Ints, row: int, linear: bool, memory: Memory) -> bool:
    """Move a row to frame 0, and note where it starts and ends. False if it is zero."""
    support = 0
    for j in range(matrix.shape[1]):
        support |= matrix[row, j]
    if support == 0:
        return False
    delay = trailing_zeros(support) & -2
    top, first, last = (top_bit(support) & -2) - delay, 0, 0
    for j in range(matrix.shape[1]):
        entry = matrix[row, j] >> delay
        matrix[row, j] = entry
        first |= (entry & 3) << 2 * j
        last |= entry >> top << 2 * j
    bits = -2 if linear else -1
    memory.ends[START, row] = trailing_zeros(first) & bits
    memory.ends[END, row] = top >> 1 << FRAME | top_bit(last) & bits
    return True


@device
def has_wanted_rank(matrix: Ints, route: Route, memory: Memory) -> bool:
    """Whether Ω still has the rank of the start's. The rows must be within the route's profile.

    Gates keep Ω. A change to an ebit row keeps the ancilla rows orthogonal to all, so only the block of the
    ebit rows can lose its full rank.
    """
    if not route.row_changes:
        return True
    size, gram = len(matrix) - route.pure, memory.gram
    for other in range(size):
        for row in range(len(gram)):
            gram[other, row] = 0
        for j in range(matrix.shape[1]):
            adjoint = conjugate(reverse(matrix[route.pure + other, j], route.profile[route.pure + other]))
            for row in range(size):
                product = multiply(matrix[route.pure + row, j], adjoint)
                gram[other, row] ^= product if route.linear else product >> 1 & ONES
    return shorten(gram[:size], size, size > 0, memory)
