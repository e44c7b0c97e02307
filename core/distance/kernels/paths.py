"""The kernel that counts the low-weight paths of a trellis, by searching from both ends at once.

A *node* is a line of 64-bit words, for the paths of one weight that have just taken a non-identity symbol
and are in the same state. The nodes of one weight and one direction are a *level*. Node 0 is the root.

    | PLACE | COUNT of paths | TRAIL of one of them | STATE … |
    TRAIL = qubits passed << 32 | parent node << 3 | logical << 2 | symbol

A path of weight f + b is met exactly once: where a node of weight f, carried on by identities, runs into a
node of weight b from the other end. The smaller level is carried on, and so grows by one weight.

A state's *key words* hold its products with the checks, and its *label words* those with the logical rows.
`keys` is the number of key words, or None for a state of one word in all. numba compiles that usual case
separately, with no loop over words.
"""

import numpy as np
from numpy.typing import NDArray

from ...jit import device, kernel
from ...kernels.words import Ints, at, signed
from .sections import BACKWARD, DUE, FORWARD

Slots = NDArray[np.int32]

PLACE, COUNT, TRAIL, STATE = range(4)
LOGICAL = 4
DONE, NO_PATHS_LEFT, NO_ROOM, NO_STEPS = range(4)
# Counts stop here, so that a sum of two cannot wrap.
MANY = 1 << 61
FIRST_ROOM = 1 << 12
MOST_ROOM = 1 << 26


@device
def _sizes(nodes: Ints, keys: int | None) -> tuple[int, int]:
    """The number of a state's words that belong to the checks, and the number of all its words."""
    if keys is None:
        return signed(1), signed(1)
    return keys, nodes.shape[1] - STATE


@device
def _shift(state: Ints, words: int, direction: int) -> None:
    """Move a state to the neighbouring frame, by shifting all its words one bit in `direction`."""
    carry = 0
    for index in range(words):
        if direction == FORWARD:
            state[index], carry = state[index] << 1 | carry, state[index] >> 63 & 1
        else:
            word = words - 1 - index
            state[word], carry = signed(at(state[word]) >> at(1)) | carry, state[word] << 63


@device
def _slot(place: int, state: Ints, key_words: int, mask: int) -> int:
    """The slot in a hash table of mask + 1 slots for a node with this place and state."""
    mixed = place * 0x1E3779B97F4A7C15
    for word in range(key_words):
        mixed = (mixed ^ mixed >> 32 ^ state[word]) * 0x2545F4914F6CDD1D
    # Only the product's top bits depend on all of the state.
    return (mixed >> 32 & 0xFFFFFFFF) * (mask + 1) >> 32


@device
def _agree(nodes: Ints, node: int, state: Ints, words: int) -> bool:
    """Whether a node's state equals `state` in its first `words` words."""
    difference = 0
    for word in range(words):
        difference |= nodes[node, STATE + word] ^ state[word]
    return difference == 0


@device
def _is_zero(state: Ints, words: int) -> bool:
    ones = 0
    for word in range(words):
        ones |= state[word]
    return ones == 0


@device
def _merge(nodes: Ints, keys: int | None, first: int, last: int, slots: Slots, mask: int) -> int:
    """Merge the equal nodes among nodes[first:last], enter them in the hash table, and return their new end.

    Two paths with one key and different labels add up to a logical error. So each key has a single label
    until the level's weight reaches half the distance, which is about where the search ends.
    """
    key_words, words = _sizes(nodes, keys)
    for slot in range(mask + 1):
        slots[at(slot)] = 0
    end = first
    for node in range(first, last):
        line = nodes[at(node)]
        state = line[STATE:]
        slot = _slot(line[PLACE], state, key_words, mask)
        while slots[at(slot)]:
            other = at(slots[at(slot)])
            if _agree(nodes, other, state, key_words) and nodes[other, PLACE] == line[PLACE]:
                alike = not (nodes[other, TRAIL] ^ line[TRAIL]) & LOGICAL
                if alike and (line[TRAIL] & LOGICAL or _agree(nodes, other, state, words)):
                    nodes[other, COUNT] = min(nodes[other, COUNT] + line[COUNT], MANY)
                    break
            slot = slot + 1 & mask
        else:
            for column in range(STATE + words):
                nodes[at(end), column] = line[column]
            slots[at(slot)] = end
            end += 1
    return end


@device
def _advance(
    sections: Ints,
    direction: int,
    symbols: int,
    nodes: Ints,
    keys: int | None,
    level: tuple[int, int],
    free: int,
    slots: Slots,
    mask: int,
    state: Ints,
    final: bool,
    steps: int,
) -> tuple[int, int, int, tuple[int, int, int]]:
    """Extend the paths of one level by identities, and count their meetings with paths from the other end.

    `slots` is the hash table of the other end's nodes. The nodes of the next level are written from `free`
    on.

    Returns the paths met, the new level's end (-1 if it did not fit), the steps left, and for the first
    meeting its two nodes and its length in qubits. If `final`, a meeting makes the next level needless.
    """
    key_words, words = _sizes(nodes, keys)
    n = len(sections)
    edge, stride = (n - 1, 1) if direction == FORWARD else (0, -1)
    total, meeting = 0, (0, 0, 0)
    for node in range(level[0], level[1]):
        place, count, trail = (
            nodes[at(node), PLACE],
            nodes[at(node), COUNT],
            nodes[at(node), TRAIL],
        )
        passed, logical = trail >> 32, trail & LOGICAL
        for word in range(words):
            state[word] = nodes[at(node), STATE + word]
        # Back in the zero state between two frames, a path is over.
        while not (_is_zero(state, key_words) and place == 0 and passed):
            steps -= words
            slot = _slot(place, state, key_words, mask)
            while slots[at(slot)]:
                other = at(slots[at(slot)])
                if (
                    _agree(nodes, other, state, key_words)
                    and nodes[other, PLACE] == place
                    and (
                        key_words == words
                        or logical | nodes[other, TRAIL] & LOGICAL
                        or not _agree(nodes, other, state, words)
                    )
                ):
                    if not total:
                        meeting = node, signed(other), passed + (nodes[other, TRAIL] >> 32)
                    paths = nodes[other, COUNT]
                    total = min(total + (count * paths if count <= MANY // paths else MANY), MANY)
                    symbols = 0 if final else symbols
                slot = slot + 1 & mask

            section = sections[at(place)]
            if place == edge:
                _shift(state, words, direction)
                place = n - 1 - place
            else:
                place += stride
            passed += 1
            if free + symbols > len(nodes):
                # This weight can still be finished; only the next is out of reach.
                symbols, free = 0, -1
            # A `range` would be unrolled for long loops, and this one is short.
            symbol = 0
            while symbol < symbols:
                symbol += 1
                broken, marked = 0, logical
                for word in range(words):
                    value = state[word] ^ section[symbol, word]
                    due = value & section[DUE, word]
                    nodes[at(free), STATE + word] = value ^ due
                    if word < key_words:
                        broken |= due
                    elif due:
                        marked = LOGICAL
                nodes[at(free), PLACE], nodes[at(free), COUNT] = place, count
                nodes[at(free), TRAIL] = passed << 32 | node << 3 | marked | symbol
                free += broken == 0
            broken = 0
            for word in range(words):
                due = state[word] & section[DUE, word]
                if word < key_words:
                    broken |= due
                elif due:
                    state[word] ^= due
                    logical = LOGICAL
            if broken:
                break
        if steps < 0:
            break
    return total, free, steps, meeting


@device
def _search(
    sections: Ints,
    symbols: tuple[int, int],
    nodes: Ints,
    keys: int | None,
    slots: Slots,
    state: Ints,
    steps: int,
    counts: Ints,
) -> tuple[int, int, int, tuple[int, int, int]]:
    """Grow paths from both ends, one weight at a time, and write the count of each weight into `counts`.

    Returns why the search stopped, the last weight that was finished, the least weight of a path or 0, and
    the first meeting as (forward node, backward node, length in qubits).
    """
    for column in range(nodes.shape[1]):
        nodes[0, column] = column == COUNT
    slots[BACKWARD, 0] = 0
    direction, free, other_mask = signed(FORWARD), signed(1), signed(0)
    level = other_level = free - 1, free
    weight, least, meeting = 0, 0, (0, 0, 0)
    while True:
        final = weight == (least or weight) + len(counts) - 1
        total, end, steps, met = _advance(
            sections[direction], direction, symbols[min(weight, 1)], nodes, keys, level, free,
            slots[1 - direction], other_mask, state, final, steps,
        )  # fmt: skip
        if total and not least:
            least, meeting = weight, met if direction == FORWARD else (met[1], met[0], met[2])
        if steps < 0:
            return NO_STEPS, weight - 1, least, meeting
        if least:
            counts[weight - least] = total
            if final:
                return DONE, weight, least, meeting
        if end <= free:
            return NO_PATHS_LEFT if end == free else NO_ROOM, weight, least, meeting
        # A sparse table makes most look-ups end at their first slot.
        mask = signed(1)
        while mask < 8 * (end - free) and 2 * mask + 1 < slots.shape[1]:
            mask = 2 * mask + 1
        level = free, _merge(nodes, keys, free, end, slots[direction], mask)
        free, weight = level[1], weight + 1
        if weight == 1 or other_level[1] - other_level[0] < level[1] - level[0]:
            direction, level, other_level, other_mask = 1 - direction, other_level, level, mask


@kernel
def count_paths(
    sections: Ints, keys: int | None, first_symbols: int, symbols: int, terms: int, steps: int, memory: int
) -> Ints:
    """Count the paths that leave the zero state in frame 0, up to their first return between two frames.

    They start with one of the `first_symbols` first symbols. With label words only logical paths are
    counted. Returns

        | why it stopped | last weight finished | least weight, or 0 | `terms` counts | a lightest path |

    with the path as qubit << 2 | letter for each letter other than I, numbered z + 2x.
    """
    words = sections.shape[3]
    counts, state = np.zeros(terms, np.int64), np.empty(words, np.int64)
    # Beside its line, a node has two slots of four bytes in each direction's hash table.
    most = 4
    while most < MOST_ROOM and 2 * most * (8 * (STATE + words) + 16) <= memory:
        most *= 2
    room = min(FIRST_ROOM, most)
    while True:
        nodes, slots = np.empty((room, STATE + words), np.int64), np.empty((2, 2 * room), np.int32)
        stop, finished, least, meeting = _search(
            sections, (first_symbols, symbols), nodes, keys, slots, state, steps, counts
        )
        if stop != NO_ROOM or room == most:
            break
        room = min(16 * room, most)

    result = np.empty(3 + terms + least, np.int64)
    result[0], result[1], result[2] = stop, finished, least
    for term in range(terms):
        result[3 + term] = counts[term]
    index = 3 + terms
    for direction in range(2):
        node = meeting[direction]
        while node:
            trail = nodes[node, TRAIL]
            qubit = (trail >> 32) - 1 if direction == FORWARD else meeting[2] - (trail >> 32)
            # A symbol's low bit meets the checks' Z part, so it is the letter's x.
            result[index] = qubit << 2 | (trail & 1) << 1 | (trail >> 1 & 1)
            node, index = (trail & 0xFFFFFFFF) >> 3, index + 1
    return result
