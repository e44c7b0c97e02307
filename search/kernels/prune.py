"""The pruning rules: which columns may still join a prefix of m columns.

Each rule shortens the prefix's list of candidates, and returns its new length. It is exact: a column is
dropped only if no matrix with both it and the prefix can be of the family and meet the threshold. Most rules
rest on one fact. A codeword on some of a check matrix's columns is a codeword of the whole matrix.

To add a rule, write it here, call it in `narrow`, and give it a flag below and a field in `PruningRules`.
The tests and the benchmark then switch it off by themselves.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...core.jit import device
from .check_distance import RULED_OUT, begin, lightest, mark, sieve_level
from .column_tables import INPUT_BLOCK, PROBED_ROWS, Bytes, Columns, Indices
from .packed_gf4 import Ints, at, bucket, edges, times_w
from .workspace import UNKNOWN, HalfErrors, MatrixShape, Threshold

PREFIX, COUNT, SIEVE, LOOKUP, PROBE, INPUTS = 1, 2, 4, 8, 16, 32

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
    smallest    (n + 1)           memory for a sorted list
    marks       (4^symbols)       the sieve's marks, by packed column
    needed      (INPUT_BLOCK)     the weight that each input still lacks
    """

    picked: Ints
    columns: Ints
    nodes: Ints
    candidates: Indices
    sizes: Ints
    places: Ints
    counts: Ints
    added: Indices
    smallest: Ints
    marks: Bytes
    needed: Bytes


def new_prefixes(shape: MatrixShape, count: int) -> Prefixes:
    patterns = 1 if shape.generator else 4 ** (shape.degree + len(shape.profile))
    picked, columns, nodes, sizes, places, counts, smallest = np.zeros((7, shape.n + 1), np.int64)
    candidates, added = np.zeros((2, shape.n, count), np.int32)
    marks, needed = np.zeros(patterns, np.uint8), np.zeros(INPUT_BLOCK, np.uint8)
    return Prefixes(picked, columns, nodes, candidates, sizes, places, counts, added, smallest, marks, needed)


@device
def narrow(
    m: int,
    rules: int,
    shape: MatrixShape,
    threshold: Threshold,
    table: Columns,
    prefixes: Prefixes,
    halves: HalfErrors,
) -> int:
    """List the candidates of the prefix that was just extended to m columns, the cheapest rules first."""
    rows, missing = len(shape.profile), shape.n - m
    if rules & LOOKUP and missing == 1:
        return _look_up(m, table, prefixes)
    size = _inherit(m, threshold, prefixes)
    if rules & PROBE and missing == 1 and 0 <= threshold.rank < rows <= PROBED_ROWS:
        size = _keep_by_probe(m, size, rows, threshold.rank, table, prefixes)
    if rules & INPUTS:
        size = _keep_by_inputs(m, size, missing, threshold, table, prefixes)
    if shape.generator:
        return size
    size = _keep_by_count(m, size, rules, missing, threshold, prefixes)
    if size and rules & SIEVE:
        size = _keep_by_sieve(m, size, shape, threshold, table.packed, prefixes, halves)
        size = _keep_by_count(m, size, rules, missing, threshold, prefixes)
    # The last column is tested in full anyway, and a look-up of it costs less than a test of the one before.
    if size and rules & PREFIX and missing > (2 if rules & LOOKUP else 1):
        size = _keep_by_test(m, size, shape, threshold, table.packed, prefixes, halves)
        size = _keep_by_count(m, size, rules, missing, threshold, prefixes)
    return size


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


@device
def _look_up(m: int, table: Columns, prefixes: Prefixes) -> int:
    """Take over just the last columns that may cancel the prefix's Gram matrix.

    Exact because the Gram matrix is a sum over columns, and a signature is linear in it.
    """
    signature, size, source = 0, 0, prefixes.candidates[m - 1]
    for j in range(m):
        signature ^= table.signatures[at(prefixes.picked[j])]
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
def _keep_by_probe(m: int, size: int, rows: int, rank: int, table: Columns, prefixes: Prefixes) -> int:
    """Drop last columns with which the Gram matrix has too high a rank at D = 1, w or W.

    Exact because the rank at a point is at most the rank.
    """
    candidates, added, probes, ranks = (
        prefixes.candidates[m],
        prefixes.added[m],
        table.probes,
        table.probe_ranks,
    )
    prefix, kept, width, mask = 0, 0, rows * rows, len(ranks) - 1
    for j in range(m):
        prefix ^= probes[prefixes.picked[j]]
    for index in range(size):
        probe = prefix ^ probes[at(candidates[index])]
        candidates[at(kept)], added[at(kept)] = candidates[index], added[index]
        low, middle, high = probe & mask, probe >> width & mask, probe >> 2 * width
        kept += max(ranks[at(low)], max(ranks[at(middle)], ranks[at(high)])) <= rank
    return kept


@device
def _keep_by_count(
    m: int, size: int, rules: int, missing: int, threshold: Threshold, prefixes: Prefixes
) -> int:
    """Drop candidates that bring too many codewords of the threshold's weight, even if the other missing
    columns are those that add the fewest.

    Exact because codewords that use different new columns are different, so the counts add up.
    """
    if not rules & COUNT:
        return size
    candidates, added, smallest = prefixes.candidates[m], prefixes.added[m], prefixes.smallest
    # A repeated column makes a codeword of weight 2.
    distinct = missing if threshold.distance > 2 else 1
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
def _keep_by_sieve(
    m: int,
    size: int,
    shape: MatrixShape,
    threshold: Threshold,
    packed: Ints,
    prefixes: Prefixes,
    halves: HalfErrors,
) -> int:
    """Drop, all at once, the candidates that equal the syndrome of a light error on the prefix.

    Exact because that error and one symbol in the candidate's column make a codeword. Those of the
    threshold's own weight are counted in `added`. The sieve stops where testing each candidate is cheaper.
    """
    candidates, added, marks = prefixes.candidates[m], prefixes.added[m], prefixes.marks
    first, last = edges(shape.profile)
    begin(prefixes.columns, m, first, last, True, halves)
    for index in range(size):
        column = packed[at(candidates[index])]
        marks[at(column)] = marks[at(times_w(column))] = marks[at(column ^ times_w(column))] = 0
    previous = unread = 0
    for weight in range(1, threshold.distance):
        # Each weight has a few times the marks of the one before.
        count = -1 if 4 * previous > size * MARKS_PER_TEST else sieve_level(weight, m, first, last, halves)
        if count < 0:
            break
        mark(weight, weight < threshold.distance - 1, marks, halves)
        previous, unread = count, unread + count + 1
        if weight == threshold.distance - 2 or 4 * unread > len(packed):
            size, unread = _read_marks(size, candidates, added, packed, marks), 0
            if size == 0:
                break
    return _read_marks(size, candidates, added, packed, marks) if unread else size


@device
def _read_marks(size: int, candidates: Indices, added: Indices, packed: Ints, marks: Bytes) -> int:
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
    threshold: Threshold,
    packed: Ints,
    prefixes: Prefixes,
    halves: HalfErrors,
) -> int:
    """Drop candidates with which the prefix, taken as a code of its own, fails the threshold.

    Exact because that code is a subcode of every completion.
    """
    candidates, added, columns = prefixes.candidates[m], prefixes.added[m], prefixes.columns
    first, last = edges(shape.profile)
    distance, own = lightest(columns, m, first, last, threshold, threshold.distance, halves)
    if distance == UNKNOWN or distance == 0:
        return size if distance else 0
    prefixes.counts[m], kept = own, 0
    for index in range(size):
        columns[m] = packed[candidates[index]]
        distance, count = lightest(columns, m + 1, first, last, threshold, threshold.distance, halves)
        candidates[kept], added[kept] = candidates[index], max(added[index], min(count - own, 1 << 30))
        kept += distance > 0
    return kept


@device
def _keep_by_inputs(
    m: int, size: int, missing: int, threshold: Threshold, table: Columns, prefixes: Prefixes
) -> int:
    """Drop generator columns with which some short input cannot reach the threshold's weight.

    Exact because each input gives a codeword, whose weight is a sum over columns, and no missing column adds
    more than `heaviest`. The loop over a block of inputs compiles to a few vector instructions.
    """
    candidates, needed = prefixes.candidates[m], prefixes.needed
    for block in range(len(table.weights)):
        weights = table.weights[block]
        for i in range(INPUT_BLOCK):
            short = threshold.distance - (missing - 1) * int(np.int64(table.heaviest[block, i]))
            for j in range(m):
                short -= int(np.int64(weights[prefixes.picked[j], i]))
            needed[i] = min(max(short, 0), 255)
        kept = 0
        for index in range(size):
            column, too_light = at(candidates[index]), False
            for i in range(INPUT_BLOCK):
                too_light |= weights[column, i] < needed[i]
            candidates[at(kept)] = column
            kept += not too_light
        size = kept
        if size == 0:
            break
    return size
