"""The canonical form of any GF(4) code, such as one that an exploration finds."""

import numpy as np

from ....core.algebra import gf4
from ....core.algebra.minimal_basis import row_degree
from ....core.algebra.packing import pack, unpack
from ....core.code import Code, read_frames
from ...classes.delays import least_degree_forms
from ...classes.kernels.gf4_text import twisted
from ...walk.kernels.workspace import new_minors
from .kind import LINEAR


def twisted_representatives(code: Code, by_generators: bool) -> list[Code]:
    """The canonical check matrices of a code and of its two twists, D → wD and D → WD, without repeats.

    Classes are named from the matrices that the walk takes: generator matrices if `by_generators`, and
    minimal basic, with the columns so delayed that the degree is least.
    """
    assert code.gf4_rows is not None
    width = 2 * code.n
    rows = (gf4.dual if by_generators else gf4.minimal_basic)(code.gf4_rows)
    binary = [pack(multiple) for row in rows for multiple in (row, gf4.times_w(row))]
    least = gf4.minimal_basic([unpack(row, width) for row in least_degree_forms(binary, width)[0]])
    rows = tuple(sorted(least, key=row_degree, reverse=True))
    profile = tuple(map(row_degree, rows))
    columns = [0] * code.n
    for row, degree in zip(reversed(rows), reversed(profile), strict=True):
        columns = [
            column << 2 * degree + 2 | pack(row[2 * j : 2 * j + 2]) for j, column in enumerate(columns)
        ]
    shape, minors = LINEAR.shape_of(code.n, profile, by_generators), new_minors(code.n, len(rows))
    entries, _ = twisted(np.array([columns], np.int64), 3, shape, minors)
    return [read_frames(text) for text in dict.fromkeys(LINEAR.names(entries, shape, minors))]
