"""The order in which the pruning rules apply to a prefix of columns over GF(4)."""

from .....core.jit import device, inlined
from .....core.kernels.words import signed
from ....walk.kernels.codeword_rules import inherit, keep_by_codewords, keep_by_inputs
from ....walk.kernels.prefixes import ANY_DETERMINANT, Prefixes
from ....walk.kernels.rules import GRAM_RANK, INPUTS, SIEVE
from ....walk.kernels.workspace import Goal, MatrixShape, WalkMemory
from .gram_value import GramValues, expand_determinant, next_with_determinant

ZERO = signed(0)


@inlined
def narrow(
    m: int,
    rules: int,
    shape: MatrixShape,
    goal: Goal,
    values: GramValues,
    prefixes: Prefixes,
    memory: WalkMemory,
) -> int:
    """List the columns that may follow the prefix of m columns, and return how many. Cheap rules go first."""
    rows, missing, threshold = len(shape.profile), shape.n - m, goal.free
    required = required_determinant(rows, missing, goal) if rules & GRAM_RANK else ANY_DETERMINANT
    rank = rows
    if required != ANY_DETERMINANT or goal.degenerate:
        rank = expand_determinant(prefixes.picked, m, values, prefixes.grams, prefixes.cofactors[m])
    if rules & GRAM_RANK and rank - missing > goal.rank:
        return 0
    size = inherit(m, threshold, prefixes)
    prefixes.required[m] = required
    if rules & INPUTS:
        size = keep_by_inputs(m, size, missing, rows - goal.rank, goal, prefixes)
    # So few columns give a required determinant that the rules below would cost more than they save.
    if shape.generator or required != ANY_DETERMINANT:
        return size
    # Two equal new columns make a codeword of weight 2, which is logical if the prefix has full rank.
    distinct = missing if threshold.distance > 2 and rank == rows else 1
    spared = spare_singular(m, size, values, prefixes) if goal.degenerate and rules & SIEVE else 0
    return keep_by_codewords(m, size, spared, distinct, rules, shape, goal, prefixes, memory)


@inlined
def next_candidate(m: int, values: GramValues, prefixes: Prefixes) -> int:
    """The place of the next candidate that gives the required Gram determinant as the very next column.

    The candidates that are skipped stay in the list, because they may still come later in the matrix.
    """
    if prefixes.required[m] == ANY_DETERMINANT:
        return int(prefixes.places[m])
    candidates, cofactors = prefixes.candidates[m, : prefixes.sizes[m]], prefixes.cofactors[m]
    return next_with_determinant(candidates, prefixes.places[m], prefixes.required[m], cofactors, values)


@device
def required_determinant(rows: int, missing: int, goal: Goal) -> int:
    """The value that the Gram determinant must have once the next column is added, or ANY_DETERMINANT.

    Each further column lowers the rank by at most 1. A Hermitian determinant that is a monomial is 1.
    """
    if goal.rank + missing - 1 < rows:
        return 0
    return 1 if goal.finite_depth and missing == 1 else ANY_DETERMINANT


@device
def spare_singular(m: int, size: int, values: GramValues, prefixes: Prefixes) -> int:
    """List in `prefixes.spared` the candidates that may give the prefix a stabilizer, and return how many.

    A stabilizer is u·H with u·H·H† = 0, so there is none where the Gram matrix is non-singular.
    """
    candidates, cofactors, spared = prefixes.candidates[m, :size], prefixes.cofactors[m], 0
    place = next_with_determinant(candidates, ZERO, ZERO, cofactors, values)
    while place < size:
        prefixes.spared[spared] = prefixes.table.packed[candidates[place]]
        spared, place = spared + 1, next_with_determinant(candidates, place + 1, ZERO, cofactors, values)
    return spared
