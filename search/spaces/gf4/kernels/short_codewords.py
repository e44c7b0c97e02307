"""A quick way to rule out a check matrix: weigh all its codewords that span only a few frames.

Most matrices fail on such a codeword. Finding it here takes a few hundred population counts, where meeting
in the middle takes thousands of nodes. A codeword is packed frame by frame, with column j of frame t at
bits 2(t·n + j).
"""

from .....core.jit import device, inlined
from .....core.kernels.packed_gf4 import ONES, conjugate, scaled, times_w, weight_of
from .....core.kernels.words import Ints, at, ones_in
from ....walk.kernels.workspace import SHORT_DIMENSION, Goal, MatrixShape

# The rows of `scratch`.
ERRORS, SYNDROMES, MULTIPLES, SPAN = range(4)
# With more than this many allowed, the codewords of the threshold's own weight seldom rule a matrix out.
FEW_TIES = 8


@inlined
def fails_on_short_codewords(columns: Ints, shape: MatrixShape, goal: Goal, scratch: Ints) -> bool:
    """Whether some codewords that span only a few frames already show that the matrix fails the goal.

    `scratch` (4, 4^SHORT_DIMENSION) is working memory.

    Exact because these are codewords, each different up to scalars. For a degenerate goal, one counts only
    if it fails to commute with some shift of itself, which no stabilizer does.
    """
    shifts, span, frame = scratch[ERRORS], scratch[SPAN], 2 * shape.n
    count = _generator_rows(columns, shape, scratch)
    threshold, ties, size = goal.free, 0, 1
    span[0] = 0
    for dimension in range(min(shape.degree // 2 + 2, SHORT_DIMENSION), 0, -1):
        earliest = 0
        for row in range(1, count):
            earliest = row if shifts[row] < shifts[earliest] else earliest
        if count == 0 or shifts[earliest] >> 62:
            break
        vector, heaviest = shifts[earliest], threshold.distance - (threshold.max_count >= FEW_TIES)
        for index in range(size):
            codeword = vector ^ span[at(index)]
            weight = weight_of(codeword)
            if weight > heaviest:
                continue
            if not (goal.degenerate and _commutes_with_its_shifts(codeword, frame)):
                ties += codeword & (1 << frame) - 1 != 0 and weight == threshold.distance
                if weight < threshold.distance or ties > threshold.max_count:
                    return True
            elif weight < goal.free.distance and threshold != goal.logical:
                threshold, ties = goal.logical, 0
        shifts[earliest] = 1 << 62 if vector >> 62 - frame else vector << frame
        if dimension > 1:
            by_w = times_w(vector)
            for index in range(size):
                earlier = span[at(index)]
                span[at(size + index)] = earlier ^ vector
                span[at(2 * size + index)] = earlier ^ by_w
                span[at(3 * size + index)] = earlier ^ vector ^ by_w
            size *= 4
    return False


@device
def _generator_rows(columns: Ints, shape: MatrixShape, scratch: Ints) -> int:
    """Write the rows of a minimal generator matrix, as many as fit their packing, and return their number.

    This is the order basis algorithm, which generalizes Berlekamp and Massey's. It keeps n independent errors
    whose syndromes vanish in the frames so far. In the next frame, the shortest error with a non-zero
    syndrome symbol cancels that symbol in the others, and is itself delayed.
    """
    errors, syndromes, multiples = scratch[ERRORS], scratch[SYNDROMES], scratch[MULTIPLES]
    n, frame, finished, support = shape.n, 2 * shape.n, 0, 0
    for j in range(n):
        errors[j], syndromes[j] = 1 << 2 * j, columns[j]
    multiples[0] = multiples[4] = 0
    while finished < n - len(shape.profile) and not support >> 62 - frame:
        delayed = offset = 0
        for degree in shape.profile:
            pivot, shortest = 0, 1 << 62
            for j in range(n):
                better = (syndromes[j] >> offset & 3 != 0) & (delayed >> j & 1 == 0) & (errors[j] < shortest)
                pivot, shortest = (j, errors[j]) if better else (pivot, shortest)
            if shortest < 1 << 62:
                inverse = conjugate(syndromes[pivot] >> offset & 3)
                error, syndrome = scaled(shortest, inverse), scaled(syndromes[pivot], inverse)
                multiples[1], multiples[2], multiples[3] = error, times_w(error), error ^ times_w(error)
                multiples[5], multiples[6] = syndrome, times_w(syndrome)
                multiples[7] = syndrome ^ times_w(syndrome)
                delayed |= 1 << pivot
                for j in range(n):
                    symbol = syndromes[j] >> offset & 3 * (~delayed >> j & 1)
                    errors[j] ^= multiples[at(symbol)]
                    syndromes[j] ^= multiples[at(4 + symbol)]
            offset += 2 * degree + 2
        finished = 0
        for j in range(n):
            is_delayed = delayed >> j & 1
            errors[j] <<= frame * is_delayed
            syndromes[j] >>= 2 - 2 * is_delayed
            finished += syndromes[j] == 0
            support |= errors[j]
    finished = 0
    for j in range(n):
        errors[finished] = errors[j]
        finished += syndromes[j] == 0
    return finished


@device
def _commutes_with_its_shifts(codeword: int, frame: int) -> bool:
    """Whether a codeword is orthogonal to all its own shifts, as every stabilizer is. `frame` is in bits.

    The Hermitian product of x and y vanishes exactly when y commutes with both x and w·x.
    """
    by_w, shifted = times_w(codeword), codeword
    while shifted:
        swapped = (shifted & ONES) << 1 | shifted >> 1 & ONES
        if (ones_in(codeword & swapped) | ones_in(by_w & swapped)) & 1:
            return False
        shifted >>= frame
    return True
