"""One code on one window of frames: its tables, the memory that they take, and the calls to the kernels."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algebra import packing
from ..code import Code
from . import parity_checks
from .costs import letter_costs
from .noise import Noise
from .parity_checks import Xors
from .trellis import Trellis, build_trellis, codeword_generators, profile

Bytes = NDArray[np.uint8]

# The same as LANES in kernels/lanes.py, which cannot be imported without numba.
LANES = 32
_METRIC_TYPES = (np.int8, np.int16, np.int32, np.int64)
_CACHE_LINE = 64
# I, Z, X and Y, which is the order of the kernels, by their numbers in Stim.
_KERNEL_LETTERS = [0, 3, 1, 2]
# A kernel cannot be interrupted, so one call gets about a tenth of a second's work.
_BRANCHES_PER_CALL = 2**32


class Workspace(NamedTuple):
    """The arrays that the Viterbi kernel writes. All but `decisions` have LANES as their last dimension.

    Attributes:
        bits: The errors that the search starts from.
        metrics: The path metrics of the states, before and after a section.
        branch_metrics: The 16 branch metrics of that section.
        taken: During traceback, the last branch taken.
        letters: The corrections, as traceback finds them.
        decisions: An integer for each section, bit of a branch's number and state, with a bit for each lane.
    """

    bits: Bytes
    metrics: NDArray[np.signedinteger[Any]]
    branch_metrics: NDArray[np.signedinteger[Any]]
    taken: NDArray[np.uint32]
    letters: Bytes
    decisions: NDArray[np.uint32]


class Window:
    """A code's decoding tables for one window. The constructor only finds their sizes.

    Each table is built when it is first needed. Errors have the shape (shots, qubits) and syndromes
    (shots, checks), and neither is checked here. `noises` has a noise for each qubit, and starts again after
    its last.
    """

    def __init__(self, code: Code, frames: int, noises: Sequence[Noise]) -> None:
        self._n, self._frames, self.qubits = code.n, frames, code.n * frames
        self._rows = [packing.from_row(row) for row in code.rows]
        self._generators = codeword_generators(code)
        self.profile = profile(self._generators, code.n, frames)
        self.syndrome_length = parity_checks.syndrome_length(self._rows, 2 * code.n, frames)
        kinds = {noise: kind for kind, noise in enumerate(dict.fromkeys(noises))}
        costs = letter_costs(list(kinds), self.qubits, self._highest_cost(np.int64))
        self.set_costs(np.reshape(costs, (-1, 4))[[kinds[noise] for noise in noises]])

    def set_costs(self, costs: NDArray[np.int64]) -> None:
        """Decode by these costs, a row for I, X, Y and Z on each qubit, which start again after the last."""
        metric = next(dtype for dtype in _METRIC_TYPES if costs.max() <= self._highest_cost(dtype))
        self.costs = 4 * costs[:, _KERNEL_LETTERS].astype(metric).ravel()

    def _highest_cost(self, dtype: type[np.signedinteger[Any]]) -> int:
        """The highest cost of a letter at which such metrics cannot overflow. See kernels/viterbi.py."""
        return int(np.iinfo(dtype).max) // 4 // self.profile.span

    @property
    def bytes_needed(self) -> float:
        size = self.profile
        metrics = 2 * LANES * self.costs.itemsize * 2.0 ** min(size.state_bits, 900)
        window = 2 * self._n, self._frames
        checks = parity_checks.error_bytes(self._rows, *window)
        checks += parity_checks.syndrome_bytes(2 * self._rows + self._generators, *window)
        return metrics + 4 * size.decisions + 8 * size.stored + checks + 6 * LANES * self.qubits

    def decode(self, syndromes: Bytes) -> tuple[Bytes, int | None]:
        """The corrections, and the first shot whose syndrome no error has, if there is one."""
        from .kernels.viterbi import decode

        corrections = np.empty((len(syndromes), self.qubits), np.uint8)
        work = self._workspace()
        step = LANES * max(1, int(_BRANCHES_PER_CALL / self.profile.branches) // LANES)
        for first in range(0, len(syndromes), step):
            part = slice(first, first + step)
            shot = decode(self._to_error, self._trellis, self.costs, syndromes[part], work, corrections[part])
            if shot >= 0:
                return corrections, first + shot
        return corrections, None

    def syndromes(self, errors: Bytes) -> Bytes:
        return products(self.to_syndrome, errors)

    def is_harmful(self, errors: Bytes) -> NDArray[np.bool_]:
        """Whether each error is more than a stabilizer, which commutes with all rows and all codewords."""
        harmful = np.asarray(errors.any(axis=1))
        suspects = np.flatnonzero(harmful)
        harmful[suspects] = products(self._to_all_products, errors[suspects]).any(axis=1)
        return harmful

    @cached_property
    def _trellis(self) -> Trellis:
        return build_trellis(self._generators, self._n, self._frames)

    @cached_property
    def _to_error(self) -> Xors:
        return parity_checks.to_error(self._rows, 2 * self._n, self._frames)

    @cached_property
    def to_syndrome(self) -> Xors:
        return parity_checks.to_syndrome(self._rows, 2 * self._n, self._frames)

    @cached_property
    def _to_all_products(self) -> Xors:
        return parity_checks.to_syndrome(self._rows + self._generators, 2 * self._n, self._frames)

    def _workspace(self) -> Workspace:
        """A new workspace for every batch, so that threads can share a decoder."""
        return Workspace(
            bits=_aligned(self._to_error.size, np.uint8),
            metrics=_aligned(2 << self.profile.state_bits, self.costs.dtype).reshape(2, -1, LANES),
            branch_metrics=_aligned(16, self.costs.dtype),
            taken=_aligned(1, np.uint32),
            letters=_aligned(self.qubits, np.uint8),
            decisions=np.empty(int(self.profile.decisions), np.uint32),
        )


def products(xors: Xors, errors: Bytes) -> Bytes:
    """The symplectic products (shots, operators) of errors (shots, qubits) with the operators of `xors`."""
    from .kernels.syndromes import find_syndromes

    found = np.empty((len(errors), len(xors.places)), np.uint8)
    find_syndromes(xors, errors, _aligned(xors.size, np.uint8), found)
    return found


def _aligned(rows: int, dtype: Any) -> NDArray[Any]:
    """An array of shape (rows, LANES) in which no vector straddles two cache lines."""
    size = rows * LANES * np.dtype(dtype).itemsize
    memory = np.empty(size + _CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % _CACHE_LINE
    return np.ndarray((rows, LANES), dtype, memory, start)
