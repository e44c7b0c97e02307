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
from ..noise import Noise
from . import parity_checks
from .decoder import MAX_QUBITS, Decoder
from .trellis import codeword_generators, profile
from .window import products

MAX_MARGIN = 10_000
# The least margin, in lengths of the longest generator and the longest check together.
_MARGIN_IN_SPANS = 3.5
# A block is 16 margins long, unless its decisions would then take more than this.
_BLOCK_BYTES = 800 << 20


def least_margin(code: Code) -> int:
    """The shortest margin that is trusted, in frames, from the rows' lengths. A block code needs none."""
    if not code.state_bits:
        return 0
    qubits = sum(
        max(packing.last_frame(row, 2) - packing.first_bit(row) // 2 for row in rows)
        for rows in (_shortest_checks(code), codeword_generators(code))
    )
    return math.ceil(_MARGIN_IN_SPANS * qubits / code.n)


def _shortest_checks(code: Code) -> list[int]:
    return shortest_basis(map(packing.from_row, minimal_basic(code.rows)), 2 * code.n)


def checked_margin(margin: int) -> int:
    if not isinstance(margin, SupportsIndex) or not 1 <= margin <= MAX_MARGIN:
        raise InputError(f"the margin is {margin!r}; give a whole number of frames from 1 to {MAX_MARGIN:,}")
    return int(margin)


def block_length(code: Code, margin: int) -> int:
    """The number of frames in a block. It depends on no memory limit, and so neither do the counts."""
    return max(3 * margin, 1, min(max(64, 16 * margin), longest_block(code, max(64, 16 * margin))))


def longest_block(code: Code, frames: int) -> int:
    """The most frames that a block should have, judging by the trellis on so many `frames`."""
    frame_bytes = 4 * profile(codeword_generators(code), code.n, frames).decisions / frames
    return min(int(_BLOCK_BYTES / (frame_bytes or 1)), MAX_QUBITS // code.n)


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
        bad = self._any_in_frame(self._to_clashes, left)
        counted = self._throughout_margin(~bad)
        return bad[:, self.margin : self.frames - self.margin] & counted, ~counted

    def lingering(self, left: NDArray[np.uint8]) -> tuple[int, int]:
        """How many shots are counted although one error event spans their whole margin, and how many count.

        An event goes on for as long as the part of `left` so far is no codeword by itself.
        """
        good = ~self._any_in_frame(self._to_clashes, left)
        in_event = self._any_in_frame(self._to_cut_checks, left)
        return int(self._throughout_margin(good & in_event).sum()), int(self._throughout_margin(good).sum())

    def _throughout_margin(self, flags: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """For each shot of each block, whether all the `margin` frames before it are flagged."""
        gaps_before = np.cumsum(~flags, axis=1, dtype=np.int32) - ~flags
        shots = self.frames - 2 * self.margin
        return np.asarray(gaps_before[:, self.margin :][:, :shots] == gaps_before[:, :shots])

    def _any_in_frame(self, xors: parity_checks.Xors, left: NDArray[np.uint8]) -> NDArray[np.bool_]:
        """For each frame of each block, whether `left` anticommutes with one of that frame's operators."""
        clashes = products(xors, left.reshape(len(left), self.frames * self.code.n)).view(np.bool_)
        found = np.zeros((len(left), self.frames), np.bool_)
        found.ravel()[np.flatnonzero(clashes) // max(1, clashes.shape[1] // self.frames)] = True
        return found

    @cached_property
    def _to_clashes(self) -> parity_checks.Xors:
        generators = [(row, 0) for row in codeword_generators(self.code)]
        return parity_checks.to_products(generators, 2 * self.code.n, self.frames)

    @cached_property
    def _to_cut_checks(self) -> parity_checks.Xors:
        """The map to the products with the parts, before a frame, of the checks that reach into the frame."""
        width = 2 * self.code.n
        parts = [
            (row & (1 << width * length) - 1, -length)
            for row in _shortest_checks(self.code)
            for length in range(1, packing.last_frame(row, width) + 1)
        ]
        return parity_checks.to_products(parts, width, self.frames)

    def _extent(self) -> str:
        return f"the stream's blocks of {self.frames} frames"
