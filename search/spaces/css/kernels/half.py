"""The walk through binary halves, and the bounds that one half alone sets on a CSS code's distances.

In the goal for a half, `rank` is the most dimensions that the stabilizers among its codewords can span.
"""

from .....core.jit import device, inlined, lean_kernel
from .....core.kernels import WORD_BITS
from .....core.kernels.packed_gf4 import edges, unpack_columns
from .....core.kernels.words import Ints, absorb, signed, unchanged
from ....walk.kernels.check_distance import BOUNDED, forget_columns, lightest
from ....walk.kernels.codeword_rules import inherit, keep_by_codewords, keep_by_inputs
from ....walk.kernels.pauli_rows import PauliShape, is_minimal
from ....walk.kernels.prefixes import ANY_DETERMINANT, Prefixes
from ....walk.kernels.rules import INPUTS
from ....walk.kernels.workspace import (
    SYNDROME_SYMBOLS,
    UNLIMITED,
    Goal,
    MatrixShape,
    Minors,
    Threshold,
    WalkMemory,
)

# The places of a half's two counts, and the place at which its columns begin.
FREE, LOGICAL, COUNTS = 0, 1, 2
TOO_MANY = 2 * UNLIMITED
# The entries of `Minors.known` here: the dimension that the presumed stabilizers span, the weight at which
# that span last grew, and the most dimensions that it may have.
_SPANNED, _FILLED_AT, _MOST = 0, 1, 2


@device
def may_pair(first: Ints, second: Ints, goal: Goal) -> bool:
    """Whether the code of two halves may meet the goal, judging by the halves' counts of light codewords.

    Exact because X and Z errors are different errors, so a multiplicity is at least the sum of the two
    counts.
    """
    return bool(
        first[FREE] + second[FREE] <= goal.free.max_count
        or first[LOGICAL] + second[LOGICAL] <= goal.logical.max_count
    )


@device
def is_least(columns: Ints, shape: MatrixShape, minors: Minors) -> bool:
    """Whether the packed columns of a half make a minimal basic matrix."""
    unpack_columns(columns, shape.n, shape.profile, minors.entries)
    return is_minimal(shape, minors)


@lean_kernel
def keep_by_half(pairs: Ints, side: int, shape: MatrixShape, goal: Goal, memory: WalkMemory) -> int:
    """Move the pairs that may meet the goal to the front, and return how many there are.

    The light codewords of each pair's half `side`, 0 for X and 1 for Z, are counted first.
    """
    kept = 0
    for index in range(len(pairs)):
        half = pairs[index, side]
        if _count(half[COUNTS:], shape, goal, memory, half) and may_pair(half, pairs[index, 1 - side], goal):
            for j in range(len(half)):
                pairs[kept, 0, j], pairs[kept, 1, j] = pairs[index, 0, j], pairs[index, 1, j]
            kept += 1
    return kept


@lean_kernel
def with_delays(undelayed: Ints, shape: MatrixShape, minors: Minors, found: Ints) -> int:
    """Write every minimal basic half that delaying columns makes of these halves, and return how many exist.

    Only those that fit are written to `found`, whose last row is memory to work in. A delay changes the
    weight of no codeword, so the counts carry over. Of two equal columns, the first is delayed no less.
    """
    last, total, half = edges(shape.profile)[1], 0, found[-1]
    for start in undelayed:
        for j in range(len(start)):
            half[j] = start[j]
        j = COUNTS
        while j < len(half):
            if is_least(half[COUNTS:], shape, minors):
                for i in range(len(half) * (total < len(found) - 1)):
                    found[total, i] = half[i]
                total += 1
            # An odometer: delay the first column that has room, and set the earlier ones back.
            j = COUNTS
            while j < len(half) and (half[j] == 0 or half[j] & last):
                j += 1
            if j < len(half):
                half[j] <<= 2
                for i in range(j - 1, COUNTS - 1, -1):
                    half[i] = half[i + 1] if start[i] == start[i + 1] else start[i]
    return total


@device
def _count(columns: Ints, shape: MatrixShape, goal: Goal, memory: WalkMemory, half: Ints) -> bool:
    """Whether the columns meet either threshold of the goal. Their two counts are written into `half`."""
    half[FREE] = half[LOGICAL] = _codewords(columns, shape, goal.free, signed(0), goal.floor, memory)
    if goal.rank or (half[FREE] != TOO_MANY and goal.logical.distance > goal.free.distance):
        half[LOGICAL] = _codewords(columns, shape, goal.logical, goal.rank, goal.floor, memory)
    return bool(half[FREE] != TOO_MANY or half[LOGICAL] != TOO_MANY)


@device
def _codewords(
    columns: Ints, shape: MatrixShape, threshold: Threshold, stabilizers: int, floor: int, memory: WalkMemory
) -> int:
    """A lower bound on a half's logical codewords of the threshold's weight, or TOO_MANY if it fails.

    The bound assumes that the stabilizers among the half's codewords span at most `stabilizers` dimensions.
    """
    if shape.degree + len(shape.profile) > SYNDROME_SYMBOLS:
        return 0
    forget_columns(memory.minors)
    memory.minors.known[_MOST] = stabilizers
    goal = Goal(stabilizers, False, floor, threshold, stabilizers > 0, threshold)
    _, _, distance, count = lightest(columns, shape.n, shape.profile, shape, goal, BOUNDED, memory)
    return count * (distance == threshold.distance) if distance else TOO_MANY


@device
def _may_be_stabilizer(codeword: Ints, columns: Ints, count: int, profile: Ints, minors: Minors) -> bool:
    """Whether a half's codeword may be a stabilizer of the CSS code, while the other half is not yet known.

    Codewords must come lightest first. All the codewords lighter than the distance are stabilizers. So once
    they span as many dimensions as the stabilizers can, a heavier codeword outside that span is logical. If
    the span overflows at the very weight that filled it, all that follows is that some one codeword is
    logical, so the answer is False only once at that weight. A codeword too long to pack gets True, which can
    only weaken the bound.
    """
    known, span, longer = minors.known, minors.basis[1, :count], minors.basis[2, :count]
    if known[_SPANNED] < 0:
        known[_SPANNED] = 0
        for j in range(count):
            span[j] = 0
    if (codeword[-1, 0] - codeword[0, 0] + 1) * count > WORD_BITS:
        return True
    word = rank = 0
    for symbol in codeword:
        word |= 1 << (symbol[0] - codeword[0, 0]) * count + symbol[1]
    for j in range(count):
        longer[j] = span[j]
    absorb(longer, word)
    for j in range(count):
        rank += longer[j] != 0
    if rank == known[_SPANNED]:
        return True
    if rank <= known[_MOST]:
        absorb(span, word)
        known[_SPANNED], known[_FILLED_AT] = rank, len(codeword)
        return True
    if abs(known[_FILLED_AT]) < len(codeword):
        return False
    # A negative entry records that one codeword of this weight has already been counted as logical.
    is_reported, known[_FILLED_AT] = known[_FILLED_AT] < 0, -len(codeword)
    return bool(is_reported)


@inlined
def _narrow(
    m: int, rules: int, shape: MatrixShape, goal: Goal, values: object, prefixes: Prefixes, memory: WalkMemory
) -> int:
    """List the columns that may follow a half's prefix of m columns, and return how many there are.

    The counts of `_may_be_stabilizer` need not add up over columns, and the sieve tests no codeword. So
    where there may be stabilizers, a prefix is judged by the weights of its codewords alone.
    """
    missing, memory.minors.known[_MOST] = shape.n - m, goal.rank
    if goal.degenerate:
        free, logical = Threshold(goal.free.distance, UNLIMITED), Threshold(goal.logical.distance, UNLIMITED)
        goal = Goal(goal.rank, False, goal.floor, free, goal.degenerate, logical)
    size, prefixes.required[m] = inherit(m, goal.free, prefixes), ANY_DETERMINANT
    if rules & INPUTS:
        size = keep_by_inputs(m, size, missing, goal.rank, goal, prefixes)
    # Two equal columns make a codeword of weight 2.
    distinct = missing if goal.free.distance > 2 and not goal.degenerate else 1
    spared = size if goal.degenerate else 0
    return keep_by_codewords(m, size, spared, distinct, rules, shape, goal, prefixes, memory)


@inlined
def _evaluate(
    columns: Ints, shape: MatrixShape, goal: Goal, gram_is_right: bool, memory: WalkMemory, half: Ints
) -> bool:
    """Whether a whole half meets the goal. Its counts and columns are written into `half`."""
    for j in range(shape.n):
        half[COUNTS + j] = columns[j]
    return _count(columns, shape, goal, memory, half)


@inlined
def _syndromes(column: int) -> tuple[int, int]:
    """The syndromes of the errors 1 and w in a binary column. A half has no error w, so the second is 0."""
    return column, signed(0)


class BinaryShape(PauliShape):
    """The shape of one half of a CSS code, with the steps of the walk through such binary matrices.

    Its `width` is 2n, because a half is also an additive matrix whose generators are all of one type.
    """

    letters = 1
    least_form = gram_part = staticmethod(unchanged)
    syndromes = staticmethod(_syndromes)
    is_stabilizer = staticmethod(_may_be_stabilizer)
    narrow = staticmethod(_narrow)
    evaluate = staticmethod(_evaluate)
