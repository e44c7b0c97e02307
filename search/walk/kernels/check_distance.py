"""Light codewords of a check matrix, found by growing errors from both ends until their syndromes meet.

A node is the start (or end) of an error, with its syndrome in the frames not yet settled:

    bit    62 … 23 | 22 … 5 | 4 … 0
          syndrome | parent | next: the first column of the current frame that is still free

Level h holds every node of h non-zero symbols, up to scalars. A node comes from its parent either by
one more symbol or, just when `next` is 0, by moving on a frame. Backward nodes count the columns from the
right. `first` and `last` are the masks of `packed_gf4.edges`: the symbols of a syndrome that must be zero
before a forward, or a backward, node may move on.
"""

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros

from ....core.jit import device, inlined
from ....core.kernels.packed_gf4 import edges, least_multiple, scaled, times_w
from ....core.kernels.words import Bytes, Ints, at, bucket, signed
from .workspace import (
    LEVELS,
    PARENT_BITS,
    UNKNOWN,
    UNLIMITED,
    Goal,
    MatrixShape,
    Minors,
    Numbers,
    Threshold,
    WalkMemory,
)

FORWARD, BACKWARD = signed(0), signed(1)
# The two values of `lightest`'s argument `exact`. Like the directions they are NumPy values, because numba
# would compile a function anew for each plain literal.
EXACT, BOUNDED = np.True_, np.False_
# The sieve's mark for a syndrome that completes a codeword lighter than the threshold.
RULED_OUT = 128
# Where a node's fields begin, and the masks of `next` and of the syndrome.
PARENT, SYNDROME = 5, 5 + PARENT_BITS
NEXT_MASK, SYNDROME_MASK = (1 << PARENT) - 1, -1 << SYNDROME
# A `next` past every column. Such a node has no children, and meets no other.
RETIRED = NEXT_MASK


@device
def begin(
    columns: Ints, count: int, first: int, last: int, open_ended: bool, shape: MatrixShape, memory: WalkMemory
) -> None:
    """Prepare to grow errors on the first `count` columns, by tabulating each symbol's syndrome.

    With `open_ended`, a further column may still cancel the syndrome that a forward node leaves in its frame.
    """
    multiples, stuck = memory.multiples, memory.stuck
    for side in range(2):
        unsettled = last if side else 0 if open_ended else first
        stuck[side, count] = unsettled << SYNDROME
        for j in range(count - 1, -1, -1):
            column, by_w = shape.syndromes(columns[count - 1 - j if side else j])
            multiples[side, 3 * j] = column << SYNDROME | j + 1
            multiples[side, 3 * j + 1] = by_w << SYNDROME | j + 1
            multiples[side, 3 * j + 2] = (column ^ by_w) << SYNDROME | j + 1
            unsettled &= ~(column | by_w)
            stuck[side, j] = unsettled << SYNDROME
        memory.starts[side, 1] = 0


@device
def grow(side: int, level: int, count: int, edge: int, shape: MatrixShape, memory: WalkMemory) -> bool:
    """Build one side's errors of `level` symbols from the level before. Returns False if they do not fit."""
    nodes, starts = memory.nodes[side], memory.starts[side]
    multiples, stuck = memory.multiples[side], memory.stuck[side]
    if level > LEVELS:
        return False
    end = start = starts[level]
    if start + shape.letters * count * (start - starts[level - 1] + 1) >= len(nodes):
        return False
    if level == 1:
        for j in range(count):
            for symbol in range(shape.letters // shape.scalars):
                nodes[at(end)] = multiples[3 * j + symbol]
                end += multiples[3 * j + symbol] & stuck[j + 1] == 0
    else:
        for index in range(starts[level - 1], start):
            node = nodes[at(index)]
            inherited = node & SYNDROME_MASK | index << PARENT
            for j in range(node & NEXT_MASK, count):
                blocked = stuck[at(j + 1)]
                for symbol in range(shape.letters):
                    child = inherited ^ multiples[at(3 * j + symbol)]
                    nodes[at(end)] = child
                    end += child & blocked == 0
    index, edge, room = start, edge << SYNDROME, len(nodes) - 1
    while index < end < room:
        syndrome = nodes[at(index)] & SYNDROME_MASK
        nodes[at(end)] = (syndrome << 2 if side else syndrome >> 2) | index << PARENT
        end += (syndrome & edge == 0) & (syndrome != 0)
        index += 1
    starts[level + 1] = end
    return bool(end < room)


@device
def lightest(
    columns: Ints,
    count: int,
    profile: Ints,
    shape: MatrixShape,
    goal: Goal,
    exact: np.bool_,
    memory: WalkMemory,
) -> Numbers:
    """The free distance and its count, then the distance and its count, of the first `count` packed columns.

    All are 0 as soon as the goal rules the columns out, and the distances UNKNOWN if the nodes outgrow their
    memory. Unless `exact`, the search ends once nothing heavier could rule them out. A distance that it did
    not reach is then given as the next weight, with a count of 0.

    Errors that can be cut between two frames into two codewords are passed over. None is a lightest logical
    codeword, as one of its parts would be a lighter one.
    """
    first, last = edges(profile)
    begin(columns, count, first, last, False, shape, memory)
    forward, backward = memory.nodes[FORWARD], memory.nodes[BACKWARD]
    starts, heads, links = memory.starts, memory.heads, memory.links
    bits = base = free = free_count = 0
    threshold, weight = goal.free, 2
    if shape.has_single_codewords:
        free_count, logical = _single_codewords(columns, count, profile, shape, goal, memory)
        if free_count:
            free, threshold = 1, _after_free(1, free_count, goal)
        if logical:
            is_wanted = logical <= min(_allowed(goal.free, 1), _allowed(threshold, 1))
            return (free, free_count, free, logical) if is_wanted else (0, 0, 0, 0)
    while exact or weight <= threshold.distance:
        ahead, behind = (weight + 1) >> 1, weight >> 1
        if (ahead > behind or weight == 2) and not grow(FORWARD, ahead, count, first, shape, memory):
            return UNKNOWN, 0, UNKNOWN, 0
        if ahead == behind:
            if not grow(BACKWARD, behind, count, last, shape, memory):
                return UNKNOWN, 0, UNKNOWN, 0
            if free:
                _retire_detours(behind, memory)
        if ahead > behind or weight == 2 or free:
            bits, base = _index(forward, starts[FORWARD, ahead], starts[FORWARD, ahead + 1], memory)
        may_be_harmless = goal.degenerate and shape.stabilizer_may_weigh(weight) and weight >= goal.floor
        allowed, offset = _allowed(threshold, weight), starts[FORWARD, ahead]
        codewords = logical = 0
        for index in range(starts[BACKWARD, behind], starts[BACKWARD, behind + 1]):
            node = backward[at(index)]
            if node & NEXT_MASK == RETIRED:
                continue
            key = least_multiple(node >> SYNDROME)
            link = heads[bucket(key, bits)] - base
            while link >= 0:
                other = forward[at(offset + link)]
                link = links[at(link)] - base
                # A codeword is cut just before its first backward symbol, so that it is met exactly once.
                if least_multiple(other >> SYNDROME) == key and 0 < node & NEXT_MASK <= count - (
                    other & NEXT_MASK
                ):
                    codewords += 1
                    if may_be_harmless:
                        _retrace(other, node, ahead, behind, count, memory)
                        codeword = memory.codeword[:weight]
                        if shape.is_stabilizer(codeword, columns, count, profile, memory.minors):
                            continue
                    logical += 1
                    if logical > allowed:
                        return 0, 0, 0, 0
        if codewords and not free:
            free, free_count = weight, codewords
            threshold = _after_free(weight, codewords, goal)
        if logical > _allowed(threshold, weight):
            return 0, 0, 0, 0
        if logical:
            return free, free_count, weight, logical
        weight += 1
    return free or weight, free_count, weight, 0


@device
def forget_columns(minors: Minors) -> None:
    """Discard what the test for stabilizers has cached. Call this before `lightest` gets other columns."""
    minors.known[0] = -1


@inlined
def _single_codewords(
    columns: Ints, count: int, profile: Ints, shape: MatrixShape, goal: Goal, memory: WalkMemory
) -> tuple[int, int]:
    """The number of codewords of weight 1, and how many of them count as logical under the goal."""
    codewords = logical = 0
    for index in range(3 * count):
        if index % 3 < shape.letters and memory.multiples[FORWARD, index] >> SYNDROME == 0:
            entry = memory.codeword[0]
            entry[0], entry[1], entry[2] = 0, index // 3, index % 3 + 1
            codewords += 1
            logical += not (
                goal.degenerate
                and goal.floor == 1
                and shape.is_stabilizer(memory.codeword[:1], columns, count, profile, memory.minors)
            )
    return codewords, logical


@inlined
def _after_free(distance: int, codewords: int, goal: Goal) -> Threshold:
    """The threshold for a code's logical codewords, given its free distance and the count at that weight.

    A code that is already wanted for its free distance may have any logical codewords.
    """
    return Threshold(0, UNLIMITED) if codewords <= _allowed(goal.free, distance) else goal.logical


@device
def _allowed(threshold: Threshold, weight: int) -> int:
    """How many codewords of this weight the threshold allows, if there are no lighter ones."""
    if weight == threshold.distance:
        return threshold.max_count
    return 0 if weight < threshold.distance else UNLIMITED


@device
def _retire_detours(level: int, memory: WalkMemory) -> None:
    """Retire the detours of this level, on both sides, so that they neither meet nor grow.

    A *detour* is a node whose syndrome is zero, or is also that of a lighter error. This is called once every
    codeword lighter than twice the level is known to be a stabilizer. A detour and its lighter error differ
    by such a codeword. So putting the lighter error in the detour's place would lighten any logical codeword,
    and no lightest one is lost. docs/methods/search.md has the proof.
    """
    heads, links = memory.heads, memory.links
    for side in range(2):
        nodes, starts = memory.nodes[side], memory.starts[side]
        bits, base = _index(nodes, starts[1], starts[level], memory)
        for index in range(starts[level], starts[level + 1]):
            key = least_multiple(nodes[index] >> SYNDROME)
            link = heads[bucket(key, bits)] - base
            while link >= 0 and least_multiple(nodes[link] >> SYNDROME) != key:
                link = links[link] - base
            if link >= 0 or key == 0:
                nodes[index] |= RETIRED


@device
def _retrace(head: int, tail: int, ahead: int, behind: int, count: int, memory: WalkMemory) -> None:
    """Write to `memory.codeword` the codeword of a forward node `head` and a backward node `tail`.

    The head has `ahead` symbols, and the tail has `behind`.

    Two symbols with one syndrome may be confused. They differ by a codeword of weight 1, which is harmless.
    """
    factor = 1
    while scaled(tail >> SYNDROME, factor) != head >> SYNDROME:
        factor += 1
    for side in range(2):
        node, length = (tail, behind) if side else (head, ahead)
        frames = written = 0
        while written < length:
            parent = memory.nodes[side, node >> PARENT & (1 << PARENT_BITS) - 1]
            j = (node & NEXT_MASK) - 1
            if j < 0:
                frames += 1
            else:
                symbol = 1
                added = node ^ parent if written < length - 1 else node
                while (memory.multiples[side, 3 * j + symbol - 1] ^ added) & SYNDROME_MASK:
                    symbol += 1
                entry = memory.codeword[ahead + written if side else ahead - 1 - written]
                if side:
                    entry[0], entry[1], entry[2] = frames, count - 1 - j, scaled(symbol, factor)
                else:
                    entry[0], entry[1], entry[2] = -frames, j, symbol
                written += 1
            node = parent


@device
def _index(nodes: Ints, start: int, end: int, memory: WalkMemory) -> tuple[int, int]:
    """Hash the nodes from `start` to `end` by syndrome, and return the table's size in bits and its base.

    Links count up from the base, which rises with each call, so that old links need no clearing.
    """
    heads, links = memory.heads, memory.links
    if memory.clock[0] > 1 << 30:
        for index in range(len(heads)):
            heads[index] = 0
        memory.clock[0] = 1
    base, bits = memory.clock[0], min(20, 68 - leading_zeros(end - start | 16))
    memory.clock[0] += end - start
    for link in range(end - start):
        node = nodes[at(start + link)]
        if node & NEXT_MASK != RETIRED:
            slot = bucket(least_multiple(node >> SYNDROME), bits)
            links[at(link)] = heads[slot]
            heads[slot] = base + link
    return bits, base


@device
def sieve_level(
    weight: int, count: int, first: int, last: int, shape: MatrixShape, memory: WalkMemory
) -> int:
    """Grow both sides to `weight`, and return how many marks `mark` would make, or -1 for lack of room."""
    if not (
        grow(FORWARD, weight, count, first, shape, memory)
        and grow(BACKWARD, weight, count, last, shape, memory)
    ):
        return -1
    starts = memory.starts
    marks = starts[FORWARD, weight + 1] - starts[FORWARD, weight]
    for behind in range(1, weight + 1):
        ahead = weight - behind
        heads = shape.scalars * (starts[FORWARD, ahead + 1] - starts[FORWARD, ahead]) if ahead else 1
        marks += heads * (starts[BACKWARD, behind + 1] - _first_tail(behind, memory))
    return int(marks)


@device
def _first_tail(level: int, memory: WalkMemory) -> int:
    """The index of the first node of a backward level that has moved on a frame. `grow` puts those last."""
    low, high = memory.starts[BACKWARD, level], memory.starts[BACKWARD, level + 1]
    while low < high:
        middle = (low + high) >> 1
        if memory.nodes[BACKWARD, middle] & NEXT_MASK:
            low = middle + 1
        else:
            high = middle
    return int(low)


@device
def mark(weight: int, ruled_out: bool, marks: Bytes, shape: MatrixShape, memory: WalkMemory) -> None:
    """Mark the syndrome of every error of this weight. A symbol with that syndrome completes a codeword.

    `marks` is indexed by `mark_place`. With `ruled_out` a mark is RULED_OUT. Otherwise marks add up, modulo
    RULED_OUT, which can only understate them.
    """
    forward, backward, starts = memory.nodes[FORWARD], memory.nodes[BACKWARD], memory.starts
    for index in range(starts[FORWARD, weight], starts[FORWARD, weight + 1]):
        _hit(marks, mark_place(forward[at(index)] >> SYNDROME, shape), ruled_out)
    for behind in range(1, weight + 1):
        ahead = weight - behind
        for index in range(_first_tail(behind, memory), starts[BACKWARD, behind + 1]):
            tail = backward[at(index)] >> SYNDROME
            if ahead == 0:
                _hit(marks, mark_place(tail, shape), ruled_out)
                continue
            by_w = times_w(tail)
            for other in range(starts[FORWARD, ahead], starts[FORWARD, ahead + 1]):
                head = forward[at(other)] >> SYNDROME
                _hit(marks, mark_place(head ^ tail, shape), ruled_out)
                if shape.scalars > 1:
                    _hit(marks, mark_place(head ^ by_w, shape), ruled_out)
                    _hit(marks, mark_place(head ^ tail ^ by_w, shape), ruled_out)


@device
def mark_place(syndrome: int, shape: MatrixShape) -> int:
    """The index of a syndrome's mark in the sieve.

    A binary syndrome has only even bits, so its upper half is folded into the odd bits of its lower half. The
    marks then fit in the processor's cache.
    """
    if shape.scalars > 1:
        return at(syndrome)
    fold = (shape.degree + len(shape.profile) + 2) & ~1
    return at((syndrome | syndrome >> fold - 1) & ((1 << fold) - 1))


@device
def _hit(marks: Bytes, place: int, ruled_out: bool) -> None:
    """Mark one place of the sieve: set it to RULED_OUT, or else add 1 to it modulo RULED_OUT."""
    marks[place] = RULED_OUT if ruled_out else (marks[place] + 1) & (RULED_OUT - 1)
