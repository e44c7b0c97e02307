"""The steps of the shared walk that are particular to additive codes.

A symbol of a column is a Pauli letter, and the single-qubit Cliffords are scaling and conjugation. A syndrome
is binary. It is packed like a column, in the low bit of each symbol.
"""

from .....core.jit import device, inlined
from .....core.kernels.null_space import null_space
from .....core.kernels.packed_gf4 import ONES, conjugate, least_multiple
from .....core.kernels.words import Ints
from ....walk.kernels.check_distance import forget_columns
from ....walk.kernels.codeword_rules import inherit, keep_by_codewords, keep_by_inputs
from ....walk.kernels.column_tables import Columns
from ....walk.kernels.evaluate import evaluate, lightest_of_checks
from ....walk.kernels.prefixes import ANY_DETERMINANT, Prefixes
from ....walk.kernels.rules import GRAM_RANK, INPUTS
from ....walk.kernels.workspace import (
    SYNDROME_SYMBOLS,
    UNKNOWN,
    Goal,
    HalfErrors,
    MatrixShape,
    Minors,
    Numbers,
)
from .omega import Omegas, keep_by_omega, may_reach_rank
from .row_space import COLUMN_BITS, is_minimal, is_stabilizer


@inlined
def _least_form(column: int) -> int:
    return min(least_multiple(column), least_multiple(conjugate(column)))


@inlined
def _syndromes(column: int) -> tuple[int, int]:
    """The symbol 1 fails to commute with the symbols w and W, and w with 1 and W."""
    return column >> 1 & ONES, column & ONES


@inlined
def _trace(product: int) -> int:
    """The symplectic product is the trace of the Hermitian one."""
    return product >> 1 & ONES


@inlined
def _any_weight(weight: int) -> bool:
    """Unlike that of a GF(4)-linear code, a stabilizer can have odd weight."""
    return True


@inlined
def _next_candidate(m: int, omegas: Omegas, prefixes: Prefixes) -> int:
    return int(prefixes.places[m])


@inlined
def _never_quickly(columns: Ints, shape: MatrixShape, goal: Goal, scratch: Ints) -> bool:
    return False


@inlined
def _narrow(
    m: int,
    rules: int,
    shape: MatrixShape,
    goal: Goal,
    table: Columns,
    omegas: Omegas,
    prefixes: Prefixes,
    halves: HalfErrors,
    minors: Minors,
) -> int:
    """List the candidates of the prefix that was just extended to m columns, the cheapest rules first."""
    rows, missing = len(shape.profile), shape.n - m
    # Nearly every Ω has full rank, so a goal of no more than that is left to `evaluate`.
    by_omega = rules & GRAM_RANK != 0 and (goal.rank < rows or goal.finite_depth)
    if by_omega and not may_reach_rank(m, shape, goal, omegas, prefixes, minors):
        return 0
    size, prefixes.required[m] = inherit(m, goal.free, prefixes), ANY_DETERMINANT
    if by_omega and missing == 1:
        size = keep_by_omega(size, shape, goal, table.packed, omegas, prefixes, minors)
    if rules & INPUTS:
        size = keep_by_inputs(m, size, missing, rows - goal.rank, goal, table, prefixes)
    if shape.generator:
        return size
    # Two equal columns make a codeword of weight 2, and the sieve finds codewords without testing them. So
    # both serve only where no codeword is harmless. Otherwise the sieve must spare every candidate.
    distinct = missing if goal.free.distance > 2 and not goal.degenerate else 1
    spared = size if goal.degenerate else 0
    return keep_by_codewords(m, size, spared, distinct, rules, shape, goal, table, prefixes, halves, minors)


@device
def _lightest_of_generator(
    shape: MatrixShape, goal: Goal, halves: HalfErrors, minors: Minors, scratch: Ints
) -> Numbers:
    """By way of the check matrix, which is the null space of the generator matrix's binary columns."""
    rows = shape.width - len(shape.profile)
    if shape.degree + rows > SYNDROME_SYMBOLS or rows * (shape.degree + 1) > COLUMN_BITS:
        return UNKNOWN, 0, UNKNOWN, 0
    binary, checks = minors.basis[: len(shape.profile)], minors.checks[:rows]
    for row in range(len(binary)):
        for j in range(shape.n):
            binary[row, 2 * j], binary[row, 2 * j + 1] = _syndromes(minors.entries[row, j])
    null_space(binary, minors.echelon, checks)
    for row in range(rows):
        for j in range(shape.n):
            checks[row, j] = checks[row, 2 * j] | checks[row, 2 * j + 1] << 1
    forget_columns(minors)
    return lightest_of_checks(rows, shape, goal, halves, minors)


class AdditiveShape(MatrixShape):
    scalars = 1
    letters = 3
    has_single_codewords = True
    settles_gram = True
    least_form = staticmethod(_least_form)
    syndromes = staticmethod(_syndromes)
    gram_part = staticmethod(_trace)
    is_minimal = staticmethod(is_minimal)
    stabilizer_may_weigh = staticmethod(_any_weight)
    is_stabilizer = staticmethod(is_stabilizer)
    lightest_of_generator = staticmethod(_lightest_of_generator)
    narrow = staticmethod(_narrow)
    next_candidate = staticmethod(_next_candidate)
    fails_quickly = staticmethod(_never_quickly)
    evaluate = staticmethod(evaluate)
