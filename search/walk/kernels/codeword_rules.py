"""The pruning rules that use light codewords. Each kind of matrix decides in `narrow` when they apply.

Each shortens a prefix's list of candidates, and returns its new length. A codeword on some of a check
matrix's columns is a codeword of the whole matrix, and if it is logical there, it stays logical. So a
prefix's *logical* codewords must meet the threshold `goal.free`.

The loops write each candidate and then count it only if it stays, as a branch would be mispredicted.
"""

import numpy as np

from ....core.jit import device, inlined
from ....core.kernels.packed_gf4 import edges
from ....core.kernels.words import Bytes, at, ones_in
from .check_distance import BOUNDED, RULED_OUT, begin, forget_columns, lightest, mark, mark_place, sieve_level
from .column_tables import INPUT_BLOCK
from .prefixes import Prefixes
from .rules import COUNT, LOOKUP, PREFIX, SIEVE
from .workspace import UNKNOWN, Goal, MatrixShape, Threshold, WalkMemory

# The number of the sieve's marks that cost as much as the full test of one column.
MARKS_PER_TEST = 300


@device
def inherit(m: int, threshold: Threshold, prefixes: Prefixes) -> int:
    """Give the prefix of m columns the remaining candidates of its parent, and return how many there are.

    Columns ascend, so the candidates before the last pick are dropped. So are those that add too many
    codewords.
    """
    source, source_added = prefixes.candidates[m - 1], prefixes.added[m - 1]
    candidates, added = prefixes.candidates[m], prefixes.added[m]
    size, room = 0, threshold.max_count - prefixes.counts[m]
    for index in range(prefixes.places[m - 1] - 1, prefixes.sizes[m - 1]):
        candidates[at(size)], added[at(size)] = source[at(index)], source_added[at(index)]
        size += source_added[at(index)] <= room
    return size


@inlined
def keep_by_codewords(
    m: int,
    size: int,
    spared: int,
    distinct: int,
    rules: int,
    shape: MatrixShape,
    goal: Goal,
    prefixes: Prefixes,
    memory: WalkMemory,
) -> int:
    """Prune the candidates by all the rules on a check matrix's codewords, and return how many are left.

    The cheapest rule goes first. `keep_by_sieve` describes `spared`, and `keep_by_count` describes
    `distinct`.
    """
    missing, threshold = shape.n - m, goal.free
    if rules & COUNT:
        size = keep_by_count(m, size, missing, distinct, threshold, prefixes)
    if size and rules & SIEVE and spared < size:
        size = keep_by_sieve(m, size, spared, shape, threshold, prefixes, memory)
        if rules & COUNT:
            size = keep_by_count(m, size, missing, distinct, threshold, prefixes)
    # The last column is tested in full anyway, and a look-up of it costs less than a test of the one before.
    if size and rules & PREFIX and missing > (2 if rules & LOOKUP else 1):
        size = keep_by_test(m, size, shape, goal, prefixes, memory)
        if rules & COUNT:
            size = keep_by_count(m, size, missing, distinct, threshold, prefixes)
    return size


@device
def keep_by_count(
    m: int, size: int, missing: int, distinct: int, threshold: Threshold, prefixes: Prefixes
) -> int:
    """Drop the candidates that add too many codewords of the threshold's weight; return how many are left.

    The other missing columns are assumed to be those that add the fewest.

    Exact because codewords that use different new columns are different, so the counts add up. The missing
    columns are all different if `distinct` is their number, and may all be equal if it is 1.
    """
    candidates, added, smallest = prefixes.candidates[m], prefixes.added[m], prefixes.smallest
    if size < distinct:
        return 0
    room = threshold.max_count - prefixes.counts[m]
    if missing > 1:
        for place in range(distinct):
            smallest[place] = 1 << 31
        for index in range(size):
            value = int(np.int64(added[index]))
            if value < smallest[distinct - 1]:
                for place in range(distinct):
                    value, smallest[place] = max(value, smallest[place]), min(value, smallest[place])
        for place in range(missing - 1):
            room -= smallest[min(place, distinct - 1)]
        if smallest[distinct - 1] > room:
            return 0
    kept = 0
    for index in range(size):
        candidates[at(kept)], added[at(kept)] = candidates[index], added[index]
        kept += added[index] <= room
    return kept


@device
def keep_by_sieve(
    m: int,
    size: int,
    spared: int,
    shape: MatrixShape,
    threshold: Threshold,
    prefixes: Prefixes,
    memory: WalkMemory,
) -> int:
    """Drop the candidates that share a syndrome with a light error on the prefix; return how many are left.

    Exact because that error and a symbol in the candidate make a codeword, which is logical unless the
    candidate is among the first `spared` of `prefixes.spared`. Codewords of the threshold's own weight are
    counted in `added`. The sieve stops where testing each candidate is cheaper.
    """
    packed, candidates, marks = prefixes.table.packed, prefixes.candidates[m], prefixes.marks
    first, last = edges(shape.profile)
    begin(prefixes.columns, m, first, last, True, shape, memory)
    for index in range(size):
        _clear_marks(packed[at(candidates[index])], shape, marks)
    previous = unread = 0
    for weight in range(1, threshold.distance):
        # Each weight has a few times the marks of the one before.
        count = (
            -1 if 4 * previous > size * MARKS_PER_TEST else sieve_level(weight, m, first, last, shape, memory)
        )
        if count < 0:
            break
        mark(weight, weight < threshold.distance - 1, marks, shape, memory)
        previous, unread = count, unread + count + 1
        if weight == threshold.distance - 2 or 4 * unread > len(packed):
            size, unread = _read_marks(m, size, spared, shape, prefixes), 0
            if size == 0:
                break
    return _read_marks(m, size, spared, shape, prefixes) if unread else size


@device
def _clear_marks(column: int, shape: MatrixShape, marks: Bytes) -> None:
    """Clear the sieve's marks for the syndromes of a column's three symbols."""
    one, w, both = _places(column, shape)
    marks[one] = marks[w] = marks[both] = 0


@device
def _places(column: int, shape: MatrixShape) -> tuple[int, int, int]:
    """The indices in the sieve of the syndromes of a column's three symbols."""
    by_one, by_w = shape.syndromes(column)
    one, w = mark_place(by_one, shape), mark_place(by_w, shape)
    return one, w, one ^ w


@device
def _read_marks(m: int, size: int, spared: int, shape: MatrixShape, prefixes: Prefixes) -> int:
    """Drop the candidates that the sieve has ruled out, unless spared, and return how many are left.

    The other marks raise each candidate's count in `prefixes.added`.
    """
    candidates, added, marks = prefixes.candidates[m], prefixes.added[m], prefixes.marks
    for index in range(spared):
        _clear_marks(prefixes.spared[index], shape, marks)
    packed, kept = prefixes.table.packed, 0
    for index in range(size):
        one, w, both = _places(packed[at(candidates[index])], shape)
        has_three = shape.letters == 3
        a, b, c = np.int64(marks[one]), np.int64(marks[w]) * has_three, np.int64(marks[both]) * has_three
        candidates[at(kept)], added[at(kept)] = candidates[index], max(added[index], a + b + c)
        kept += bool((a | b | c) < RULED_OUT)
    return kept


@device
def keep_by_test(
    m: int, size: int, shape: MatrixShape, goal: Goal, prefixes: Prefixes, memory: WalkMemory
) -> int:
    """Drop the candidates with which the prefix's own code fails the goal; return how many are left.

    Exact because every completion has all of that code's codewords, and all of its logical ones.
    """
    candidates, added, columns = prefixes.candidates[m], prefixes.added[m], prefixes.columns
    forget_columns(memory.minors)
    free, free_count, distance, count = lightest(columns, m, shape.profile, shape, goal, BOUNDED, memory)
    if distance == UNKNOWN or distance == 0:
        return size if distance else 0
    prefixes.counts[m] = own = count if distance == goal.free.distance else 0
    # A stabilizer of the prefix can turn logical with each of several columns, and must not count for each.
    counts_add_up, kept = free == distance and free_count == count, 0
    for index in range(size):
        columns[m] = prefixes.table.packed[candidates[index]]
        forget_columns(memory.minors)
        _, _, distance, count = lightest(columns, m + 1, shape.profile, shape, goal, BOUNDED, memory)
        new = min(count - own, 1 << 30) if counts_add_up and distance == goal.free.distance else 0
        candidates[kept], added[kept] = candidates[index], max(added[index], new)
        kept += distance > 0
    return kept


@device
def keep_by_inputs(m: int, size: int, missing: int, ancillas: int, goal: Goal, prefixes: Prefixes) -> int:
    """Drop the generator columns that leave some short input's codeword too light; return how many are left.

    Exact because each input gives a codeword, whose weight is a sum over columns, and no missing column adds
    more than `heaviest`. For a degenerate goal that rules out only the top by free distance. The inputs that
    cannot reach the other threshold must then span more dimensions than the stabilizers, which have one for
    each ancilla. The loops over a block of inputs compile to a few vector instructions.
    """
    table, candidates, needed = prefixes.table, prefixes.candidates[m], prefixes.needed
    for block in range(len(table.weights)):
        weights, leads = table.weights[block], table.leads[block]
        for i in range(INPUT_BLOCK):
            most = (missing - 1) * int(np.int64(table.heaviest[block, i]))
            for j in range(m):
                most += int(np.int64(weights[prefixes.picked[j], i]))
            needed[0, i] = min(max(goal.free.distance - most, 0), 255)
            needed[1, i] = min(max(goal.logical.distance - most, 0), 255)
        kept = 0
        for index in range(size):
            column, too_light = at(candidates[index]), False
            for i in range(INPUT_BLOCK):
                too_light |= weights[column, i] < needed[0, i]
            if goal.degenerate and too_light:
                independent = np.uint8(0)
                for i in range(INPUT_BLOCK):
                    independent = np.uint8(independent | leads[i] * (weights[column, i] < needed[1, i]))
                too_light = ones_in(int(np.int64(independent))) > ancillas
            candidates[at(kept)] = column
            kept += not too_light
        size = kept
        if size == 0:
            break
    return size
