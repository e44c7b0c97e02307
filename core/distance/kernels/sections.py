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

import numpy as np

from ...jit import device, kernel
from ...kernels.words import Ints, at, signed

FORWARD, BACKWARD = range(2)
DUE = 0


@device
def _bit(rows: bytes, position: int) -> int:
    """The bit at a position of the packed rows."""
    return rows[at(position >> 3)] >> (position & 7) & 1


@device
def _mark(sections: Ints, direction: int, qubit: int, symbol: int, bit: int) -> None:
    """Flip one bit of the state change that `symbol` on `qubit` makes when it is passed in `direction`."""
    last_qubit = qubit == sections.shape[1] - 1
    place = qubit if direction == FORWARD else 0 if last_qubit else qubit + 1
    # The state moves on a frame before it takes the last qubit, so that qubit's bits move too.
    bit += direction == FORWARD and last_qubit
    sections[direction, place, symbol, bit >> 6] ^= 1 << (bit & 63)


@kernel
def build_sections(rows: bytes, count: int, checks: int, n: int, planes: int) -> tuple[Ints, int]:
    """The trellis as a table sections[direction, place, symbol, word], and the number of key words.

    An entry is the word that is added to the state when the next qubit has that symbol.

    Symbol 0 adds nothing, so its line holds the bits that fall due.

    Args:
        rows: Packed rows from frame 0, each in the same number of bytes, lowest first. The checks come
            first and then the logical rows, and each of the two groups is in minimal-span form.
        count: The number of rows.
        checks: How many of them are checks.
        n: The qubits in a frame.
        planes: The bits that a qubit has in a frame, 1 or 2.
    """
    length, width = 8 * len(rows) // count, n * planes
    ends, fields = np.empty(count, np.int64), np.empty(count, np.int64)
    used = keys = 0
    for row in range(count):
        ends[row] = length - 1
        while not _bit(rows, row * length + ends[row]):
            ends[row] -= 1
        fields[row] = used
        used += ends[row] // width + 1
        if row == checks - 1:
            keys = used // 64 + 1
            used = 64 * keys
    words = keys if checks == count else used // 64 + 1

    sections = np.zeros((2, n, 4, words), np.int64)
    for row in range(count):
        started = False
        for position in range(ends[row] + 1):
            if _bit(rows, row * length + position):
                qubit, plane = divmod(position % width, planes)
                bit = fields[row] + position // width
                for direction in range(2):
                    _mark(sections, direction, qubit, 1 << plane, bit)
                    _mark(sections, direction, qubit, signed(3), bit)
                    if position == ends[row] if direction == FORWARD else not started:
                        _mark(sections, direction, qubit, signed(DUE), bit)
                started = True
    return sections, keys
