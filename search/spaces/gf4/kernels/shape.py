"""The steps of the shared walk that are particular to GF(4)-linear codes."""

from .....core.jit import device, inlined
from .....core.kernels.null_space import null_space
from .....core.kernels.packed_gf4 import least_multiple, times_w
from .....core.kernels.words import Ints
from ....walk.kernels.evaluate import evaluate, lightest_of_checks
from ....walk.kernels.workspace import (
    SYNDROME_SYMBOLS,
    UNKNOWN,
    Goal,
    HalfErrors,
    MatrixShape,
    Minors,
    Numbers,
)
from .generator_distance import lightest_output
from .minimal import is_minimal
from .prune import narrow, next_candidate
from .short_codewords import fails_on_short_codewords
from .stabilizers import adopt_basis, is_stabilizer


@inlined
def _syndromes(column: int) -> tuple[int, int]:
    return column, times_w(column)


@inlined
def _unchanged(product: int) -> int:
    return product


@inlined
def _may_weigh(weight: int) -> bool:
    """A stabilizer is orthogonal to itself, and the Hermitian square of a vector is its weight modulo 2."""
    return weight & 1 == 0


@device
def _lightest_of_generator(
    shape: MatrixShape, goal: Goal, halves: HalfErrors, minors: Minors, scratch: Ints
) -> Numbers:
    """Viterbi's algorithm is the quicker, but keeps no codeword to test for being a stabilizer."""
    if not goal.degenerate:
        distance, count = lightest_output(minors.entries, shape, goal.free, scratch)
        return distance, count, distance, count
    rows = shape.n - len(shape.profile)
    if shape.degree + rows > SYNDROME_SYMBOLS:
        return UNKNOWN, 0, UNKNOWN, 0
    null_space(minors.entries, minors.echelon, minors.checks[:rows])
    adopt_basis(shape.degree, minors)
    return lightest_of_checks(rows, shape, goal, halves, minors)


class LinearShape(MatrixShape):
    scalars = 3
    letters = 3
    has_single_codewords = False
    settles_gram = False
    least_form = staticmethod(least_multiple)
    syndromes = staticmethod(_syndromes)
    gram_part = staticmethod(_unchanged)
    is_minimal = staticmethod(is_minimal)
    stabilizer_may_weigh = staticmethod(_may_weigh)
    is_stabilizer = staticmethod(is_stabilizer)
    lightest_of_generator = staticmethod(_lightest_of_generator)
    narrow = staticmethod(narrow)
    next_candidate = staticmethod(next_candidate)
    fails_quickly = staticmethod(fails_on_short_codewords)
    evaluate = staticmethod(evaluate)
