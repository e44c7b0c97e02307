"""The iterative decoder of a turbo code."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..decoding.kernels import FLOAT_LANES
from ..errors import InputError
from ..kernels.words import Bytes
from ..link import Link
from ..noise import Noise
from .code import MAX_ITERATIONS, TurboCode, whole_number
from .encoder import checked
from .kernels.iterate import Words, iterate
from .trellis import SeedTrellis, channel_beliefs, new_beliefs, rows_of


class TurboDecoder:
    """Two soft decoders that tell each other their extrinsic beliefs, until a word has settled.

    It is given what Bob knows and no more: the syndromes, and which qubits were erased.

    Args:
        code: The turbo code.
        noise: The Noise on the qubits that are not erased, or the p of depolarizing noise.
        iterations: The most iterations for a word.

    >>> from eaqcc.core import Seed
    >>> outer = Seed(2, 1, 1, 0, (252, 227, 152, 98, 186, 16, 164, 204))
    >>> code = TurboCode(outer, Seed(1, 1, 0, 1, (20, 50, 46, 53, 13, 29)), 100)
    >>> syndromes, actual = code.measure([[2 * (qubit % 20 == 0) for qubit in range(code.n)]])
    >>> bool(actual.any()), bool((TurboDecoder(code, 0.05).decode(syndromes) == actual).all())
    (True, True)
    """

    def __init__(self, code: TurboCode, noise: Noise | float, *, iterations: int = 30) -> None:
        self._code, self._channel = code, channel_beliefs(Link(noise)).astype(np.float32)
        self._most_iterations = whole_number(iterations, "the number of iterations", 1, MAX_ITERATIONS)
        order, cliffords = code._interleaving
        self._between = between = len(order)
        # The interleaver costs nothing: the outer decoder finds its beliefs in other rows.
        turned = np.tile(np.take_along_axis(rows_of(0, between)[order], cliffords, axis=1), 2)
        self._sweeps = (
            SeedTrellis(code.inner).sweep(rows_of(between, code.n, writes=False), rows_of(0, between)),
            SeedTrellis(code.outer, with_information=False).sweep(turned, None),
            SeedTrellis(code.outer).sweep(
                turned * np.repeat([1, 0], 4), rows_of(between, code.information, reads=False)
            ),
        )
        self._beliefs, self._settled = new_beliefs(between + code.n), new_beliefs(between + code.information)

    def decode(self, syndromes: ArrayLike, erasures: ArrayLike | None = None) -> Bytes:
        """The likeliest letter on each information qubit, of shape (shots, information).

        Args:
            syndromes: A row of bits for each shot, as `TurboCode.measure` or the Stim experiment gives them.
            erasures: A row of n bits for each shot, which are 1 where a qubit was erased.
        """
        guesses = self._code._encoder.guesses(syndromes)
        shots = guesses.shape[1]
        if erasures is not None:
            if len(erased := checked(erasures, "erasures", self._code.n, 1)) != shots:
                raise InputError(
                    f"there are {shots} syndromes but {len(erased)} rows of erasures; give as many"
                )
            guesses |= erased.T << 2
        words = Words(
            guesses=guesses,
            channel=self._channel,
            beliefs=self._beliefs,
            settled=self._settled,
            lanes=np.zeros((5, FLOAT_LANES), np.int64),
            doubts=np.zeros(FLOAT_LANES, np.float32),
            decisions=np.zeros((shots, self._code.information), np.uint8),
            between=self._between,
            most_iterations=self._most_iterations,
        )
        iterate(*self._sweeps, words)
        return words.decisions
