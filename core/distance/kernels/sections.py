"""The sections of a code's minimal trellis, one for each qubit of a frame.

A *cut* lies between two qubits, and its *place* is the number of qubits of the frame before it. The *state*
at a cut holds one bit for each shift of each check row: its product with the error on one side of the cut.
A past and a future join to an error with no syndrome exactly when their states are equal.

Each row has a field of bits, one for each frame that it spans. Bit t belongs to the shift whose frame t is
the current one, so passing to the next frame shifts the whole state by one:

    |  key words: check 0 | check 1 | … | spare  |  label words: logical 0 | logical 1 | … | spare  |

A bit falls *due* when the cut leaves its row behind. A key bit must then be zero, and a label bit that is
not marks the path as logical.
"""

from collections.abc import Callable
from typing import cast

import numpy as np
from numpy.typing import NDArray

from ...jit import device, kernel

Words = NDArray[np.int64]
Bits = NDArray[np.uint8]

FORWARD, BACKWARD = range(2)
FIRST, LAST = range(2)
DUE = 0
LIMB = 63

# numba compiles a function anew for each literal that it is passed, unless the literal is cast first.
signed = cast(Callable[[int], int], np.int64)
# Indexing by an unsigned number spares numba's test for a negative one.
unsigned = cast(Callable[[int], int], np.uint64)


@device
def _trim(bits: Bits, ends: Words, row: int) -> None:
    while not bits[row, ends[row, FIRST]]:
        ends[row, FIRST] += 1
    while not bits[row, ends[row, LAST]]:
        ends[row, LAST] -= 1


@device
def _minimal_span(bits: Bits, ends: Words, pivots: Words, first: int, last: int) -> None:
    """Combine independent rows until no two start in one column of a frame, and no two end in one.

    Adding the shorter of two such rows to the longer, with those ends together, shortens it.

    `shortest_basis` in the algebra does the same in Python. It is not used here, because on a small code it
    alone takes about as long as all of `distances`.
    """
    width = len(pivots)
    for end in range(2):
        for column in range(width):
            pivots[column] = -1
        for newcomer in range(first, last):
            row, column = newcomer, ends[newcomer, end] % width
            while pivots[column] >= 0:
                short = pivots[column]
                if ends[row, LAST] - ends[row, FIRST] < ends[short, LAST] - ends[short, FIRST]:
                    pivots[column], row, short = row, short, row
                delay = ends[row, end] - ends[short, end]
                for bit in range(ends[short, FIRST], ends[short, LAST] + 1):
                    bits[row, unsigned(bit + delay)] ^= bits[short, unsigned(bit)]
                _trim(bits, ends, row)
                column = ends[row, end] % width
            pivots[column] = row


@device
def _mark(sections: Words, direction: int, qubit: int, symbol: int, bit: int) -> None:
    last_qubit = qubit == sections.shape[1] - 1
    place = qubit if direction == FORWARD else 0 if last_qubit else qubit + 1
    # The state moves on a frame before it takes the last qubit, so that qubit's bits move too.
    bit += direction == FORWARD and last_qubit
    sections[direction, place, symbol, bit >> 6] |= 1 << (bit & 63)


@device
def _fill(sections: Words, bits: Bits, ends: Words, fields: Words, planes: int) -> None:
    n = sections.shape[1]
    for row in range(len(bits)):
        frame, column = 0, ends[row, FIRST] % (n * planes)
        for position in range(ends[row, FIRST], ends[row, LAST] + 1):
            qubit, plane = column >> planes - 1, column & planes - 1
            if bits[row, position]:
                for direction in range(2):
                    _mark(sections, direction, qubit, 1 << plane, fields[row] + frame)
                    if position == ends[row, LAST if direction == FORWARD else FIRST]:
                        _mark(sections, direction, qubit, signed(DUE), fields[row] + frame)
            frame, column = (frame, column + 1) if column + 1 < n * planes else (frame + 1, 0)
    for direction in range(2):
        for place in range(n):
            for word in range(sections.shape[3]):
                x, z = sections[direction, place, 1, word], sections[direction, place, 2, word]
                sections[direction, place, 3, word] = x ^ z


@kernel
def build_sections(entries: Words, limbs: int, checks: int, planes: int) -> tuple[Words, int]:
    """The table sections[direction, place, symbol, word] of what a symbol adds, and the count of key words.

    Symbol 0 adds nothing, so its line holds the bits that fall due. `entries` has the first `checks` rows
    for the key and the rest for the label, each laid out as [limb][plane][qubit], with 63 frames to a limb.
    """
    count, width = len(entries), entries.shape[1] // limbs
    n = width // planes
    frames = LIMB * (limbs - 1)
    for row in range(count):
        for column in range((limbs - 1) * width, limbs * width):
            while entries[row, column] >> frames - LIMB * (limbs - 1):
                frames += 1

    # One byte for each bit, in the order [frame][qubit][plane] in which the trellis meets them.
    bits = np.empty((count, frames * width), np.uint8)
    ends = np.empty((count, 2), np.int64)
    for row in range(count):
        for plane in range(planes):
            for qubit in range(n):
                for frame in range(frames):
                    limb = entries[row, frame // LIMB * width + plane * n + qubit]
                    bits[row, frame * width + qubit * planes + plane] = limb >> frame % LIMB & 1
        ends[row, FIRST], ends[row, LAST] = 0, frames * width - 1
        _trim(bits, ends, row)

    pivots, fields = np.empty(width, np.int64), np.empty(count, np.int64)
    keys = words = 0
    for first, last in ((0, checks), (checks, count)):
        if first < last:
            _minimal_span(bits, ends, pivots, first, last)
            bit = 64 * words
            for row in range(first, last):
                fields[row] = bit
                bit += ends[row, LAST] // width - ends[row, FIRST] // width + 1
            words = bit // 64 + 1
            keys = keys or words
    sections = np.zeros((2, n, 4, words), np.int64)
    _fill(sections, bits, ends, fields, planes)
    return sections, keys
