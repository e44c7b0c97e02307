"""The full test of one matrix. One that passes becomes a row of `found`:

free distance, lightest words, Gram rank, the n columns
"""

from ...core.jit import device
from .check_distance import lightest
from .generator_distance import lightest_output
from .minors import gram_rank, is_minimal, unpack
from .packed_gf4 import Words, edges
from .workspace import ANY_RANK, UNKNOWN, Algebra, Bar, Paths, Shape

DISTANCE, WORDS, RANK, COLUMNS = 0, 1, 2, 3


@device
def judge(
    columns: Words, shape: Shape, bar: Bar, paths: Paths, algebra: Algebra, trellis: Words, row: Words
) -> bool:
    """Whether the matrix is of the family and clears the bar. If so, `row` describes it."""
    distance = words = 0
    # Whichever test rejects more comes first: nearly every matrix has full rank.
    distance_first = not shape.generator and bar.rank == len(shape.profile)
    first, last = edges(shape.profile)
    if distance_first:
        distance, words = lightest(columns, shape.n, first, last, bar, UNKNOWN, paths)
        if not distance:
            return False
    unpack(columns, shape, algebra.entries)
    rank = gram_rank(shape, algebra)[0]
    if (bar.rank != ANY_RANK and rank != bar.rank) or not has_rate(shape, rank):
        return False
    if not is_minimal(shape, algebra):
        return False
    if shape.generator:
        distance, words = lightest_output(algebra.entries, shape, bar, trellis)
    elif not distance_first:
        distance, words = lightest(columns, shape.n, first, last, bar, UNKNOWN, paths)
    row[DISTANCE], row[WORDS], row[RANK] = distance, words, rank
    for j in range(shape.n):
        row[COLUMNS + j] = columns[j]
    return distance > 0


@device
def has_rate(shape: Shape, rank: int) -> bool:
    """Whether any information qubit is left: there are rank G·G† of them, or n - 2r + rank H·H†."""
    return rank > 0 if shape.generator else shape.n - 2 * len(shape.profile) + rank > 0
