"""Which columns may still follow a prefix. Every cut here drops only what cannot clear the bar."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...core.jit import device
from .check_distance import LETHAL, begin, lightest, mark, sieve_level
from .column_tables import INPUT_BLOCK, Bytes, Columns, Indices
from .packed_gf4 import Words, at, bucket, edges, times_w
from .workspace import UNKNOWN, Bar, Paths, Shape

# The sieve's marks that cost as much as the full test of one column.
MARKS_PER_TEST = 300


class Stack(NamedTuple):
    """The walk's memory. With the first m columns picked, options[m] lists those that may follow.

    words[m] is at most the number of words of the bar's weight on the picked columns, and added[m] at most
    the further ones that each option makes with them. Different options' words are different words.
    """

    picked: Words
    nodes: Words
    columns: Words
    sizes: Words
    places: Words
    words: Words
    options: Indices
    added: Indices
    smallest: Words
    marks: Bytes
    needed: Bytes


def new_stack(shape: Shape, count: int) -> Stack:
    patterns = 1 if shape.generator else 4 ** (shape.degree + len(shape.profile))
    picked, nodes, columns, sizes, places, words, smallest = np.zeros((7, shape.n + 1), np.int64)
    options, added = np.zeros((2, shape.n, count), np.int32)
    marks, needed = np.zeros(patterns, np.uint8), np.zeros(INPUT_BLOCK, np.uint8)
    return Stack(picked, nodes, columns, sizes, places, words, options, added, smallest, marks, needed)


@device
def inherit(m: int, bar: Bar, stack: Stack) -> int:
    """Take over the options from the last pick on, since columns come in order."""
    source, counts, options, added = (
        stack.options[m - 1],
        stack.added[m - 1],
        stack.options[m],
        stack.added[m],
    )
    size, room = 0, bar.allowance - stack.words[m]
    for index in range(stack.places[m - 1] - 1, stack.sizes[m - 1]):
        options[at(size)], added[at(size)] = source[at(index)], counts[at(index)]
        size += counts[at(index)] <= room
    return size


@device
def look_up(m: int, table: Columns, stack: Stack) -> int:
    """Take over just the options that can cancel the prefix's Gram matrix."""
    signature, size, source = 0, 0, stack.options[m - 1]
    for j in range(m):
        signature ^= table.signatures[at(stack.picked[j])]
    column = table.heads[bucket(signature, trailing_zeros(len(table.heads)))]
    low = stack.places[m - 1] - 1
    while column >= 0:
        if column >= stack.picked[m - 1] and table.signatures[column] == signature:
            high = stack.sizes[m - 1] - 1
            while low < high:
                middle = (low + high) >> 1
                if source[middle] < column:
                    low = middle + 1
                else:
                    high = middle
            stack.options[m, size], stack.added[m, size] = column, 0
            size += source[low] == column
        column = table.links[column]
    return size


@device
def keep_by_probe(m: int, size: int, rows: int, rank: int, table: Columns, stack: Stack) -> int:
    """Drop last columns whose Gram matrix has too high a rank at some point, as its own rank is no lower."""
    options, added, probes, ranks = stack.options[m], stack.added[m], table.probes, table.probe_ranks
    prefix, kept, width, mask = 0, 0, rows * rows, len(ranks) - 1
    for j in range(m):
        prefix ^= probes[stack.picked[j]]
    for index in range(size):
        probe = prefix ^ probes[at(options[index])]
        options[at(kept)], added[at(kept)] = options[index], added[index]
        low, middle, high = probe & mask, probe >> width & mask, probe >> 2 * width
        kept += max(ranks[at(low)], max(ranks[at(middle)], ranks[at(high)])) <= rank
    return kept


@device
def keep_by_count(m: int, size: int, missing: int, bar: Bar, stack: Stack) -> int:
    """Drop options that pass the allowance even beside the options that add the fewest words."""
    options, added, smallest = stack.options[m], stack.added[m], stack.smallest
    # A repeated column is a word of weight 2.
    distinct = missing if bar.distance > 2 else 1
    if size < distinct:
        return 0
    room = bar.allowance - stack.words[m]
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
        options[at(kept)], added[at(kept)] = options[index], added[index]
        kept += added[index] <= room
    return kept


@device
def keep_by_sieve(m: int, size: int, shape: Shape, bar: Bar, words: Words, stack: Stack, paths: Paths) -> int:
    """Find, for all options at once, the light words that have just one symbol in the new column."""
    options, added, marks = stack.options[m], stack.added[m], stack.marks
    first, last = edges(shape.profile)
    begin(stack.columns, m, first, last, True, paths)
    for index in range(size):
        word = words[at(options[index])]
        marks[at(word)] = marks[at(times_w(word))] = marks[at(word ^ times_w(word))] = 0
    previous = unread = 0
    for weight in range(1, bar.distance):
        # Each weight has a few times the marks of the one before.
        count = -1 if 4 * previous > size * MARKS_PER_TEST else sieve_level(weight, m, first, last, paths)
        if count < 0:
            break
        mark(weight, weight < bar.distance - 1, marks, paths)
        previous, unread = count, unread + count + 1
        if weight == bar.distance - 2 or 4 * unread > len(words):
            size, unread = _read_marks(size, options, added, words, marks), 0
            if size == 0:
                break
    return _read_marks(size, options, added, words, marks) if unread else size


@device
def _read_marks(size: int, options: Indices, added: Indices, words: Words, marks: Bytes) -> int:
    kept = 0
    for index in range(size):
        word = words[at(options[index])]
        by_w = times_w(word)
        a, b, c = np.int64(marks[at(word)]), np.int64(marks[at(by_w)]), np.int64(marks[at(word ^ by_w)])
        options[at(kept)], added[at(kept)] = options[index], max(added[index], a + b + c)
        kept += bool((a | b | c) < LETHAL)
    return kept


@device
def keep_by_test(m: int, size: int, shape: Shape, bar: Bar, words: Words, stack: Stack, paths: Paths) -> int:
    """Test each option with the prefix in full: a subset of a check matrix's columns is a subcode."""
    options, added = stack.options[m], stack.added[m]
    first, last = edges(shape.profile)
    distance, own = lightest(stack.columns, m, first, last, bar, bar.distance, paths)
    if distance == UNKNOWN:
        return size
    stack.words[m], kept = own, 0
    for index in range(size if distance else 0):
        stack.columns[m] = words[options[index]]
        distance, count = lightest(stack.columns, m + 1, first, last, bar, bar.distance, paths)
        options[kept], added[kept] = options[index], max(added[index], min(count - own, 1 << 30))
        kept += distance > 0
    return kept


@device
def keep_by_inputs(m: int, size: int, missing: int, bar: Bar, table: Columns, stack: Stack) -> int:
    """Drop generator columns with which some short input cannot reach the bar's weight. The loop over a
    block of inputs compiles to a few vector instructions."""
    options, needed = stack.options[m], stack.needed
    for block in range(len(table.weights)):
        weights = table.weights[block]
        for i in range(INPUT_BLOCK):
            short = bar.distance - (missing - 1) * int(np.int64(table.heaviest[block, i]))
            for j in range(m):
                short -= int(np.int64(weights[stack.picked[j], i]))
            needed[i] = min(max(short, 0), 255)
        kept = 0
        for index in range(size):
            column, too_light = at(options[index]), False
            for i in range(INPUT_BLOCK):
                too_light |= weights[column, i] < needed[i]
            options[at(kept)] = column
            kept += not too_light
        size = kept
        if size == 0:
            break
    return size
