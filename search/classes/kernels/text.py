"""Writing a matrix as the text of `core.frame_text`, for the kernels that compute canonical forms in bulk."""

from ....core.jit import device
from ....core.kernels.packed_gf4 import degree_of
from ....core.kernels.words import Bytes, Ints, union_of

BAR, SEMICOLON, SPACE, NEWLINE = b"|; \n"


@device
def write_frames(checks: Ints, symbols: int, text: Bytes, end: int) -> int:
    """Write a matrix (rows, n) as one line of `text` from `end` on, and return the new end.

    Byte s of `symbols` is the character for the symbol s.
    """
    for row in range(len(checks)):
        if row:
            text[end - 1], text[end] = SEMICOLON, SPACE
            end += 1
        for t in range(degree_of(union_of(checks[row])) + 1):
            for j in range(checks.shape[1]):
                text[end] = symbols >> 8 * (checks[row, j] >> 2 * t & 3) & 255
                end += 1
            text[end] = BAR
            end += 1
    text[end - 1] = NEWLINE
    return end
