"""Writing a matrix as `core.frame_text` does, for the kernels that name codes in bulk."""

from ....core.jit import device
from ....core.kernels.packed_gf4 import degree_of
from ....core.kernels.words import Bytes, Ints, union_of

BAR, SEMICOLON, SPACE, NEWLINE = b"|; \n"


@device
def write_frames(checks: Ints, symbols: int, text: Bytes, end: int) -> int:
    """Append the line of a matrix (rows, n), and return the new end. `symbols` has a byte for each symbol."""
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
