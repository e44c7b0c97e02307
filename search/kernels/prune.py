"""The pruning rules: which columns may still join a prefix of m columns.

Each rule shortens the prefix's list of candidates, and returns its new length. It is exact: a column is
dropped only if no matrix with both it and the prefix can meet the goal. Most rules rest on one fact. A
codeword on some of a check matrix's columns is a codeword of the whole matrix, and if it is logical there,
it stays logical. So they hold a prefix's *logical* codewords to the threshold `goal.free`.

To add a rule, write it here, call it in `narrow`, and give it a flag below and a field in `PruningRules`.
The tests and the benchmark then switch it off by themselves.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...core.jit import device, inlined
from .check_distance import BOUNDED, RULED_OUT, begin, lightest, mark, sieve_level
from .column_tables import INPUT_BLOCK, Bytes, Columns, Indices
from .gram_value import GramValues, expand_determinant, next_with_determinant
from .packed_gf4 import Ints, at, bucket, edges, ones_in, times_w
from .stabilizers import forget_basis
from .workspace import ANY_RANK, UNKNOWN, UNLIMITED, Goal, HalfErrors, MatrixShape, Minors, Threshold

PREFIX, COUNT, SIEVE, LOOKUP, GRAM_RANK, INPUTS, SHORT_CODEWORDS = 1, 2, 4, 8, 16, 32, 64
ANY_DETERMINANT = -1
# numba would compile a function anew for the plain literal.
ZERO = np.int64(0)

# Below this distance, meeting in the middle is as quick as weighing the short codewords.
LONG_DISTANCE = 7

# The sieve's marks that cost as much as the full test of one column.
MARKS_PER_TEST = 300


class Prefixes(NamedTuple):
    """The current matrix, and what is known of each prefix of it. Index m is for the first m columns.

    picked      (n + 1)           the number of each column
    columns     (n + 1)           the same columns, packed
    nodes       (n + 1)           the prefix's node in the tree of `Symmetries`
    candidates  (n, all columns)  the numbers of the columns that may join the prefix, ascending
    sizes       (n + 1)           how many candidates there are
    places      (n + 1)           how many of them have been picked so far
    counts      (n + 1)           a lower bound on the prefix's codewords of the threshold's weight
    added       (n, all columns)  a lower bound on the further ones that use each candidate and no other
    cofactors   (n + 1, pairs + 1)  what `expand_determinant` wrote for the prefix
    required    (n + 1)           the Gram determinant at θ that the very next column must give

    The rest is memory to work in:

    smallest    (n + 1)           a list
    images      (n + 1, n)        the picked columns under some symmetries
    marks       (4^symbols)       the sieve's marks, by packed column
    spared      (all columns)     the packed columns that the sieve must not drop
    needed      (2, INPUT_BLOCK)  the weight that each input still lacks, for either threshold
    grams       (2, rows, rows)   a Gram matrix at θ, and a copy to eliminate in
    """

    picked: Ints
    columns: Ints
    nodes: Ints
    candidates: Indices
    sizes: Ints
    places: Ints
    counts: Ints
    added: Indices
    cofactors: Ints
    required: Ints
    smallest: Ints
    images: Ints
    marks: Bytes
    spared: Ints
    needed: Bytes
    grams: Ints


def new_prefixes(shape: MatrixShape, count: int) -> Prefixes:
    n, rows = shape.n, len(shape.profile)
    lists = ("picked", "columns", "nodes", "sizes", "places", "counts", "required", "smallest")
    return Prefixes(
        **{name: np.zeros(n + 1, np.int64) for name in lists},
        candidates=np.zeros((n, count), np.int32),
        added=np.zeros((n, count), np.int32),
        cofactors=np.zeros((n + 1, rows * (rows + 1) // 2 + 1), np.int64),
        images=np.zeros((n + 1, n), np.int64),
        marks=np.zeros(1 if shape.generator else 4 ** (shape.degree + rows), np.uint8),
        spared=np.zeros(count, np.int64),
        needed=np.zeros((2, INPUT_BLOCK), np.uint8),
        grams=np.zeros((2, rows, rows), np.int64),
    )


@device
def applicable(rules: int, shape: MatrixShape, goal: Goal) -> int:
    """The flags of those rules that can drop anything under this goal."""
    if goal.rank != 0 and not (goal.finite_depth and goal.rank == len(shape.profile) == 1):
        rules &= ~LOOKUP
    if goal.rank == ANY_RANK:
        rules &= ~GRAM_RANK
    if shape.generator:
        rules &= LOOKUP | GRAM_RANK | INPUTS
    if goal.free.distance < LONG_DISTANCE:
        rules &= ~SHORT_CODEWORDS
    if goal.free.distance <= 2 and goal.free.max_count == UNLIMITED:
        rules &= LOOKUP | GRAM_RANK
    return rules


@inlined
def narrow(
    m: int,
    rules: int,
    shape: MatrixShape,
    goal: Goal,
    table: Columns,
    values: GramValues,
    prefixes: Prefixes,
    halves: HalfErrors,
    minors: Minors,
) -> int:
    """List the candidates of the prefix that was just extended to m columns, the cheapest rules first."""
    rows, missing, threshold = len(shape.profile), shape.n - m, goal.free
    required = _required_determinant(rows, missing, goal) if rules & GRAM_RANK else ANY_DETERMINANT
    rank = rows
    if required != ANY_DETERMINANT or goal.degenerate:
        rank = expand_determinant(prefixes.picked, m, values, prefixes.grams, prefixes.cofactors[m])
    if rules & GRAM_RANK and rank - missing > goal.rank:
        return 0
    size = _inherit(m, threshold, prefixes)
    prefixes.required[m] = required
    if rules & INPUTS:
        size = _keep_by_inputs(m, size, missing, rows - goal.rank, goal, table, prefixes)
    # So few columns give a required determinant that the rules below would cost more than they save.
    if shape.generator or required != ANY_DETERMINANT:
        return size
    # Two equal new columns make a codeword of weight 2, which is logical if the prefix has full rank.
    distinct = missing if threshold.distance > 2 and rank == rows else 1
    size = _keep_by_count(m, size, rules, missing, distinct, threshold, prefixes)
    if size and rules & SIEVE:
        spared = _spare_singular(m, size, table.packed, values, prefixes) if goal.degenerate else 0
        if spared < size:
            size = _keep_by_sieve(m, size, spared, shape, threshold, table.packed, prefixes, halves)
            size = _keep_by_count(m, size, rules, missing, distinct, threshold, prefixes)
    # The last column is tested in full anyway, and a look-up of it costs less than a test of the one before.
    if size and rules & PREFIX and missing > (2 if rules & LOOKUP else 1):
        size = _keep_by_test(m, size, shape, goal, table.packed, prefixes, halves, minors)
        size = _keep_by_count(m, size, rules, missing, distinct, threshold, prefixes)
    return size


@device
def _required_determinant(rows: int, missing: int, goal: Goal) -> int:
    """What the Gram determinant must be with the next column.

    Each further column lowers the rank by at most 1. A Hermitian determinant that is a monomial is 1.
    """
    if goal.rank + missing - 1 < rows:
        return 0
    return 1 if goal.finite_depth and missing == 1 else ANY_DETERMINANT


# The loops below write each candidate and then count it only if it stays. A branch would be mispredicted.


@device
def _inherit(m: int, threshold: Threshold, prefixes: Prefixes) -> int:
    """Take over the shorter prefix's candidates from the last pick on, since columns ascend."""
    source, source_added = prefixes.candidates[m - 1], prefixes.added[m - 1]
    candidates, added = prefixes.candidates[m], prefixes.added[m]
    size, room = 0, threshold.max_count - prefixes.counts[m]
    for index in range(prefixes.places[m - 1] - 1, prefixes.sizes[m - 1]):
        candidates[at(size)], added[at(size)] = source[at(index)], source_added[at(index)]
        size += source_added[at(index)] <= room
    return size


@inlined
def lacking_signature(m: int, shape: MatrixShape, goal: Goal, table: Columns, prefixes: Prefixes) -> int:
    """What the columns after the first m must add, for the Gram matrix to be 0 or, with rank 1, to be 1.

    The Gram matrix is a sum over columns, and a signature is linear in it. So the look-up is exact.
    """
    signature = goal.rank << 2 * shape.degree
    for j in range(m):
        signature ^= table.signatures[at(prefixes.picked[j])]
    return signature


@inlined
def next_with_partner(candidates: Indices, place: int, lacking: int, table: Columns) -> int:
    """The first place from this one on with a column that some last column may follow, or the end."""
    signatures, heads, links, bits = (
        table.signatures,
        table.heads,
        table.links,
        trailing_zeros(len(table.heads)),
    )
    while place < len(candidates):
        column = candidates[at(place)]
        signature = lacking ^ signatures[at(column)]
        partner = heads[bucket(signature, bits)]
        while partner >= 0:
            if partner >= column and signatures[at(partner)] == signature:
                return place
            partner = links[at(partner)]
        place += 1
    return place


@inlined
def look_up(m: int, signature: int, table: Columns, prefixes: Prefixes) -> int:
    """Take over just the candidates that have this signature, in place of `narrow` for the last column."""
    size, source, prefixes.required[m] = 0, prefixes.candidates[m - 1], ANY_DETERMINANT
    column = table.heads[bucket(signature, trailing_zeros(len(table.heads)))]
    low = prefixes.places[m - 1] - 1
    while column >= 0:
        if column >= prefixes.picked[m - 1] and table.signatures[column] == signature:
            high = prefixes.sizes[m - 1] - 1
            while low < high:
                middle = (low + high) >> 1
                if source[middle] < column:
                    low = middle + 1
                else:
                    high = middle
            prefixes.candidates[m, size], prefixes.added[m, size] = column, 0
            size += source[low] == column
        column = table.links[column]
    return size


@device
def _keep_by_count(
    m: int, size: int, rules: int, missing: int, distinct: int, threshold: Threshold, prefixes: Prefixes
) -> int:
    """Drop candidates that bring too many codewords of the threshold's weight, even if the other missing
    columns are those that add the fewest.

    Exact because codewords that use different new columns are different, so the counts add up. The missing
    columns are all different if `distinct` is their number, and may all be equal if it is 1.
    """
    if not rules & COUNT:
        return size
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
def _spare_singular(m: int, size: int, packed: Ints, values: GramValues, prefixes: Prefixes) -> int:
    """List the candidates with which the prefix may have a stabilizer, and return their number.

    A stabilizer is u·H with u·H·H† = 0, so there is none where the Gram matrix is non-singular.
    """
    candidates, cofactors, spared = prefixes.candidates[m, :size], prefixes.cofactors[m], 0
    place = next_with_determinant(candidates, ZERO, ZERO, cofactors, values)
    while place < size:
        prefixes.spared[spared] = packed[candidates[place]]
        spared, place = spared + 1, next_with_determinant(candidates, place + 1, ZERO, cofactors, values)
    return spared


@device
def _keep_by_sieve(
    m: int,
    size: int,
    spared: int,
    shape: MatrixShape,
    threshold: Threshold,
    packed: Ints,
    prefixes: Prefixes,
    halves: HalfErrors,
) -> int:
    """Drop, all at once, the candidates that equal the syndrome of a light error on the prefix.

    Exact because that error and one symbol in the candidate's column make a codeword, which is logical
    unless the candidate is spared. Those of the threshold's own weight are counted in `added`. The sieve
    stops where testing each candidate is cheaper.
    """
    candidates, marks = prefixes.candidates[m], prefixes.marks
    first, last = edges(shape.profile)
    begin(prefixes.columns, m, first, last, True, halves)
    for index in range(size):
        _clear_marks(packed[at(candidates[index])], marks)
    previous = unread = 0
    for weight in range(1, threshold.distance):
        # Each weight has a few times the marks of the one before.
        count = -1 if 4 * previous > size * MARKS_PER_TEST else sieve_level(weight, m, first, last, halves)
        if count < 0:
            break
        mark(weight, weight < threshold.distance - 1, marks, halves)
        previous, unread = count, unread + count + 1
        if weight == threshold.distance - 2 or 4 * unread > len(packed):
            size, unread = _read_marks(m, size, spared, packed, prefixes), 0
            if size == 0:
                break
    return _read_marks(m, size, spared, packed, prefixes) if unread else size


@device
def _clear_marks(column: int, marks: Bytes) -> None:
    marks[at(column)] = marks[at(times_w(column))] = marks[at(column ^ times_w(column))] = 0


@device
def _read_marks(m: int, size: int, spared: int, packed: Ints, prefixes: Prefixes) -> int:
    candidates, added, marks = prefixes.candidates[m], prefixes.added[m], prefixes.marks
    for index in range(spared):
        _clear_marks(prefixes.spared[index], marks)
    kept = 0
    for index in range(size):
        column = packed[at(candidates[index])]
        by_w = times_w(column)
        a, b, c = np.int64(marks[at(column)]), np.int64(marks[at(by_w)]), np.int64(marks[at(column ^ by_w)])
        candidates[at(kept)], added[at(kept)] = candidates[index], max(added[index], a + b + c)
        kept += bool((a | b | c) < RULED_OUT)
    return kept


@device
def _keep_by_test(
    m: int,
    size: int,
    shape: MatrixShape,
    goal: Goal,
    packed: Ints,
    prefixes: Prefixes,
    halves: HalfErrors,
    minors: Minors,
) -> int:
    """Drop candidates with which the prefix, taken as a code of its own, fails the goal.

    Exact because every completion has all of that code's codewords, and all of its logical ones.
    """
    candidates, added, columns = prefixes.candidates[m], prefixes.added[m], prefixes.columns
    forget_basis(minors)
    free, free_count, distance, count = lightest(columns, m, shape.profile, goal, BOUNDED, halves, minors)
    if distance == UNKNOWN or distance == 0:
        return size if distance else 0
    prefixes.counts[m] = own = count if distance == goal.free.distance else 0
    # A stabilizer of the prefix can turn logical with each of several columns, and must not count for each.
    counts_add_up, kept = free == distance and free_count == count, 0
    for index in range(size):
        columns[m] = packed[candidates[index]]
        forget_basis(minors)
        _, _, distance, count = lightest(columns, m + 1, shape.profile, goal, BOUNDED, halves, minors)
        new = min(count - own, 1 << 30) if counts_add_up and distance == goal.free.distance else 0
        candidates[kept], added[kept] = candidates[index], max(added[index], new)
        kept += distance > 0
    return kept


@device
def _keep_by_inputs(
    m: int, size: int, missing: int, ancillas: int, goal: Goal, table: Columns, prefixes: Prefixes
) -> int:
    """Drop generator columns with which some short input cannot reach the threshold's weight.

    Exact because each input gives a codeword, whose weight is a sum over columns, and no missing column adds
    more than `heaviest`. For a degenerate goal that rules out only the top by free distance. The inputs that
    cannot reach the other threshold must then span more dimensions than the stabilizers, which have one for
    each ancilla. The loops over a block of inputs compile to a few vector instructions.
    """
    candidates, needed = prefixes.candidates[m], prefixes.needed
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
