"""The full test of one matrix. A matrix that passes is described by a row of the array `found`:

    | free distance | its count | distance | its count | Gram rank | the n packed columns |

Unless the goal is `degenerate`, the distance and its count only repeat the first two.
"""

from ....core.jit import device
from ....core.kernels.packed_gf4 import degree_of, pack_columns, unpack_columns
from ....core.kernels.words import Ints, union_of
from .check_distance import EXACT, forget_columns, lightest
from .minors import gram_rank, has_finite_depth
from .workspace import ANY_RANK, Goal, MatrixShape, Numbers, WalkMemory

RANK, COLUMNS = 4, 5


@device
def evaluate(
    columns: Ints, shape: MatrixShape, goal: Goal, gram_is_right: bool, memory: WalkMemory, row: Ints
) -> bool:
    """Whether the matrix belongs to the space and meets the goal. If it does, `row` is filled to describe it.

    The test that rejects more comes first. That is the distance if full rank is all that is asked, or if
    the caller chose the last column so that the Gram matrix is nearly always right.
    """
    rows, minors, numbers = len(shape.profile), memory.minors, (0, 0, 0, 0)
    distance_first = not shape.generator and (gram_is_right or (goal.rank == rows and not goal.finite_depth))
    if distance_first:
        forget_columns(minors)
        numbers = lightest(columns, shape.n, shape.profile, shape, goal, EXACT, memory)
        if not numbers[0]:
            return False
    unpack_columns(columns, shape.n, shape.profile, minors.entries)
    rank = gram_rank(shape, minors)[0]
    if (goal.rank != ANY_RANK and rank != goal.rank) or not has_rate(shape, rank):
        return False
    if (goal.finite_depth and not has_finite_depth(rank, minors)) or not shape.is_minimal(shape, minors):
        return False
    if shape.generator:
        numbers = shape.lightest_of_generator(shape, goal, memory)
    elif not distance_first:
        forget_columns(minors)
        numbers = lightest(columns, shape.n, shape.profile, shape, goal, EXACT, memory)
    row[0], row[1], row[2], row[3] = numbers
    row[RANK] = rank
    for j in range(shape.n):
        row[COLUMNS + j] = columns[j]
    return numbers[0] > 0


@device
def has_rate(shape: MatrixShape, rank: int) -> bool:
    """Whether a matrix whose Gram matrix has this rank gives a code of positive rate.

    The information qubits span rank G·G† dimensions, which for r check rows is width − 2r + rank H·H†.
    """
    return rank > 0 if shape.generator else shape.width - 2 * len(shape.profile) + rank > 0


@device
def lightest_of_checks(rows: int, shape: MatrixShape, goal: Goal, memory: WalkMemory) -> Numbers:
    """Both distances and their counts, as `lightest` gives them, for so many rows of `minors.checks`.

    All four numbers are 0 if those rows have a zero column.
    """
    n, checks = shape.n, memory.minors.checks
    profile, columns = checks[-2, :rows], checks[-1]
    for row in range(rows):
        profile[row] = degree_of(union_of(checks[row, :n]))
    pack_columns(checks, profile, columns[:n])
    for j in range(n):
        if columns[j] == 0:
            return 0, 0, 0, 0
    return lightest(columns, n, profile, shape, goal, EXACT, memory)
