"""The steps of the walk that are particular to GF(4)-linear codes."""

from .....core.jit import device, inlined
from .....core.kernels.null_space import null_space
from .....core.kernels.packed_gf4 import least_multiple, linear_syndromes
from .....core.kernels.words import unchanged
from ....walk.kernels.evaluate import evaluate, lightest_of_checks
from ....walk.kernels.workspace import SYNDROME_SYMBOLS, UNKNOWN, Goal, MatrixShape, Numbers, WalkMemory
from .generator_distance import lightest_output
from .minimal import is_minimal
from .prune import narrow, next_candidate
from .short_codewords import fails_on_short_codewords
from .stabilizers import adopt_basis, is_stabilizer


@inlined
def _may_weigh(weight: int) -> bool:
    """Whether a stabilizer of a GF(4)-linear code can have this weight: it must be even.

    A stabilizer is orthogonal to itself, and the Hermitian square of a vector is its weight modulo 2.
    """
    return weight & 1 == 0


@device
def _lightest_of_generator(shape: MatrixShape, goal: Goal, memory: WalkMemory) -> Numbers:
    """The free distance and the distance, each with its count, of the generator matrix in `minors.entries`.

    Viterbi's algorithm is the quickest way, but it keeps no codeword that could be tested for being a
    stabilizer. So for a degenerate goal the check matrix is computed and searched instead.
    """
    if not goal.degenerate:
        distance, count = lightest_output(memory.minors.entries, shape, goal.free, memory.scratch)
        return distance, count, distance, count
    rows = shape.n - len(shape.profile)
    if shape.degree + rows > SYNDROME_SYMBOLS:
        return UNKNOWN, 0, UNKNOWN, 0
    null_space(memory.minors.entries, memory.minors.echelon, memory.minors.checks[:rows])
    adopt_basis(shape.degree, memory.minors)
    return lightest_of_checks(rows, shape, goal, memory)


class LinearShape(MatrixShape):
    """The shape of the matrices in a GF(4)-linear search, with the steps of the walk through them."""

    scalars = 3
    letters = 3
    has_single_codewords = False
    least_form = staticmethod(least_multiple)
    syndromes = staticmethod(linear_syndromes)
    gram_part = staticmethod(unchanged)
    is_minimal = staticmethod(is_minimal)
    stabilizer_may_weigh = staticmethod(_may_weigh)
    is_stabilizer = staticmethod(is_stabilizer)
    lightest_of_generator = staticmethod(_lightest_of_generator)
    narrow = staticmethod(narrow)
    next_candidate = staticmethod(next_candidate)
    fails_quickly = staticmethod(fails_on_short_codewords)
    evaluate = staticmethod(evaluate)
