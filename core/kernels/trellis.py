"""Counting the light paths of a syndrome trellis from both ends at once.

A *cut* lies between two qubits, and its *place* is the number of qubits of the frame before it. The *state*
at a cut holds one bit for each shift of each check row: its product with the error on one side of the cut.
A past and a future join to an error with no syndrome exactly when their states are equal.

Each row has a field of bits, one for each frame that it spans. Bit t belongs to the shift whose frame t is
the current one, so passing to the next frame shifts the whole state by one:

    |  key words: row 0 | row 1 | … | spare  |  label words: logical 0 | logical 1 | … | spare  |

A key bit must be zero once its row is passed. A label bit that is not marks the path as logical.

A *node* is a line of 64-bit words, for the paths of one weight that have just taken a non-identity symbol
and are in the same state. The nodes of one weight and one direction are a *level*.

    | PLACE | COUNT of paths | TRAIL of one path | STATE … |
    TRAIL = qubits passed << 32 | parent node << 3 | logical << 2 | symbol
"""

import numpy as np
from numpy.typing import NDArray

from ..compiled import device, kernel

Words = NDArray[np.int64]
Slots = NDArray[np.int32]

PLACE, COUNT, TRAIL, STATE = range(4)
LOGICAL = 4
FORWARD, BACKWARD = range(2)
DONE, EXHAUSTED, NO_ROOM, NO_STEPS = range(4)
# Counts stop here. A sum of two stays below 2^63.
MANY = 1 << 61


@device
def _fill_sections(band: NDArray[np.uint8], planes: int, sections: Words) -> None:
    """Set sections[direction, place, s] to what symbol s adds, and [..., 0] to the bits that fall due.

    The band has three parts: the rows frame after frame, then only their last ones, then only their first.
    """
    n, part_size = sections.shape[1], len(band) // 3
    for index in range(len(band)):
        for offset in range(8 if band[index] else 0):
            if not band[index] >> offset & 1:
                continue
            part = index // part_size
            frame, column = divmod((index - part * part_size) * 8 + offset, n * planes)
            qubit, plane = divmod(column, planes)
            for direction in (FORWARD, BACKWARD):
                # The state moves on a frame before it takes the last qubit, so that qubit's bits move too.
                bit = frame + (direction == FORWARD and qubit == n - 1)
                place = qubit + direction if qubit + direction < n else 0
                for symbol in range(4):
                    if part == 1 + direction if symbol == 0 else part == 0 and symbol >> plane & 1:
                        mask = 1 << (bit & 63)
                        old = sections[direction, place, symbol, bit >> 6]
                        sections[direction, place, symbol, bit >> 6] = old ^ mask if symbol else old | mask


@device
def _shift(state: Words, words: int, direction: int) -> None:
    carry = 0
    for index in range(words):
        if direction == FORWARD:
            state[index], carry = state[index] << 1 | carry, state[index] >> 63 & 1
        else:
            word = words - 1 - index
            state[word], carry = np.int64(np.uint64(state[word]) >> np.uint64(1)) | carry, state[word] << 63


@device
def _slot(place: int, state: Words, keys: int, mask: int) -> int:
    mixed = place << 48
    for word in range(keys):
        mixed = (mixed ^ mixed >> 29 ^ state[word]) * 0x2545F4914F6CDD1D
        mixed = (mixed ^ mixed >> 32) * 0x2545F4914F6CDD1D
    return mixed >> 36 & mask


@device
def _agree(nodes: Words, node: int, state: Words, first: int, last: int) -> bool:
    difference = 0
    for word in range(first, last):
        difference |= nodes[node, STATE + word] ^ state[word]
    return difference == 0


@device
def _merge(nodes: Words, first: int, last: int, keys: int, slots: Slots, mask: int) -> int:
    """Merge a new level's equal nodes and enter them in the hash table; return the level's new end.

    At most one label can make a given continuation harmless, so two labels for each key are enough.
    """
    words = nodes.shape[1] - STATE
    for slot in range(mask + 1):
        slots[slot] = 0
    end = first
    for node in range(first, last):
        state = nodes[node, STATE:]
        slot, labels = _slot(nodes[node, PLACE], state, keys, mask), 0
        while slots[slot]:
            other = slots[slot]
            if nodes[other, PLACE] == nodes[node, PLACE] and _agree(nodes, other, state, 0, keys):
                labels += 1
                alike = not (nodes[other, TRAIL] ^ nodes[node, TRAIL]) & LOGICAL
                if labels == 2 or (alike and _agree(nodes, other, state, keys, words)):
                    nodes[other, COUNT] = min(nodes[other, COUNT] + nodes[node, COUNT], MANY)
                    break
            slot = slot + 1 & mask
        else:
            for column in range(STATE + words):
                nodes[end, column] = nodes[node, column]
            slots[slot] = end
            end += 1
    return end


@kernel
def count_paths(
    band: NDArray[np.uint8],
    n: int,
    planes: int,
    keys: int,
    first_symbols: int,
    steps: int,
    nodes: Words,
    counts: Words,
) -> tuple[int, int, int, int, int, int]:
    """Count the paths that leave the zero state in frame 0, up to their first return between frames.

    Only paths whose first symbol is at most `first_symbols` count, and with label words only logical ones
    (then a count says no more than that there are some). `counts` gets one entry for each weight from the
    least on. A path of weight f + b is met once: where a node of weight f, carried on by identities, runs
    into a node of weight b from the other end. The smaller level is carried on, and so grows by one weight.

    Returns why it stopped, the greatest weight finished, the least weight of a path (0 if none was met), and
    for one such path its forward node, its backward node and its length in qubits.
    """
    words = nodes.shape[1] - STATE
    sections = np.zeros((2, n, 4, words), np.int64)
    _fill_sections(band, planes, sections)
    state = np.empty(words, np.int64)
    slots = np.empty((2, 4 * len(nodes)), np.int32)
    # Node 0 is the root of both directions, and so can also mean an empty slot.
    for column in range(STATE + words):
        nodes[0, column] = column == COUNT
    slots[BACKWARD, 0] = 0
    first, last = 0, 1
    other_first, other_last, other_mask = 0, 1, 0
    direction, free, weight, least, forward, backward, length = FORWARD, 1, 0, 0, 0, 0, 0
    while True:
        symbols = first_symbols if weight == 0 else (1 << planes) - 1
        start, total, full = free, 0, False
        for node in range(first, last):
            place, count, trail = nodes[node, PLACE], nodes[node, COUNT], nodes[node, TRAIL]
            passed, logical = trail >> 32, trail & LOGICAL
            for word in range(words):
                state[word] = nodes[node, STATE + word]
            while not (place == 0 and passed and _agree(nodes, 0, state, 0, keys)):
                steps -= words
                slot = _slot(place, state, keys, other_mask)
                while slots[1 - direction, slot]:
                    other = slots[1 - direction, slot]
                    if (
                        nodes[other, PLACE] == place
                        and _agree(nodes, other, state, 0, keys)
                        and (
                            keys == words
                            or logical | nodes[other, TRAIL] & LOGICAL
                            or not _agree(nodes, other, state, keys, words)
                        )
                    ):
                        paths = nodes[other, COUNT]
                        total = min(total + (count * paths if count <= MANY // paths else MANY), MANY)
                        if not least:
                            least, length = weight, passed + (nodes[other, TRAIL] >> 32)
                            forward, backward = (node, other) if direction == FORWARD else (other, node)
                        if weight == least + len(counts) - 1:
                            symbols = 0
                    slot = slot + 1 & other_mask
                if direction == FORWARD:
                    after = place + 1 if place + 1 < n else 0
                else:
                    after = place - 1 if place else n - 1
                if (after if direction == FORWARD else place) == 0:
                    _shift(state, words, direction)
                passed += 1
                if free + symbols > len(nodes):
                    # This weight can still be finished; only the next one is out of reach.
                    symbols, full = 0, True
                for symbol in range(1, symbols + 1):
                    broken, marked = 0, logical
                    for word in range(words):
                        value = state[word] ^ sections[direction, place, symbol, word]
                        due = value & sections[direction, place, 0, word]
                        nodes[free, STATE + word] = value ^ due
                        if word < keys:
                            broken |= due
                        elif due:
                            marked = LOGICAL
                    nodes[free, PLACE], nodes[free, COUNT] = after, count
                    nodes[free, TRAIL] = passed << 32 | node << 3 | marked | symbol
                    free += broken == 0
                broken = 0
                for word in range(words):
                    due = state[word] & sections[direction, place, 0, word]
                    if word < keys:
                        broken |= due
                    elif due:
                        state[word] ^= due
                        logical = LOGICAL
                if broken:
                    break
                place = after
            if steps < 0:
                return NO_STEPS, weight - 1, least, forward, backward, length
        if least:
            counts[weight - least] = total
            if weight == least + len(counts) - 1:
                return DONE, weight, least, forward, backward, length
        if full or free == start:
            return NO_ROOM if full else EXHAUSTED, weight, least, forward, backward, length
        mask = 1
        while mask < 2 * (free - start) - 1:
            mask = 2 * mask + 1
        first = start
        free = last = _merge(nodes, start, free, keys, slots[direction], mask)
        weight += 1
        if weight == 1 or other_last - other_first < last - first:
            direction = 1 - direction
            first, last, other_first, other_last, other_mask = other_first, other_last, first, last, mask
