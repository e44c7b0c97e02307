"""The endless stream, cut into blocks whose frames are the trials of its failure rate.

A frame is *bad* if what the decoder leaves of the error anticommutes with a codeword generator that starts
there, so a window fails exactly if it has a bad frame. In a long window the chance to get through one more
frame tends to a constant, and the stream's rate is 1 minus that constant. It is therefore the chance that a
frame is bad after a long run of good ones. A frame counts as a trial only after a `margin` of good frames,
and only a `margin` away from the ends of its block, where the decoder knows too much.
"""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import SupportsIndex

import numpy as np
from numpy.typing import NDArray

from ..algebra import packing
from ..algebra.minimal_basis import minimal_basic
from ..algebra.minimal_span import shortest_basis
from ..code import Code
from ..errors import InputError
from . import parity_checks
from .decoder import MAX_QUBITS, Decoder
from .noise import Noise
from .trellis import codeword_generators, profile
from .window import products

MAX_MARGIN = 10_000
# The usual margin, in lengths of the longest generator and the longest check together.
_MARGIN_IN_SPANS = 3.5
# A block is 16 margins long, unless its decisions would then take more than this.
_BLOCK_BYTES = 800 << 20


def usual_margin(code: Code) -> int:
    """The default margin in frames, from the lengths of the code's rows. It is 0 for a block code."""
    if not code.state_bits:
        return 0
    checks = shortest_basis(map(packing.from_row, minimal_basic(code.rows)), 2 * code.n)
    qubits = sum(
        max(packing.last_frame(row, 2) - packing.first_bit(row) // 2 for row in rows)
        for rows in (checks, codeword_generators(code))
    )
    return math.ceil(_MARGIN_IN_SPANS * qubits / code.n)


def checked_margin(margin: int) -> int:
    if not isinstance(margin, SupportsIndex) or not 1 <= margin <= MAX_MARGIN:
        raise InputError(f"the margin is {margin!r}; give a whole number of frames from 1 to {MAX_MARGIN:,}")
    return int(margin)


def block_length(code: Code, margin: int) -> int:
    """The number of frames in a block. It depends on no memory limit, and so neither do the counts."""
    wanted = max(64, 16 * margin)
    frame_bytes = 4 * profile(codeword_generators(code), code.n, wanted).decisions / wanted
    return max(3 * margin, 1, min(wanted, int(_BLOCK_BYTES / (frame_bytes or 1)), MAX_QUBITS // code.n))


class StreamDecoder(Decoder):
    """A decoder of blocks of `frames` frames. Those between the two margins are the block's shots."""

    _SHORTER = "a short window with --frames"

    def __init__(
        self, code: Code, frames: int, noise: Iterable[Noise], *, margin: int, max_megabytes: int
    ) -> None:
        if frames * code.n > MAX_QUBITS:
            raise InputError(
                f"margins of {margin:,} frames need blocks of {frames * code.n:,} qubits, past the limit of "
                f"{MAX_QUBITS:,}; give a smaller --margin, or {self._SHORTER}"
            )
        super().__init__(code, frames, noise, max_megabytes=max_megabytes)
        self.margin = margin

    def judge(self, left: NDArray[np.uint8]) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Which shots fail, and which are discarded, given what the corrections leave of the errors.

        `left` has the shape (blocks, frames, n), and both results (blocks, frames − 2·margin).
        """
        margin, frames = self.margin, self.frames
        clashes = products(self._to_clashes, left.reshape(len(left), frames * self.code.n)).view(np.bool_)
        bad = np.zeros((len(left), frames), np.bool_)
        bad.ravel()[np.flatnonzero(clashes) // max(1, clashes.shape[1] // frames)] = True
        bad_before = np.cumsum(bad, axis=1, dtype=np.int32) - bad
        shots = slice(margin, frames - margin)
        discarded = bad_before[:, shots] > bad_before[:, : frames - 2 * margin]
        return bad[:, shots] & ~discarded, discarded

    @cached_property
    def _to_clashes(self) -> parity_checks.Xors:
        generators = [(row, 0) for row in codeword_generators(self.code)]
        return parity_checks.to_products(generators, 2 * self.code.n, self.frames)

    def _extent(self) -> str:
        return f"the stream's blocks of {self.frames} frames"
