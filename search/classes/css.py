"""The canonical form of a CSS code: the one matrix that is stored for its equivalence class.

The class is that of `canonical_code` with `css`, and the matrix has the least degree in it. Millions of codes
can tie, and each needs its form. So a kernel finds the forms of codes on few qubits, and `canonical_code`
finds the others. Which of the two is used for a code depends on the code's class alone.
"""

from functools import cache
from itertools import permutations

import numpy as np

from ...core.algebra.minimal_basis import row_degree
from ...core.algebra.packing import pack, unpack
from ...core.code import Code, read_frames
from ...core.kernels import WORD_SYMBOLS
from ...core.kernels.words import Ints
from ..walk.dimensions import Profile
from .additive import canonical_code
from .kernels.css_form import canonical_texts, new_forms

# The kernel may try every order of the qubits.
MAX_COMPILED_N = 6


def class_texts(matrices: Ints, x: Profile, z: Profile) -> list[str]:
    """The text of the canonical form of each CSS matrix.

    Args:
        matrices: Additive matrices (count, n) of packed columns: a basic X half, and then a basic Z half.
        x: The row degrees of the X half.
        z: The row degrees of the Z half.
    """
    count, n = matrices.shape
    texts = [""] * count
    if n <= MAX_COMPILED_N:
        profile, matrices = np.array(x + z, np.int64), np.ascontiguousarray(matrices)
        lines = canonical_texts(matrices, profile, len(x), orders(n), new_forms(n))
        texts = lines.tobytes().decode().splitlines()
    return [
        text or str(canonical_code(_code(matrices[index].tolist(), x, z), css=True))
        for index, text in enumerate(texts)
    ]


def representative(code: Code) -> Code:
    """The canonical form of a CSS code, which is the same for all equivalent codes."""
    least, n = canonical_code(code, css=True), code.n
    if n > MAX_COMPILED_N or least.degree + len(least.rows) > WORD_SYMBOLS:
        return least
    zs, xs = ([row[side] for row in least.rows if any(row[side])] for side in (slice(n), slice(n, None)))
    columns, offset = [0] * n, 0
    for row in xs + zs:
        columns = [column | pack((entry, 0)) << offset for column, entry in zip(columns, row, strict=True)]
        offset += 2 * row_degree(row) + 2
    return read_frames(
        *class_texts(np.array([columns]), *(tuple(map(row_degree, half)) for half in (xs, zs)))
    )


@cache
def orders(n: int) -> Ints:
    """A table of the permutations of n qubits, one in each row.

    A row holds the permutation, then a mask of its descents, and then a mask of the descents of its inverse.
    """
    table = np.array(list(permutations(range(n))), np.int64)
    descents = ((np.diff(each) < 0) @ (1 << np.arange(n - 1)) for each in (table, np.argsort(table)))
    return np.column_stack([table, *descents])


def _code(columns: list[int], x: Profile, z: Profile) -> Code:
    """The CSS code of these packed columns, with X rows of the degrees x and Z rows of the degrees z."""
    rows, zeros = [], (0,) * len(columns)
    for index, degree in enumerate(x + z):
        # A symbol other than 0 stands for the letter of its half.
        row = tuple(max(unpack(column % 4 ** (degree + 1), 2)) for column in columns)
        rows.append(zeros + row if index < len(x) else row + zeros)
        columns = [column >> 2 * degree + 2 for column in columns]
    return Code(tuple(rows))
