"""The kernel that lists every equivalence class of GF(4) codes exactly once, and computes no distance.

A class's key (`gf4_form`) is a systematic form [p·I | P]. Of that form's minimal basic matrices, just
one is [B | C] with B in Popov form. So going through the pairs (B, C) meets each systematic form once, and a
class is counted at the one that is its key.

B has monic diagonal entries of the degrees `shape.profile`, which here may come in any order. Its other
coefficients are the base-4 digits of its number. C is an ascending tuple of columns, each up to scaling and
delay.
"""

from .....core.jit import device, lean_kernel
from .....core.kernels.packed_gf4 import conjugate, degree_of, entry_of, multiply, reverse, spans, weight_of
from .....core.kernels.words import Ints, compare, union_of
from ....classes.kernels.gf4_form import KeyMemory, is_own_key, least_pivot
from ....classes.kernels.gf4_text import write_checks
from ....walk.kernels.minors import minor
from ....walk.kernels.workspace import MatrixShape, Minors
from .minimal import is_minimal


@lean_kernel
def list_classes(
    cursor: Ints,
    stop: Ints,
    shape: MatrixShape,
    free_symbols: Ints,
    packed: Ints,
    memory: int,
    minors: Minors,
    keys: KeyMemory,
    checks: Ints,
    grams: Ints,
    sizes: Ints,
) -> int:
    """List the classes from `cursor` up to, but not including, `stop`, and return how many were listed.

    A cursor is B's number and then the numbers of C's columns in `packed`. `free_symbols` (rows, rows) has
    the count of digits for each entry of B. If the lists fill up, `cursor` is left at the place to resume.

    checks  (room, n − k, n)  each class's stored check matrix H
    grams   (room, pairs)     the lower triangle of D^memory·H·H†
    sizes   (room)            H's frames << 16 | its weight
    """
    rows, last = len(shape.profile), len(cursor) - 1
    filled = place = pivot = 0
    # The cursor's numbers before `place` are in `minors.entries`, and rule nothing out.
    while filled < len(sizes) and compare(cursor, stop, len(cursor)) < 0:
        if place == 0:
            pivot = _write_square(cursor[0], shape, free_symbols, minors)
            allowed = spans(pivot, shape.degree) and least_pivot(pivot, shape.degree) == pivot
        else:
            allowed = _write_column(packed[cursor[place]], rows + place - 1, pivot, shape, minors)
        if allowed and place < last:
            place += 1
            continue
        if allowed and is_own_key(shape, minors, keys) and is_minimal(shape, minors):
            write_checks(shape, keys, checks[filled])
            sizes[filled] = _describe(checks[filled], memory, grams[filled])
            filled += sizes[filled] > 0
        while place and cursor[place] + 1 == len(packed):
            place -= 1
        cursor[place] += 1
        for later in range(place + 1, last + 1):
            cursor[later] = cursor[place] if place else 0
    return filled


@device
def _write_square(number: int, shape: MatrixShape, free_symbols: Ints, minors: Minors) -> int:
    """Write the square matrix B of this number into `minors.entries`, and return its determinant p."""
    rows = len(shape.profile)
    for row in range(rows):
        for j in range(rows):
            bits = 2 * free_symbols[row, j]
            minors.entries[row, j] = number & (1 << bits) - 1 | (row == j) << bits
            number >>= bits
    return minor(minors.entries, shape.orders[0], shape.subsets[0], rows, minors.partial)


@device
def _write_column(column: int, j: int, pivot: int, shape: MatrixShape, minors: Minors) -> bool:
    """Write column j into `minors.entries`, and return whether the matrix may still be its class's key.

    It cannot be if this column and earlier ones have a minor that would give a lesser p than `pivot`.
    """
    rows = len(shape.profile)
    for row in range(rows):
        minors.entries[row, j] = entry_of(column, shape.profile, row)
    for index in range(len(shape.subsets)):
        if shape.subsets[index, rows - 1] == j:
            value = minor(minors.entries, shape.orders[0], shape.subsets[index], rows, minors.partial)
            if spans(value, shape.degree) and least_pivot(value, shape.degree) < pivot:
                return False
    return True


@device
def _describe(checks: Ints, memory: int, gram: Ints) -> int:
    """Write the Gram matrix of `checks`, and return their frames << 16 | weight; or 0 for a zero column."""
    rows, n = checks.shape
    for j in range(n):
        support = 0
        for row in range(rows):
            support |= checks[row, j]
        if support == 0:
            return 0
    for pair in range(len(gram)):
        gram[pair] = 0
    size = 0
    for other in range(rows):
        for j in range(n):
            size += weight_of(checks[other, j])
            adjoint = conjugate(reverse(checks[other, j], memory))
            for row in range(other, rows):
                gram[row * (row + 1) // 2 + other] ^= multiply(checks[row, j], adjoint)
        size += degree_of(union_of(checks[other])) + 1 << 16
    return size
