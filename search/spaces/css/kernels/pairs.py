"""Making pairs from a list of X halves and a list of Z halves, and finding the exact distances of a pair."""

from .....core.jit import device, lean_kernel
from .....core.kernels.words import Ints
from ....walk.kernels.check_distance import EXACT, forget_columns, lightest
from ....walk.kernels.evaluate import COLUMNS, RANK
from ....walk.kernels.workspace import Goal, MatrixShape, WalkMemory
from .half import COUNTS, may_pair
from .products import Products, has_wanted_rank, starts_every_qubit, take_first, term


@lean_kernel
def pair_by_orders(
    firsts: Ints,
    seconds: Ints,
    orders: Ints,
    cursor: Ints,
    undelayed: bool,
    x: MatrixShape,
    z: MatrixShape,
    bounds: Goal,
    goal: Goal,
    products: Products,
    pairs: Ints,
) -> int:
    """Pair each X half with each Z half in every order of its columns, and keep those with the wanted rank.

    `bounds` is the goal that the halves' counts are held to. `cursor` is the place in both lists. It is moved
    on until `pairs` may lack room, and the number of pairs is returned.

    A row of `orders` (n!, n + 2) is a permutation, then a bit for each of its descents, then the same for its
    inverse. An order with a descent between two equal columns is skipped: exchanging them gives the same pair
    from an earlier order.
    """
    n, filled = x.n, 0
    while cursor[0] < len(firsts):
        first = firsts[cursor[0]]
        take_first(first, x, products)
        for index in range(cursor[1], len(seconds)):
            second = seconds[index]
            if not may_pair(first, second, bounds):
                continue
            if filled + len(orders) > len(pairs):
                cursor[1] = index
                return filled
            for j in range(n):
                for i in range(n):
                    for row in range(len(z.profile)):
                        products.terms[j, i, row] = term(products.frames[j], second[COUNTS + i], row, x, z)
            x_repeats, z_repeats = _repeats(first), _repeats(second)
            for order in orders:
                if order[n] & x_repeats or order[n + 1] & z_repeats:
                    continue
                for row in range(len(z.profile)):
                    column = 0
                    for j in range(n):
                        column ^= products.terms[j, order[j], row]
                    products.columns[row] = column
                if has_wanted_rank(goal, products):
                    for j in range(COUNTS + n):
                        pairs[filled, 0, j] = first[j]
                        pairs[filled, 1, j] = second[j if j < COUNTS else COUNTS + order[j - COUNTS]]
                    filled += starts_every_qubit(pairs[filled], undelayed, x, z)
        cursor[0], cursor[1] = cursor[0] + 1, 0
    return filled


@device
def _repeats(half: Ints) -> int:
    """A mask with bit j set if the half's column j equals its column j + 1."""
    repeats = 0
    for j in range(len(half) - COUNTS - 1):
        repeats |= (half[COUNTS + j] == half[COUNTS + j + 1]) << j
    return repeats


@lean_kernel
def measure(
    pairs: Ints, shift: int, shape: MatrixShape, goal: Goal, memory: WalkMemory, found: Ints
) -> tuple[int, int]:
    """Find the exact distances and counts of pairs, each taken as one additive matrix, until `found` is full.

    Each pair that meets the goal fills a row as in `evaluate`, with its Z half moved up by `shift` bits.
    Returns the numbers of pairs used and of rows filled.
    """
    used = filled = 0
    while used < len(pairs) and filled < len(found):
        row = found[filled]
        columns = row[COLUMNS : COLUMNS + shape.n]
        for j in range(shape.n):
            columns[j] = pairs[used, 0, COUNTS + j] | pairs[used, 1, COUNTS + j] << shift
        forget_columns(memory.minors)
        row[0], row[1], row[2], row[3] = lightest(columns, shape.n, shape.profile, shape, goal, EXACT, memory)
        row[RANK] = goal.rank
        used, filled = used + 1, filled + (row[0] > 0)
    return used, filled
