"""The flags of the pruning rules.

Every rule is exact: it drops a column only if no matrix with both it and the prefix can meet the goal. Each
has the reason beside its code. To add one, call it in a kind's `narrow`, and give it a flag here and a field
in `range_search.PruningRules`. The tests and the benchmark then switch it off by themselves.
"""

from ....core.jit import device
from .workspace import ANY_RANK, UNLIMITED, Goal, MatrixShape

PREFIX, COUNT, SIEVE, LOOKUP, GRAM_RANK, INPUTS, SHORT_CODEWORDS = 1, 2, 4, 8, 16, 32, 64

# Below this distance, meeting in the middle is as quick as weighing the short codewords.
LONG_DISTANCE = 7


@device
def applicable(rules: int, shape: MatrixShape, goal: Goal) -> int:
    """The flags in `rules`, without those of the rules that cannot prune anything under this goal."""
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
