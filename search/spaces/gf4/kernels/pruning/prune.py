"""Which pruning rules apply to a prefix of m columns, and in what order.

Every rule is exact: it drops a column only if no matrix with both it and the prefix can meet the goal. The
rules are in `gram_rules`, `codeword_rules` and `short_codewords`, each with the reason that it is exact.

To add one, call it in `narrow`, and give it a flag below and a field in `range_search.PruningRules`.
The tests and the benchmark then switch it off by themselves.
"""

from ......core.jit import device, inlined
from ..column_tables import Columns
from ..prefixes import ANY_DETERMINANT, Prefixes
from ..workspace import ANY_RANK, UNLIMITED, Goal, HalfErrors, MatrixShape, Minors
from .codeword_rules import (
    inherit,
    keep_by_count,
    keep_by_inputs,
    keep_by_sieve,
    keep_by_test,
    spare_singular,
)
from .gram_rules import required_determinant
from .gram_value import GramValues, expand_determinant

PREFIX, COUNT, SIEVE, LOOKUP, GRAM_RANK, INPUTS, SHORT_CODEWORDS = 1, 2, 4, 8, 16, 32, 64

# Below this distance, meeting in the middle is as quick as weighing the short codewords.
LONG_DISTANCE = 7


@device
def applicable(rules: int, shape: MatrixShape, goal: Goal) -> int:
    """The flags of those rules that can drop anything under this goal."""
    if goal.rank != 0 and not (goal.finite_depth and goal.rank == len(shape.profile) == 1):
        rules &= ~LOOKUP
    if goal.rank == ANY_RANK:
        rules &= ~GRAM_RANK
    if shape.generator:
        rules &= LOOKUP | GRAM_RANK | INPUTS
    if goal.free.distance < LONG_DISTANCE:
        rules &= ~SHORT_CODEWORDS
    if goal.free.distance <= 2 and goal.free.max_count == UNLIMITED:
        rules &= LOOKUP | GRAM_RANK
    return rules


@inlined
def narrow(
    m: int,
    rules: int,
    shape: MatrixShape,
    goal: Goal,
    table: Columns,
    values: GramValues,
    prefixes: Prefixes,
    halves: HalfErrors,
    minors: Minors,
) -> int:
    """List the candidates of the prefix that was just extended to m columns, the cheapest rules first."""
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
        size = keep_by_inputs(m, size, missing, rows - goal.rank, goal, table, prefixes)
    # So few columns give a required determinant that the rules below would cost more than they save.
    if shape.generator or required != ANY_DETERMINANT:
        return size
    # Two equal new columns make a codeword of weight 2, which is logical if the prefix has full rank.
    distinct = missing if threshold.distance > 2 and rank == rows else 1
    if rules & COUNT:
        size = keep_by_count(m, size, missing, distinct, threshold, prefixes)
    if size and rules & SIEVE:
        spared = spare_singular(m, size, table.packed, values, prefixes) if goal.degenerate else 0
        if spared < size:
            size = keep_by_sieve(m, size, spared, shape, threshold, table.packed, prefixes, halves)
            if rules & COUNT:
                size = keep_by_count(m, size, missing, distinct, threshold, prefixes)
    # The last column is tested in full anyway, and a look-up of it costs less than a test of the one before.
    if size and rules & PREFIX and missing > (2 if rules & LOOKUP else 1):
        size = keep_by_test(m, size, shape, goal, table.packed, prefixes, halves, minors)
        if rules & COUNT:
            size = keep_by_count(m, size, missing, distinct, threshold, prefixes)
    return size
