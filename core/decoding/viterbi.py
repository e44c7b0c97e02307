"""Viterbi's algorithm on a window: the costs of the letters, the workspace, and the calls to the kernel."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..noise import Noise
from .aligned import aligned
from .costs import costs_of, letter_costs
from .kernels import LANES
from .window import Bytes, WindowCode

_METRIC_TYPES = (np.int8, np.int16, np.int32, np.int64)
# I, Z, X and Y, which is the order of the kernels, by their numbers in Stim.
_KERNEL_LETTERS = [0, 3, 1, 2]
# A kernel cannot be interrupted, so one call gets about a tenth of a second's work.
_BRANCHES_PER_CALL = 2**32


class ViterbiWorkspace(NamedTuple):
    """The arrays that the Viterbi kernel writes. All but `decisions` have LANES as their last dimension.

    Attributes:
        bits: The errors that the search starts from.
        metrics: The path metrics of the states, before and after a section.
        branch_metrics: The 16 branch metrics of that section.
        taken: During traceback, the last branch taken.
        letters: The flags of any erasures, until traceback replaces them with the corrections.
        decisions: An integer for each section, bit of a branch's number and state, with a bit for each lane.
    """

    bits: Bytes
    metrics: NDArray[np.signedinteger[Any]]
    branch_metrics: NDArray[np.signedinteger[Any]]
    taken: NDArray[np.uint32]
    letters: Bytes
    decisions: NDArray[np.uint32]


class Viterbi:
    """Finds most probable errors on a window. `noises` has a noise for each qubit, and repeats if shorter."""

    def __init__(self, window: WindowCode, noises: Sequence[Noise]) -> None:
        self._window = window
        kinds = {noise: kind for kind, noise in enumerate(dict.fromkeys(noises))}
        costs = letter_costs(list(kinds), self._window.qubits, self._highest_cost(np.int64))
        self.set_costs(np.reshape(costs, (-1, 4))[[kinds[noise] for noise in noises]])

    def set_probabilities(self, probabilities: NDArray[np.float64]) -> None:
        """Decode by these probabilities of I, X, Y and Z from now on. There is a row for each qubit.

        Their ratios are kept to 12 digits, so that rounding errors do not part equally likely letters.
        """
        ratios = probabilities / probabilities.max(axis=1, keepdims=True)
        kinds, kind_of = np.unique(ratios, axis=0, return_inverse=True)
        rows = [[Fraction(f"{ratio:.12g}") for ratio in row] for row in kinds]
        costs = costs_of(rows, self._window.qubits, self._highest_cost(np.int64))
        self.set_costs(np.reshape(costs, (-1, 4))[kind_of.ravel()])

    def set_costs(self, costs: NDArray[np.int64]) -> None:
        """Decode by these costs from now on. A row has a qubit's costs of I, X, Y and Z; the rows repeat."""
        metric = next(dtype for dtype in _METRIC_TYPES if costs.max() <= self._highest_cost(dtype))
        self.costs = 4 * costs[:, _KERNEL_LETTERS].astype(metric).ravel()

    def _highest_cost(self, dtype: type[np.signedinteger[Any]]) -> int:
        """The highest cost of a letter at which such metrics cannot overflow. See kernels/viterbi.py."""
        return int(np.iinfo(dtype).max) // 4 // self._window.profile.span

    @property
    def bytes_needed(self) -> float:
        """The memory that the window's tables and one workspace take."""
        size = self._window.profile
        metrics = 2 * LANES * self.costs.itemsize * 2.0 ** min(size.state_bits, 900)
        return self._window.bytes_needed + metrics + 4 * size.decisions + 6 * LANES * self._window.qubits

    def decode(self, syndromes: Bytes, erasures: Bytes | None) -> tuple[Bytes, int | None]:
        """The corrections, and the first shot whose syndrome no error has, if there is one.

        `erasures` has the shape (shots, qubits), and is 1 for each qubit on which all letters cost the same.
        """
        from .kernels.viterbi import decode

        corrections = np.empty((len(syndromes), self._window.qubits), np.uint8)
        window, work = self._window, self._workspace()
        step = LANES * max(1, int(_BRANCHES_PER_CALL / self._window.profile.branches) // LANES)
        for first in range(0, len(syndromes), step):
            part = slice(first, first + step)
            erased = None if erasures is None else erasures[part]
            shot = decode(
                window.to_error, window.trellis, self.costs, syndromes[part], erased, work, corrections[part]
            )
            if shot >= 0:
                return corrections, first + shot
        return corrections, None

    def _workspace(self) -> ViterbiWorkspace:
        """A new workspace for every batch, so that threads can share a decoder."""
        return ViterbiWorkspace(
            bits=aligned((self._window.to_error.size, LANES), np.uint8),
            metrics=aligned((2, 1 << self._window.profile.state_bits, LANES), self.costs.dtype),
            branch_metrics=aligned((16, LANES), self.costs.dtype),
            taken=aligned((1, LANES), np.uint32),
            letters=aligned((self._window.qubits, LANES), np.uint8),
            decisions=np.empty(int(self._window.profile.decisions), np.uint32),
        )
