"""The symmetries that a climb can impose on a block code."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from flint import fq_default_ctx, fq_default_poly_ctx

from ...core.distance.block_distance import as_words
from ...core.jit.references import by_reference
from ...core.kernels.words import Ints

# More qubits outside the ring seldom give a better code.
_MOST_FIXED = 5


@by_reference
class RingSymmetry(NamedTuple):
    """The shift by one frame round a ring, which takes a code to itself. Qubits past the ring stay fixed.

    Attributes:
        qubits: All the qubits of the code.
        frame: The qubits in a frame.
        frames: The frames in the ring.
        twist: The order of the Clifford gate on each qubit of the frame that wraps round. 1 is no gate, 2
            exchanges X and Z, and 3 multiplies by w.
        is_linear: Whether the code is closed under multiplication by w too.
        all_bits: The mask of a word's bits.
        ring_bits: The mask of the ring's bits.
        factors: The irreducible factors of D^(the shift's order) + 1, with repeats. A row has the number of
            coefficients, and then the coefficients from the highest down.
    """

    qubits: int
    frame: int
    frames: int
    twist: int
    is_linear: bool
    all_bits: int
    ring_bits: int
    factors: Ints

    @property
    def tail_biting_frames(self) -> int:
        """The frames on which a code with this symmetry is tail-biting. Any block code is so on one frame."""
        return self.frames if self.twist == 1 and self.frame * self.frames == self.qubits else 1


def ring_symmetry(qubits: int, frames: int, *, is_linear: bool = False, twist: int = 1) -> RingSymmetry:
    """The symmetry whose ring has so many frames, each as large as fits."""
    frame = qubits // frames if frames > 1 else 1
    all_bits, ring_bits = as_words([4**qubits - 1, 4 ** (frame * frames) - 1]).tolist()
    factors = _factors(frames * twist, is_linear)
    return RingSymmetry(qubits, frame, frames, twist, is_linear, all_bits, ring_bits, factors)


def weighted_symmetries(qubits: int) -> Iterator[tuple[RingSymmetry, float]]:
    """Each symmetry that is searched at this length, with a weight for how often it is chosen."""
    for frames in range(1, qubits + 1):
        fixed = qubits % frames
        for is_linear, twist, weight in (True, 1, 1.5), (True, 3, 1.5), (False, 1, 1), (False, 2, 0.5):
            # Where its order does not divide the frames, a twist can be undone by single-qubit gates.
            if fixed <= (_MOST_FIXED if twist == 1 else 0) and frames % twist == 0:
                symmetry = ring_symmetry(qubits, frames, is_linear=is_linear, twist=twist)
                yield symmetry, weight * (0.5 / fixed if fixed else 1 if frames > 1 else 0.3)


@cache
def _factors(order: int, is_linear: bool) -> Ints:
    """The factors of D^order + 1 over GF(4) or GF(2), as `RingSymmetry` holds them."""
    variable = fq_default_poly_ctx(fq_default_ctx(2, 2 if is_linear else 1)).gen()
    factors = sorted(
        [sum(int(bit) << i for i, bit in enumerate(each.to_list())) for each in reversed(factor.coeffs())]
        for factor, repeats in (variable**order + 1).factor()[1]
        for _ in range(repeats)
    )
    return np.array([[len(each), *each, *[0] * (order + 1 - len(each))] for each in factors], np.int64)
