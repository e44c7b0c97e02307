"""A code on a window of frames: its trellis and its syndrome maps, which every decoder of it shares."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..algebra import packing
from ..code import Code
from . import parity_checks
from .aligned import aligned
from .kernels import LANES
from .parity_checks import Xors
from .trellis import WindowTrellis, build_trellis, codeword_generators, profile

Bytes = NDArray[np.uint8]


class WindowCode:
    """The tables of a code on one window. The constructor finds only their sizes.

    Each table is built when it is first needed. Errors have the shape (shots, qubits) and syndromes
    (shots, checks), and neither is checked here.
    """

    def __init__(self, code: Code, frames: int) -> None:
        self._n, self._frames, self.qubits = code.n, frames, code.n * frames
        self._rows = [packing.from_row(row) for row in code.rows]
        self._generators = codeword_generators(code)
        self.profile = profile(self._generators, code.n, frames)
        self.syndrome_length = parity_checks.syndrome_length(self._rows, 2 * code.n, frames)

    @property
    def bytes_needed(self) -> float:
        """A bound on the memory that the tables take."""
        window = 2 * self._n, self._frames
        checks = parity_checks.error_bytes(self._rows, *window)
        checks += parity_checks.syndrome_bytes(2 * self._rows + self._generators, *window)
        return 8 * self.profile.stored + checks

    def syndromes(self, errors: Bytes) -> Bytes:
        return products(self.to_syndrome, errors)

    def is_harmful(self, errors: Bytes) -> NDArray[np.bool_]:
        """For each error, whether it is no stabilizer. A stabilizer commutes with all rows and codewords."""
        harmful = np.asarray(errors.any(axis=1))
        suspects = np.flatnonzero(harmful)
        harmful[suspects] = products(self._to_all_products, errors[suspects]).any(axis=1)
        return harmful

    @cached_property
    def trellis(self) -> WindowTrellis:
        return build_trellis(self._generators, self._n, self._frames)

    @cached_property
    def to_error(self) -> Xors:
        return parity_checks.to_error(self._rows, 2 * self._n, self._frames)

    @cached_property
    def to_syndrome(self) -> Xors:
        return parity_checks.to_syndrome(self._rows, 2 * self._n, self._frames)

    @cached_property
    def _to_all_products(self) -> Xors:
        return parity_checks.to_syndrome(self._rows + self._generators, 2 * self._n, self._frames)


def products(xors: Xors, errors: Bytes) -> Bytes:
    """The symplectic products (shots, operators) of errors (shots, qubits) with the operators of `xors`."""
    from .kernels.syndromes import find_syndromes

    found = np.empty((len(errors), len(xors.places)), np.uint8)
    find_syndromes(xors, errors, aligned((xors.size, LANES), np.uint8), found)
    return found
