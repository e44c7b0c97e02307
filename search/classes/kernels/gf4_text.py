"""The canonical check matrix of a GF(4)-linear code as text, from any matrix that the search finds."""

import numpy as np

from ....core.jit import device, kernel
from ....core.kernels.null_space import null_space
from ....core.kernels.packed_gf4 import reverse, twist, unpack_columns
from ....core.kernels.words import Bytes, Ints, signed
from ...walk.kernels.minors import gram_rank
from ...walk.kernels.workspace import MatrixShape, Minors
from .gf4_form import KeyMemory, least_key
from .text import write_frames

SYMBOLS = int.from_bytes(b"01wW", "little")


@kernel
def twisted(matrices: Ints, twists: int, shape: MatrixShape, minors: Minors) -> tuple[Ints, Ints]:
    """The entries and the largest Gram minor of each matrix and, if `twists` is 3, of its two twists too.

    The twists are the images under D → wD and D → WD.

    `matrices` is (count, n) packed columns. The results are (twists·count, rows, n) and (twists·count).
    """
    rows = len(shape.profile)
    entries = np.empty((twists * len(matrices), rows, shape.n), np.int64)
    grams = np.empty(len(entries), np.int64)
    for index in range(len(entries)):
        if index % twists == 0:
            unpack_columns(matrices[index // twists], shape.n, shape.profile, minors.entries)
        grams[index] = gram_rank(shape, minors)[1]
        for row in range(rows):
            for j in range(shape.n):
                entries[index, row, j] = minors.entries[row, j]
                minors.entries[row, j] = twist(minors.entries[row, j])
    return entries, grams


@kernel
def canonical_texts(entries: Ints, shape: MatrixShape, minors: Minors, memory: KeyMemory) -> Bytes:
    """The canonical check matrices of the matrices (count, rows, n), as text with one line for each."""
    n, rows = shape.n, len(shape.profile)
    checks = np.empty((n - len(memory.dual), n), np.int64)
    text, end = np.empty(len(entries) * (shape.degree + len(checks)) * (n + 2), np.uint8), signed(0)
    for index in range(len(entries)):
        for row in range(rows):
            for j in range(n):
                minors.entries[row, j] = entries[index, row, j]
        least_key(shape, minors, memory)
        write_checks(shape, memory, checks)
        end = write_frames(checks, SYMBOLS, text, end)
    return text[:end]


@device
def write_checks(shape: MatrixShape, memory: KeyMemory, checks: Ints) -> None:
    """Write the minimal basic check matrix (n − k, n), in Popov form, of the key in `memory`."""
    if len(checks) == 1:
        # A single row is its own key, and is minimal basic as it stands.
        for j in range(shape.n):
            checks[0, j] = memory.key[j]
    else:
        _annihilator(memory.key, shape, memory.dual)
        null_space(memory.dual, memory.echelon, checks)


@device
def _annihilator(key: Ints, shape: MatrixShape, dual: Ints) -> None:
    """Write into `dual` a matrix whose null space is spanned by the check rows of the key's code.

    It is [Pᵀ | p·I] for the key of a check matrix, and [p·I | P] reversed in time for that of a generator
    matrix.
    """
    rows = len(shape.profile)
    for i in range(len(dual)):
        for j in range(shape.n):
            if shape.generator:
                value = key[0] * (i == j) if j < rows else key[1 + (j - rows) * rows + i]
                dual[i, j] = reverse(value, shape.degree)
            else:
                dual[i, j] = key[1 + i * rows + j] if j < rows else key[0] * (j - rows == i)
