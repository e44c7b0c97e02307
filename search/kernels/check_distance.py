"""Light codewords of a check matrix, found by growing errors from both ends until their syndromes meet.

A node is the start (or end) of an error, with its syndrome in the frames not yet settled:

    bit    … 7 6 | 5 … 0
        syndrome | next: the first column of the current frame that is still free

Level h holds every node of h non-zero symbols, the first of them 1. `next` is 0 just when the node has
moved on from the frame of its last symbol. Backward nodes count the columns from the right.
"""

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros
from numpy.typing import NDArray

from ...core.jit import device
from .packed_gf4 import Words, at, bucket, least_multiple, times_w
from .workspace import LEVELS, UNKNOWN, Bar, Paths

FORWARD, BACKWARD = 0, 1
LETHAL = 128


@device
def begin(columns: Words, count: int, first: int, last: int, open_ended: bool, paths: Paths) -> None:
    """Set up level 0. With `open_ended`, some further column may settle what a forward node leaves."""
    multiples, stuck = paths.multiples, paths.stuck
    for side in range(2):
        unsettled = last if side else 0 if open_ended else first
        stuck[side, count] = unsettled << 6
        for j in range(count - 1, -1, -1):
            column = columns[count - 1 - j if side else j]
            by_w = times_w(column)
            multiples[side, 3 * j] = column << 6 | j + 1
            multiples[side, 3 * j + 1] = by_w << 6 | j + 1
            multiples[side, 3 * j + 2] = (column ^ by_w) << 6 | j + 1
            unsettled &= ~(column | by_w)
            stuck[side, j] = unsettled << 6
        paths.starts[side, 1] = 0


@device
def grow(side: int, level: int, count: int, edge: int, paths: Paths) -> bool:
    """Build a level from the one before. False if it does not fit."""
    nodes, starts = paths.nodes[side], paths.starts[side]
    multiples, stuck = paths.multiples[side], paths.stuck[side]
    end = start = starts[level]
    if level > LEVELS or start + (3 * count * (start - starts[level - 1]) + count) >= len(nodes):
        return False
    if level == 1:
        for j in range(count):
            nodes[at(end)] = multiples[3 * j]
            end += multiples[3 * j] & stuck[j + 1] == 0
    else:
        for index in range(starts[level - 1], start):
            node = nodes[at(index)]
            syndrome = node & -64
            for j in range(node & 63, count):
                blocked = stuck[at(j + 1)]
                for symbol in range(3):
                    child = syndrome ^ multiples[at(3 * j + symbol)]
                    nodes[at(end)] = child
                    end += child & blocked == 0
    index, edge, room = start, edge << 6, len(nodes) - 1
    while index < end < room:
        syndrome = nodes[at(index)] & -64
        nodes[at(end)] = syndrome << 2 if side else syndrome >> 2
        end += (syndrome & edge == 0) & (syndrome != 0)
        index += 1
    starts[level + 1] = end
    return bool(end < room)


@device
def lightest(
    columns: Words, count: int, first: int, last: int, bar: Bar, heaviest: int, paths: Paths
) -> tuple[int, int]:
    """The free distance of the first `count` columns and the number of words of that weight.

    Returns (0, 0) as soon as they fall short of the bar, and (heaviest + 1, 0) if no word is that light.
    """
    begin(columns, count, first, last, False, paths)
    forward, backward = paths.nodes[FORWARD], paths.nodes[BACKWARD]
    starts, heads, links = paths.starts, paths.heads, paths.links
    bits = base = 0
    for weight in range(2, heaviest + 1):
        ahead, behind = (weight + 1) >> 1, weight >> 1
        if weight == 2 or weight & 1:
            if not grow(FORWARD, ahead, count, first, paths):
                return UNKNOWN, 0
            bits, base = _index(starts[FORWARD, ahead], starts[FORWARD, ahead + 1], count, paths)
        if weight & 1 == 0 and not grow(BACKWARD, behind, count, last, paths):
            return UNKNOWN, 0
        allowance = 0 if weight < bar.distance else bar.allowance if weight == bar.distance else 1 << 62
        words, offset = 0, starts[FORWARD, ahead]
        for index in range(starts[BACKWARD, behind], starts[BACKWARD, behind + 1]):
            node = backward[at(index)]
            key = least_multiple(node >> 6)
            link = heads[bucket(key, bits)] - base
            while link >= 0:
                other = forward[at(offset + link)]
                # A word is cut just before its first backward symbol, so that it is met exactly once.
                if least_multiple(other >> 6) == key and 0 < node & 63 <= count - (other & 63):
                    words += 1
                    if words > allowance:
                        return 0, 0
                link = links[at(link)] - base
        if words:
            return weight, words
    return heaviest + 1, 0


@device
def _index(start: int, end: int, count: int, paths: Paths) -> tuple[int, int]:
    """Chain forward nodes by syndrome. Links count up from a rising base, so old ones need no clearing."""
    nodes, heads, links = paths.nodes[FORWARD], paths.heads, paths.links
    if paths.clock[0] > 1 << 30:
        for index in range(len(heads)):
            heads[index] = 0
        paths.clock[0] = 1
    base, bits = paths.clock[0], min(22, 68 - leading_zeros(end - start | 16))
    paths.clock[0] += end - start
    for link in range(end - start):
        slot = bucket(least_multiple(nodes[at(start + link)] >> 6), bits)
        links[at(link)] = heads[slot]
        heads[slot] = base + link
    return bits, base


@device
def sieve_level(weight: int, count: int, first: int, last: int, paths: Paths) -> int:
    """Grow both sides to `weight`, and count the marks that `mark` would make; -1 if they do not fit."""
    if not (grow(FORWARD, weight, count, first, paths) and grow(BACKWARD, weight, count, last, paths)):
        return -1
    starts = paths.starts
    marks = starts[FORWARD, weight + 1] - starts[FORWARD, weight]
    for behind in range(1, weight + 1):
        ahead = weight - behind
        heads = 3 * (starts[FORWARD, ahead + 1] - starts[FORWARD, ahead]) if ahead else 1
        marks += heads * (starts[BACKWARD, behind + 1] - _first_tail(behind, paths))
    return int(marks)


@device
def _first_tail(level: int, paths: Paths) -> int:
    """Where a backward level's nodes that have moved on begin: `grow` puts them last."""
    low, high = paths.starts[BACKWARD, level], paths.starts[BACKWARD, level + 1]
    while low < high:
        middle = (low + high) >> 1
        if paths.nodes[BACKWARD, middle] & 63:
            low = middle + 1
        else:
            high = middle
    return int(low)


@device
def mark(weight: int, lethal: bool, marks: NDArray[np.uint8], paths: Paths) -> None:
    """Mark every column that equals the syndrome of an error of this weight: together they make a word.

    A lethal mark is LETHAL. Other marks count modulo LETHAL, which can only understate them.
    """
    forward, backward, starts = paths.nodes[FORWARD], paths.nodes[BACKWARD], paths.starts
    for index in range(starts[FORWARD, weight], starts[FORWARD, weight + 1]):
        _hit(marks, forward[at(index)] >> 6, lethal)
    for behind in range(1, weight + 1):
        ahead = weight - behind
        for index in range(_first_tail(behind, paths), starts[BACKWARD, behind + 1]):
            tail = backward[at(index)] >> 6
            if ahead == 0:
                _hit(marks, tail, lethal)
                continue
            by_w = times_w(tail)
            for other in range(starts[FORWARD, ahead], starts[FORWARD, ahead + 1]):
                head = forward[at(other)] >> 6
                _hit(marks, head ^ tail, lethal)
                _hit(marks, head ^ by_w, lethal)
                _hit(marks, head ^ tail ^ by_w, lethal)


@device
def _hit(marks: NDArray[np.uint8], column: int, lethal: bool) -> None:
    marks[at(column)] = LETHAL if lethal else marks[at(column)] + 1 & LETHAL - 1
