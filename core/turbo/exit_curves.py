"""EXIT curves: what a seed's soft decoder learns about the qubits between the seeds, given what it is told.

The curves are held as *equivocations*: the entropy that is left in a belief, as a share of its two bits. One
minus that is the mutual information of the usual chart. What a decoder is told is modelled as Gaussian noise
on four orthogonal signals, one for each letter.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from ..decoding.kernels import FLOAT_LANES
from ..link import Link
from .kernels.forward_backward import FIRST_FREE, Floats, sweep_once
from .trellis import SeedTrellis, channel_beliefs, new_beliefs, rows_of

# A sample has so many qubits of the channel for each one between the seeds, which bounds an inner seed's n/k.
MOST_SPREAD = 6


class ExitSample:
    """Random beliefs on which the EXIT curves of seeds are measured. Lane i has level i and link i.

    Seeds that are compared on one sample meet the same errors, so most of the chance cancels.

    Args:
        levels: For each lane, the equivocation of the prior beliefs.
        links: For each lane, the link. Without links the sample serves outer seeds alone.
        qubits: The number of qubits between the seeds.
        seed: Fixes the random numbers.
        spread: The most qubits that an inner seed sends for each that it takes.
    """

    def __init__(
        self, levels: Floats, links: Sequence[Link], qubits: int, seed: int, spread: int = MOST_SPREAD
    ) -> None:
        rng, sent = np.random.default_rng(seed), (spread * qubits + 32) * bool(links)
        self._qubits, self._beliefs = qubits, new_beliefs(2 * qubits + sent)
        free = self._beliefs[FIRST_FREE:].reshape(-1, 4, FLOAT_LANES)
        self._results = free[:qubits]
        signals = np.interp(levels, *_signal_for_level())
        free[qubits : 2 * qubits] = _gaussian_beliefs(rng.standard_normal((qubits, 4, 1)), signals)
        # Every stretch of the channel gets its fair share of errors, and a noisier link only adds errors.
        evenly = (
            rng.random((2, -(-sent // 256), 256)).argsort(axis=2) + rng.random((2, -(-sent // 256), 1))
        ) / 256
        struck, erased = evenly.reshape(2, -1)[:, :sent]
        for lane, link in enumerate(links):
            beliefs = channel_beliefs(link)
            letters = np.searchsorted(np.cumsum(beliefs[0, :3]), struck)
            free[2 * qubits :, :, lane] = beliefs[letters + 4 * (erased < link.erasure)]

    def curve(self, trellis: SeedTrellis) -> Floats:
        """Each lane's extrinsic equivocation. The seed is an inner one if its trellis has the information."""
        seed, is_inner = trellis.seed, trellis.with_information
        frames = (self._qubits - seed.memory) // (seed.information if is_inner else seed.frame)
        sent = seed.memory + seed.frame * frames
        between = seed.information * frames if is_inner else sent
        rows = np.c_[rows_of(self._qubits, between)[:, :4], rows_of(0, between)[:, 4:]]
        channel = rows_of(2 * self._qubits, sent, writes=False)
        sweep_once(trellis.sweep(channel, rows) if is_inner else trellis.sweep(rows, None), self._beliefs)
        return _equivocation(self._results[:between])


def _gaussian_beliefs(noise: Floats, signals: Floats) -> Floats:
    """The beliefs about the letter I after noise of shape (qubits, 4, 1), for each strength of signal."""
    odds = np.exp(signals * (noise + signals * (np.arange(4) == 0)[:, None]))
    beliefs: Floats = odds / odds.sum(axis=1, keepdims=True) + 1e-7
    return beliefs


def _equivocation(beliefs: Floats) -> Floats:
    mean: Floats = -np.einsum("qlw,qlw->w", beliefs, np.log2(beliefs)) / (2 * len(beliefs))
    return mean


@cache
def _signal_for_level() -> tuple[Floats, Floats]:
    """Rising equivocations, and the strength of the signal that gives each."""
    signals = np.linspace(7, 0, 36)
    return _equivocation(
        _gaussian_beliefs(np.random.default_rng(0).standard_normal((8000, 4, 1)), signals)
    ), signals
