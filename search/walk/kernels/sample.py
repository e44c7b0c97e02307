"""Random matrices of a family. Draw i depends on the seed and on i alone, however draws are shared out."""

import numpy as np

from ....core.jit import kernel
from ....core.kernels.packed_gf4 import unpack_columns
from ....core.kernels.words import GOLDEN, Ints, mix
from .evaluate import evaluate
from .workspace import Goal, MatrixShape, WalkMemory

TRIES = 64


@kernel
def draw(
    seed: int,
    cursor: Ints,
    stop: int,
    shape: MatrixShape,
    goal: Goal,
    memory: WalkMemory,
    found: Ints,
    alarm: Ints,
) -> int:
    """Test random matrices, from draw cursor[0] until `stop` or a full `found`; return the rows filled.

    A draw is the first of up to TRIES uniform matrices that is of least degree and has no zero check column.
    Once alarm[0] is set, the draw at hand is the last.
    """
    columns = np.zeros(shape.n, np.int64)
    mask = (1 << 2 * (shape.degree + len(shape.profile))) - 1
    filled = 0
    while cursor[0] < stop and filled < len(found):
        stream = mix(mix(seed) + cursor[0] * GOLDEN)
        cursor[0] += 1
        for _ in range(TRIES):
            usable = True
            for j in range(shape.n):
                stream += GOLDEN
                columns[j] = mix(stream) & mask
                usable &= shape.generator or columns[j] != 0
            unpack_columns(columns, shape.n, shape.profile, memory.minors.entries)
            if usable and shape.is_minimal(shape, memory.minors):
                filled += evaluate(columns, shape, goal, False, memory, found[filled])
                break
        if alarm[0]:
            break
    return filled
