"""The full test of one matrix. One that passes becomes a row of `found`:

| free distance | count at that weight | Gram rank | the n packed columns |
"""

from ...core.jit import device
from .check_distance import lightest
from .generator_distance import lightest_output
from .minors import gram_rank, is_minimal, unpack
from .packed_gf4 import Ints, edges
from .workspace import ANY_RANK, UNKNOWN, HalfErrors, MatrixShape, Minors, Threshold

DISTANCE, COUNT, RANK, COLUMNS = 0, 1, 2, 3


@device
def evaluate(
    columns: Ints,
    shape: MatrixShape,
    threshold: Threshold,
    halves: HalfErrors,
    minors: Minors,
    trellis: Ints,
    row: Ints,
) -> bool:
    """Whether the matrix is of the family and meets the threshold. If so, `row` describes it."""
    distance = codewords = 0
    # Whichever test rejects more comes first: nearly every matrix has full rank.
    distance_first = not shape.generator and threshold.rank == len(shape.profile)
    first, last = edges(shape.profile)
    if distance_first:
        distance, codewords = lightest(columns, shape.n, first, last, threshold, UNKNOWN, halves)
        if not distance:
            return False
    unpack(columns, shape, minors.entries)
    rank = gram_rank(shape, minors)[0]
    if (threshold.rank != ANY_RANK and rank != threshold.rank) or not has_rate(shape, rank):
        return False
    if not is_minimal(shape, minors):
        return False
    if shape.generator:
        distance, codewords = lightest_output(minors.entries, shape, threshold, trellis)
    elif not distance_first:
        distance, codewords = lightest(columns, shape.n, first, last, threshold, UNKNOWN, halves)
    row[DISTANCE], row[COUNT], row[RANK] = distance, codewords, rank
    for j in range(shape.n):
        row[COLUMNS + j] = columns[j]
    return distance > 0


@device
def has_rate(shape: MatrixShape, rank: int) -> bool:
    """Whether any information qubit is left: there are rank G·G† of them, or n - 2r + rank H·H†."""
    return rank > 0 if shape.generator else shape.n - 2 * len(shape.profile) + rank > 0
