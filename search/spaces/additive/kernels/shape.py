"""The steps of the walk that are particular to additive codes."""

from .....core.jit import device, inlined
from .....core.kernels import WORD_BITS
from .....core.kernels.null_space import null_space
from .....core.kernels.packed_gf4 import pauli_syndromes
from ....walk.kernels.check_distance import forget_columns
from ....walk.kernels.codeword_rules import inherit, keep_by_codewords, keep_by_inputs
from ....walk.kernels.evaluate import evaluate, lightest_of_checks
from ....walk.kernels.pauli_rows import PauliShape
from ....walk.kernels.prefixes import ANY_DETERMINANT, Prefixes
from ....walk.kernels.rules import GRAM_RANK, INPUTS
from ....walk.kernels.workspace import SYNDROME_SYMBOLS, UNKNOWN, Goal, MatrixShape, Numbers, WalkMemory
from .omega import Omegas, keep_by_omega, may_reach_rank


@inlined
def _narrow(
    m: int, rules: int, shape: MatrixShape, goal: Goal, omegas: Omegas, prefixes: Prefixes, memory: WalkMemory
) -> int:
    """List the columns that may follow the prefix of m columns, and return how many. Cheap rules go first."""
    rows, missing = len(shape.profile), shape.n - m
    # Nearly every Ω has full rank, so a goal of no more than that is left to `evaluate`.
    by_omega = rules & GRAM_RANK != 0 and (goal.rank < rows or goal.finite_depth)
    if by_omega and not may_reach_rank(m, shape, goal, omegas, prefixes, memory.minors):
        return 0
    size, prefixes.required[m] = inherit(m, goal.free, prefixes), ANY_DETERMINANT
    if by_omega and missing == 1:
        size = keep_by_omega(size, shape, goal, omegas, prefixes, memory.minors)
    if rules & INPUTS:
        size = keep_by_inputs(m, size, missing, rows - goal.rank, goal, prefixes)
    if shape.generator:
        return size
    # Two equal columns make a codeword of weight 2, and the sieve finds codewords without testing them. So
    # both serve only where no codeword is harmless. Otherwise the sieve must spare every candidate.
    distinct = missing if goal.free.distance > 2 and not goal.degenerate else 1
    spared = size if goal.degenerate else 0
    return keep_by_codewords(m, size, spared, distinct, rules, shape, goal, prefixes, memory)


@device
def _lightest_of_generator(shape: MatrixShape, goal: Goal, memory: WalkMemory) -> Numbers:
    """The free distance and the distance, each with its count, of the generator matrix in `minors.entries`.

    They are found from the check matrix, which is the null space of the generator matrix's binary columns.
    """
    rows = shape.width - len(shape.profile)
    if shape.degree + rows > SYNDROME_SYMBOLS or rows * (shape.degree + 1) > WORD_BITS:
        return UNKNOWN, 0, UNKNOWN, 0
    minors = memory.minors
    binary, checks = minors.basis[: len(shape.profile)], minors.checks[:rows]
    for row in range(len(binary)):
        for j in range(shape.n):
            binary[row, 2 * j], binary[row, 2 * j + 1] = pauli_syndromes(minors.entries[row, j])
    null_space(binary, minors.echelon, checks)
    for row in range(rows):
        for j in range(shape.n):
            checks[row, j] = checks[row, 2 * j] | checks[row, 2 * j + 1] << 1
    forget_columns(minors)
    return lightest_of_checks(rows, shape, goal, memory)


class AdditiveShape(PauliShape):
    """The shape of the matrices in an additive search, with its pruning rules and its test of a matrix."""

    settles_gram = True
    lightest_of_generator = staticmethod(_lightest_of_generator)
    narrow = staticmethod(_narrow)
    evaluate = staticmethod(evaluate)
