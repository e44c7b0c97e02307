"""Operations on a climber's matrix: its syndromes, shortening its rows, and testing the rank of its Ω."""

from numba.cpython.unsafe.numbers import trailing_zeros

from ....core.jit import device, inlined
from ....core.kernels.packed_gf4 import (
    conjugate,
    linear_syndromes,
    multiply,
    pauli_syndromes,
    reverse,
    scaled,
    trace,
)
from ....core.kernels.words import Ints, signed, top_bit, union_of
from .workspace import ClimbMemory, Neighbourhood

# A place in a row is frame << FRAME | column << 1 | bit.
FRAME = 6
START, END = range(2)


@inlined
def syndromes(column: int, linear: bool) -> tuple[int, int]:
    """The syndromes of a packed column's two basic errors: 1 and w if `linear`, and otherwise Z and X."""
    return linear_syndromes(column) if linear else pauli_syndromes(column)


@device
def copy(source: Ints, target: Ints) -> None:
    """Copy a matrix entry by entry, which compiles far more quickly than an assignment to a slice."""
    for row in range(len(source)):
        for j in range(source.shape[1]):
            target[row, j] = source[row, j]


@device
def shorten(matrix: Ints, pure: int, linear: bool, memory: ClimbMemory) -> bool:
    """Bring the rows to minimal-span form, in place, and return whether they are independent.

    Rows are added to others until no two start in the same column, or end in the same column.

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
def _trim(matrix: Ints, row: int, linear: bool, memory: ClimbMemory) -> bool:
    """Move a row to frame 0, and note its start and end in `memory.ends`. Returns False if it is zero."""
    support = union_of(matrix[row])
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
def has_wanted_rank(matrix: Ints, neighbourhood: Neighbourhood, memory: ClimbMemory) -> bool:
    """Whether the matrix's Ω has the same rank as that of the neighbourhood's start.

    The rows must be within the neighbourhood's profile.

    Gates keep Ω. A change to an ebit row keeps the ancilla rows orthogonal to all, so only the block of the
    ebit rows can lose its full rank.
    """
    if not neighbourhood.row_changes:
        return True
    size, gram = len(matrix) - neighbourhood.pure, memory.gram
    for other in range(size):
        for row in range(len(gram)):
            gram[other, row] = 0
        for j in range(matrix.shape[1]):
            adjoint = conjugate(
                reverse(
                    matrix[neighbourhood.pure + other, j], neighbourhood.profile[neighbourhood.pure + other]
                )
            )
            for row in range(size):
                product = multiply(matrix[neighbourhood.pure + row, j], adjoint)
                gram[other, row] ^= product if neighbourhood.linear else trace(product)
    return shorten(gram[:size], size, size > 0, memory)
