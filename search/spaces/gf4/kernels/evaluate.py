"""The full test of one matrix. One that passes becomes a row of `found`:

    | free distance | its count | distance | its count | Gram rank | the n packed columns |

Unless the goal is `degenerate`, the distance and its count only repeat the first two.
"""

from .....core.jit import device
from ...words import Ints
from .algebra.minors import gram_rank, has_finite_depth, is_minimal, unpack
from .algebra.null_space import null_space
from .distance.check_distance import EXACT, lightest
from .distance.generator_distance import lightest_output
from .distance.stabilizers import adopt_basis, forget_basis
from .packed_gf4 import degree_of
from .workspace import ANY_RANK, SYNDROME_SYMBOLS, UNKNOWN, Goal, HalfErrors, MatrixShape, Minors

RANK, COLUMNS = 4, 5


@device
def evaluate(
    columns: Ints,
    shape: MatrixShape,
    goal: Goal,
    looked_up: bool,
    halves: HalfErrors,
    minors: Minors,
    scratch: Ints,
    row: Ints,
) -> bool:
    """Whether the matrix is of the family and meets the goal. If so, `row` describes it.

    The test that rejects more comes first. Nearly every matrix has the right Gram matrix if the last column
    was `looked_up` for it, or if full rank is all that is asked.
    """
    rows, numbers = len(shape.profile), (0, 0, 0, 0)
    distance_first = not shape.generator and (looked_up or (goal.rank == rows and not goal.finite_depth))
    if distance_first:
        forget_basis(minors)
        numbers = lightest(columns, shape.n, shape.profile, goal, EXACT, halves, minors)
        if not numbers[0]:
            return False
    unpack(columns, shape, minors.entries)
    rank = gram_rank(shape, minors)[0]
    if (goal.rank != ANY_RANK and rank != goal.rank) or not has_rate(shape, rank):
        return False
    if (goal.finite_depth and not has_finite_depth(rank, minors)) or not is_minimal(shape, minors):
        return False
    if shape.generator and goal.degenerate:
        numbers = _lightest_by_checks(shape, goal, halves, minors)
    elif shape.generator:
        distance, count = lightest_output(minors.entries, shape, goal.free, scratch)
        numbers = distance, count, distance, count
    elif not distance_first:
        forget_basis(minors)
        numbers = lightest(columns, shape.n, shape.profile, goal, EXACT, halves, minors)
    row[0], row[1], row[2], row[3] = numbers
    row[RANK] = rank
    for j in range(shape.n):
        row[COLUMNS + j] = columns[j]
    return numbers[0] > 0


@device
def has_rate(shape: MatrixShape, rank: int) -> bool:
    """Whether any information qubit is left: there are rank G·G† of them, or n - 2r + rank H·H†."""
    return rank > 0 if shape.generator else shape.n - 2 * len(shape.profile) + rank > 0


@device
def _lightest_by_checks(
    shape: MatrixShape, goal: Goal, halves: HalfErrors, minors: Minors
) -> tuple[int, int, int, int]:
    """`lightest` for the generator matrix in `minors`, as Viterbi's algorithm keeps no codeword to test."""
    n, rows = shape.n, shape.n - len(shape.profile)
    if shape.degree + rows > SYNDROME_SYMBOLS:
        return UNKNOWN, 0, UNKNOWN, 0
    checks, profile, columns = minors.checks[:rows], minors.checks[n, :rows], minors.checks[n + 1]
    null_space(minors.entries, minors.echelon, checks)
    for row in range(rows):
        support = 0
        for j in range(n):
            support |= checks[row, j]
        profile[row] = degree_of(support)
    for j in range(n):
        columns[j] = 0
        for row in range(rows - 1, -1, -1):
            columns[j] = columns[j] << 2 * profile[row] + 2 | checks[row, j]
        if columns[j] == 0:
            return 0, 0, 0, 0
    adopt_basis(shape.degree, minors)
    return lightest(columns, n, profile, goal, EXACT, halves, minors)
