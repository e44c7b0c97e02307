"""A tail-biting block as a code of a single frame, whose minimal trellis Viterbi's algorithm can run on.

That trellis holds the state at the seam of the ring all the way round, so the decoding is exact.
"""

from ..algebra import packing
from ..block import block_rows, block_stabilizers
from ..code import Code, read_frames
from .measured_rows import MeasuredRows


def ring_code(code: Code, frames: int) -> Code:
    """The wrapped shifts of the generators, with any zero or dependent ones, which have syndrome bits too."""
    rows = block_rows(code, frames, tail_biting=True)
    return Code(tuple(packing.to_row(row, 2 * code.n * frames) for row in rows))


def ring_with_bob(code: Code, frames: int) -> MeasuredRows | None:
    """The stabilizers of the tail-biting block on Bob's qubits and Alice's, or None if it uses no ebits.

    Each of Bob's qubits is placed where its pair of rows ends, which keeps the trellis narrow.
    """
    stabilizers, ebits = block_stabilizers(code, frames, tail_biting=True)
    if not ebits:
        return None
    rows = [row[1:].replace("_", "I") for row in stabilizers]
    ends = [len(row.rstrip("I")) - 1 - ebits for row in rows[: 2 * ebits]]
    return MeasuredRows(read_frames("; ".join(rows)), tuple(map(min, ends[::2], ends[1::2])))
