"""Random matrices of a family. Draw i depends on the seed and on i alone, however draws are shared out."""

import numpy as np

from ...core.jit import device, kernel
from .algebra.minors import is_minimal, unpack
from .evaluate import evaluate
from .packed_gf4 import GOLDEN, Ints
from .workspace import Goal, HalfErrors, MatrixShape, Minors

TRIES = 64


@device
def _mix(value: int) -> int:
    """The output function of SplitMix64."""
    bits = np.uint64(value)
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits ^ bits >> np.uint64(31))  # type: ignore[return-value]


@kernel
def draw(
    seed: int,
    cursor: Ints,
    stop: int,
    shape: MatrixShape,
    goal: Goal,
    halves: HalfErrors,
    minors: Minors,
    scratch: Ints,
    found: Ints,
) -> int:
    """Evaluate the draws from cursor[0] up to `stop`, or until `found` is full. Returns the rows filled.

    A draw is the first of up to TRIES uniform matrices that is of least degree and has no zero check column.
    """
    columns = np.zeros(shape.n, np.int64)
    mask = (1 << 2 * (shape.degree + len(shape.profile))) - 1
    filled = 0
    while cursor[0] < stop and filled < len(found):
        stream = _mix(_mix(seed) + cursor[0] * GOLDEN)
        cursor[0] += 1
        for _ in range(TRIES):
            usable = True
            for j in range(shape.n):
                stream += GOLDEN
                columns[j] = _mix(stream) & mask
                usable &= shape.generator or columns[j] != 0
            unpack(columns, shape, minors.entries)
            if usable and is_minimal(shape, minors):
                filled += evaluate(columns, shape, goal, False, halves, minors, scratch, found[filled])
                break
    return filled
