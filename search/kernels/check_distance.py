"""Light codewords of a check matrix, found by growing errors from both ends until their syndromes meet.

A node is the start (or end) of an error, with its syndrome in the frames not yet settled:

    bit    … 7 6 | 5 … 0
        syndrome | next: the first column of the current frame that is still free

Level h holds every node of h non-zero symbols, the first of them 1. `next` is 0 just when the node has
moved on from the frame of its last symbol. Backward nodes count the columns from the right. `first` and
`last` are the masks of `packed_gf4.edges`: the symbols of a syndrome that must be zero before a forward, or
a backward, node may move on.
"""

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros
from numpy.typing import NDArray

from ...core.jit import device
from .packed_gf4 import Ints, at, bucket, least_multiple, times_w
from .workspace import LEVELS, UNKNOWN, HalfErrors, Threshold

FORWARD, BACKWARD = 0, 1
RULED_OUT = 128


@device
def begin(columns: Ints, count: int, first: int, last: int, open_ended: bool, halves: HalfErrors) -> None:
    """Set up level 0. With `open_ended`, some further column may settle what a forward node leaves."""
    multiples, stuck = halves.multiples, halves.stuck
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
        halves.starts[side, 1] = 0


@device
def grow(side: int, level: int, count: int, edge: int, halves: HalfErrors) -> bool:
    """Build a level from the one before. False if it does not fit."""
    nodes, starts = halves.nodes[side], halves.starts[side]
    multiples, stuck = halves.multiples[side], halves.stuck[side]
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
    columns: Ints, count: int, first: int, last: int, threshold: Threshold, heaviest: int, halves: HalfErrors
) -> tuple[int, int]:
    """The free distance of the first `count` columns and the number of codewords of that weight.

    Returns (0, 0) as soon as the threshold rules them out, (heaviest + 1, 0) if no codeword is that light,
    and (UNKNOWN, 0) if the nodes outgrow their memory.
    """
    begin(columns, count, first, last, False, halves)
    forward, backward = halves.nodes[FORWARD], halves.nodes[BACKWARD]
    starts, heads, links = halves.starts, halves.heads, halves.links
    bits = base = 0
    for weight in range(2, heaviest + 1):
        ahead, behind = (weight + 1) >> 1, weight >> 1
        if weight == 2 or weight & 1:
            if not grow(FORWARD, ahead, count, first, halves):
                return UNKNOWN, 0
            bits, base = _index(starts[FORWARD, ahead], starts[FORWARD, ahead + 1], count, halves)
        if weight & 1 == 0 and not grow(BACKWARD, behind, count, last, halves):
            return UNKNOWN, 0
        max_count = (
            0
            if weight < threshold.distance
            else threshold.max_count
            if weight == threshold.distance
            else 1 << 62
        )
        codewords, offset = 0, starts[FORWARD, ahead]
        for index in range(starts[BACKWARD, behind], starts[BACKWARD, behind + 1]):
            node = backward[at(index)]
            key = least_multiple(node >> 6)
            link = heads[bucket(key, bits)] - base
            while link >= 0:
                other = forward[at(offset + link)]
                # A codeword is cut just before its first backward symbol, so that it is met exactly once.
                if least_multiple(other >> 6) == key and 0 < node & 63 <= count - (other & 63):
                    codewords += 1
                    if codewords > max_count:
                        return 0, 0
                link = links[at(link)] - base
        if codewords:
            return weight, codewords
    return heaviest + 1, 0


@device
def _index(start: int, end: int, count: int, halves: HalfErrors) -> tuple[int, int]:
    """Chain forward nodes by syndrome. Links count up from a rising base, so old ones need no clearing."""
    nodes, heads, links = halves.nodes[FORWARD], halves.heads, halves.links
    if halves.clock[0] > 1 << 30:
        for index in range(len(heads)):
            heads[index] = 0
        halves.clock[0] = 1
    base, bits = halves.clock[0], min(22, 68 - leading_zeros(end - start | 16))
    halves.clock[0] += end - start
    for link in range(end - start):
        slot = bucket(least_multiple(nodes[at(start + link)] >> 6), bits)
        links[at(link)] = heads[slot]
        heads[slot] = base + link
    return bits, base


@device
def sieve_level(weight: int, count: int, first: int, last: int, halves: HalfErrors) -> int:
    """Grow both sides to `weight`, and count the marks that `mark` would make; -1 if they do not fit."""
    if not (grow(FORWARD, weight, count, first, halves) and grow(BACKWARD, weight, count, last, halves)):
        return -1
    starts = halves.starts
    marks = starts[FORWARD, weight + 1] - starts[FORWARD, weight]
    for behind in range(1, weight + 1):
        ahead = weight - behind
        heads = 3 * (starts[FORWARD, ahead + 1] - starts[FORWARD, ahead]) if ahead else 1
        marks += heads * (starts[BACKWARD, behind + 1] - _first_tail(behind, halves))
    return int(marks)


@device
def _first_tail(level: int, halves: HalfErrors) -> int:
    """Where a backward level's nodes that have moved on begin: `grow` puts them last."""
    low, high = halves.starts[BACKWARD, level], halves.starts[BACKWARD, level + 1]
    while low < high:
        middle = (low + high) >> 1
        if halves.nodes[BACKWARD, middle] & 63:
            low = middle + 1
        else:
            high = middle
    return int(low)


@device
def mark(weight: int, ruled_out: bool, marks: NDArray[np.uint8], halves: HalfErrors) -> None:
    """Mark every column that equals the syndrome of an error of this weight: together they make a codeword.

    `marks` is indexed by packed column. With `ruled_out` a mark is RULED_OUT. Otherwise marks add up, modulo
    RULED_OUT, which can only understate them.
    """
    forward, backward, starts = halves.nodes[FORWARD], halves.nodes[BACKWARD], halves.starts
    for index in range(starts[FORWARD, weight], starts[FORWARD, weight + 1]):
        _hit(marks, forward[at(index)] >> 6, ruled_out)
    for behind in range(1, weight + 1):
        ahead = weight - behind
        for index in range(_first_tail(behind, halves), starts[BACKWARD, behind + 1]):
            tail = backward[at(index)] >> 6
            if ahead == 0:
                _hit(marks, tail, ruled_out)
                continue
            by_w = times_w(tail)
            for other in range(starts[FORWARD, ahead], starts[FORWARD, ahead + 1]):
                head = forward[at(other)] >> 6
                _hit(marks, head ^ tail, ruled_out)
                _hit(marks, head ^ by_w, ruled_out)
                _hit(marks, head ^ tail ^ by_w, ruled_out)


@device
def _hit(marks: NDArray[np.uint8], column: int, ruled_out: bool) -> None:
    marks[at(column)] = RULED_OUT if ruled_out else marks[at(column)] + 1 & RULED_OUT - 1
