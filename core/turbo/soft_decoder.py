"""The soft decoder of one seed transformation, for use in other schemes."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..decoding.kernels import FLOAT_LANES
from ..errors import InputError
from ..kernels.words import Bytes
from ..seeds.seed import Seed
from .code import MAX_QUBITS, check_seed, check_size, megabytes, whole_number
from .encoder import BlockEncoder
from .kernels.forward_backward import FIRST_FREE, Floats, sweep_once
from .trellis import SeedTrellis, new_beliefs, rows_of


class SoftDecoder:
    """The probability of each letter on each qubit, given a syndrome, by the forward-backward algorithm.

    The seed runs for some frames. Its memory starts as m ancillas, and is sent after the last frame. The
    decoder adds up all errors that differ by a stabilizer, so it is degenerate. Letters are 0, 1, 2 and 3 for
    I, X, Y and Z.

    A syndrome has the X part of the error on each ancilla, the memory's first, then the X part on each ebit,
    and then the Z part on each ebit, all taken after the encoder has been undone.

    Args:
        seed: The seed transformation.
        frames: The number of its frames.

    >>> decoder = SoftDecoder(Seed(1, 1, 0, 1, (20, 50, 46, 53, 13, 29)), frames=3)
    >>> syndromes, actual = decoder.measure([[0, 0, 3, 0, 0, 0, 0]])
    >>> sent, information = decoder.decode(syndromes, [0.97, 0.01, 0.01, 0.01])
    >>> sent.argmax(axis=2).tolist(), bool((information.argmax(axis=2) == actual).all())
    ([[0, 0, 3, 0, 0, 0, 0]], True)
    """

    def __init__(self, seed: Seed, frames: int) -> None:
        check_seed(seed, "the seed")
        frames = whole_number(frames, "the number of frames", 1, MAX_QUBITS)
        self._counts = sent, information = seed.memory + seed.frame * frames, seed.information * frames
        check_size(sent, 2 * megabytes(seed, frames))
        self._encoder = BlockEncoder.of(seed, information, np.arange(sent))
        self._sweep = SeedTrellis(seed).sweep(rows_of(0, sent), rows_of(sent, information), np.float64)

    def measure(self, errors: ArrayLike) -> tuple[Bytes, Bytes]:
        """The syndromes of errors, and the letters that the errors put on the information qubits.

        Args:
            errors: For each shot, a row with the letter on each qubit that is sent.
        """
        return self._encoder.measure(errors)

    def decode(
        self, syndromes: ArrayLike, sent: ArrayLike, information: ArrayLike = 0.25, *, extrinsic: bool = False
    ) -> tuple[Floats, Floats]:
        """The posterior probabilities on the qubits sent, and those on the information qubits.

        Each has the shape (shots, qubits, 4). A probability below about 10⁻¹⁴⁰ comes out too high, so that
        the result is finite even for a syndrome that the priors rule out.

        Args:
            syndromes: A row of bits for each shot.
            sent: The prior probabilities of the four letters on the qubits sent. NumPy must be able to
                broadcast them to (shots, qubits, 4), and they need not add up to 1.
            information: The same for the information qubits.
            extrinsic: Leave each qubit's own prior out of its result, as an iterative decoder must.
        """
        guesses = self._encoder.guesses(syndromes).T
        shots, (count, others) = len(guesses), self._counts
        priors = (
            _priors(sent, "qubits sent", shots, count),
            _priors(information, "information", shots, others),
        )
        result, beliefs = np.concatenate(priors, axis=1), new_beliefs(count + others, np.float64)
        free = beliefs[FIRST_FREE:].reshape(-1, 4, FLOAT_LANES).transpose(2, 0, 1)
        for first in range(0, shots, FLOAT_LANES):
            part = result[first : first + FLOAT_LANES]
            # The trellis holds the errors with no syndrome, so a belief is about the error times the guess.
            turns = np.pad(guesses[first : first + FLOAT_LANES], [(0, 0), (0, others)])[
                ..., None
            ] ^ np.arange(4)
            free[: len(part)] = np.take_along_axis(part, turns, axis=2)
            sweep_once(self._sweep, beliefs)
            part[:] = np.take_along_axis(free[: len(part)], turns, axis=2) * (1 if extrinsic else part)
        result /= result.sum(axis=2, keepdims=True)
        return result[:, :count], result[:, count:]


def _priors(given: ArrayLike, name: str, shots: int, qubits: int) -> Floats:
    """The probabilities in full, with the sum 1 for each qubit."""
    try:
        priors = np.broadcast_to(np.asarray(given, np.float64), (shots, qubits, 4))
    except (ValueError, TypeError):
        raise InputError(
            f"the priors of the {name} do not fit the shape ({shots}, {qubits}, 4); give four numbers for "
            "all qubits, for each qubit, or for each shot and qubit"
        ) from None
    totals = priors.sum(axis=2, keepdims=True)
    if not (np.all(priors >= 0) and np.all(totals > 0) and np.isfinite(totals).all()):
        raise InputError(f"the priors of the {name} are no probabilities; give numbers from 0 up, not all 0")
    normalized: Floats = priors / totals
    return normalized
