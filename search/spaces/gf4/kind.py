"""The Python side of what the walk needs to know about GF(4)-linear codes."""

from functools import lru_cache
from itertools import combinations, permutations

import numpy as np

from ....core.kernels.words import Ints
from ....core.rational import Rational
from ....core.reduction.least_expansion import expansion_for
from ...classes.kernels.gf4_form import new_key_memory
from ...classes.kernels.gf4_text import canonical_texts, twisted
from ...walk.dimensions import Profile
from ...walk.kernels.column_tables import CONJUGATE, REVERSE, TWIST
from ...walk.kernels.workspace import MatrixShape, Minors, new_minors
from ...walk.kind import MatrixKind
from .kernels.gram_value import GramValues, gram_values
from .kernels.shape import LinearShape


class _Linear(MatrixKind):
    """Matrices over GF(4), as a kind of matrix for the walk."""

    field = 4
    # A free distance of 1 means a zero check column, which the space does not allow.
    floor = 2
    automorphisms = CONJUGATE, REVERSE, TWIST
    automorphism_count = 12

    def shape_of(self, n: int, profile: Profile, generator: bool) -> MatrixShape:
        rows = len(profile)
        subsets, orders = list(combinations(range(n), rows)), list(permutations(range(rows)))
        arrays = (np.array(values, np.int64) for values in (profile, subsets, orders))
        return LinearShape(n, n, sum(profile), generator, *arrays)

    def gram_tables(self, packed: Ints, shape: MatrixShape) -> GramValues:
        return gram_values(packed, tuple(shape.profile.tolist()))

    def expansions(
        self, matrices: Ints, rank: int, skipped: bool, shape: MatrixShape, minors: Minors
    ) -> tuple[Ints, list[int]]:
        """The entries of the matrices and of their skipped twists, and the least expansion factor of each.

        A twist, D → wD, keeps the distances but can change the least expansion. So the twists are added back
        here.
        """
        entries, grams = twisted(matrices, 3 if skipped and shape.degree else 1, shape, minors)
        return entries, [_least_expansion(gram, rank) for gram in grams.tolist()]

    def names(self, codes: Ints, shape: MatrixShape, minors: Minors) -> list[str]:
        return canonical_texts(codes, shape, minors, new_key_memory(shape)).tobytes().decode().splitlines()


LINEAR = _Linear()


def name_a_class() -> None:
    """Compute one tiny canonical form, so that the kernels for canonical forms get compiled."""
    shape, minors = LINEAR.shape_of(2, (0,), False), new_minors(2, 1)
    LINEAR.names(twisted(np.ones((1, 2), np.int64), 1, shape, minors)[0], shape, minors)


@lru_cache(maxsize=1 << 17)
def _least_expansion(gram: int, rank: int) -> int:
    """The least expansion factor of a code whose Gram matrix has this rank and the principal minor `gram`.

    The matching minor of Ω is the norm of `gram`. A generator matrix serves as well as a check matrix,
    because a code shares its obstruction with its dual.
    """
    digits = f"{gram:064b}"
    a, b = Rational.from_bits(int(digits[1::2], 2)), Rational.from_bits(int(digits[::2], 2))
    return expansion_for(a * a + a * b + b * b, 2 * rank)
