"""Solving for the Z halves that suit an X half, and drawing random pairs.

Once the X half is fixed, M is linear in each Z generator. With no ebits M must be 0. With one generator of
each type and finite depth it must be a power of D. Either way the Z halves form affine spaces over GF(2).
"""

from numba.cpython.unsafe.numbers import trailing_zeros

from .....core.jit import device, lean_kernel
from .....core.kernels.packed_gf4 import ONES
from .....core.kernels.words import GOLDEN, Ints, mix, top_bit
from ....walk.kernels.sample import TRIES
from ....walk.kernels.workspace import Goal, MatrixShape, Minors
from .half import COUNTS, is_least
from .products import Products, has_wanted_rank, starts_every_qubit, take_first, term


@lean_kernel
def pair_by_solving(
    firsts: Ints,
    leaders: Ints,
    cursor: Ints,
    undelayed: bool,
    x: MatrixShape,
    z: MatrixShape,
    goal: Goal,
    products: Products,
    minors: Minors,
    pairs: Ints,
) -> int:
    """Pair each X half with each Z half that gives the wanted M, until `pairs` is full; return how many.

    A Z half comes once, in Popov form. A row of `leaders` gives the column of each generator's leading term.
    `cursor` holds the X half, the row of `leaders`, the value of M, and the place among the solutions.
    """
    n, filled = x.n, 0
    while cursor[0] < len(firsts):
        first, leading = firsts[cursor[0]], leaders[cursor[1]]
        take_first(first, x, products)
        free = _eliminate(leading, x, z, products)
        while cursor[2] < _targets(x, z, goal):
            if _solve(leading, goal.rank // 2 << cursor[2], z, products):
                # No search can come to the end of 2^62 solutions.
                for place in range(cursor[3], 1 << min(free, 62)):
                    if filled == len(pairs):
                        cursor[3] = place
                        return filled
                    pair, second = pairs[filled], pairs[filled, 1, COUNTS:]
                    for j in range(COUNTS + n):
                        pair[0, j], pair[1, j] = first[j], products.basis[-1, j - COUNTS] * (j >= COUNTS)
                    _add_solutions(place, products.basis, second)
                    filled += starts_every_qubit(pair, undelayed, x, z) and is_least(second, z, minors)
            cursor[2], cursor[3] = cursor[2] + 1, 0
        cursor[1], cursor[2] = (cursor[1] + 1) % len(leaders), 0
        cursor[0] += cursor[1] == 0
    return filled


@lean_kernel
def draw_pairs(
    seed: int,
    cursor: Ints,
    stop: int,
    solved: bool,
    x: MatrixShape,
    z: MatrixShape,
    goal: Goal,
    products: Products,
    x_minors: Minors,
    z_minors: Minors,
    pairs: Ints,
) -> int:
    """Draw random pairs, from draw cursor[0] until `stop` or until `pairs` is full; return how many are kept.

    A draw is the first of up to TRIES random pairs that has minimal basic halves and no idle qubit. It is
    kept if it has the wanted rank. Its X half is uniform, and its Z half is uniform among all matrices or, if
    `solved`, among the solutions. Draw i depends on the seed and on i alone.
    """
    n, filled, anywhere = x.n, 0, products.columns[:0]
    while cursor[0] < stop and filled < len(pairs):
        stream, pair = mix(mix(seed) + cursor[0] * GOLDEN), pairs[filled]
        first, second = pair[0, COUNTS:], pair[1, COUNTS:]
        cursor[0] += 1
        for _ in range(TRIES):
            for j in range(COUNTS + n):
                stream += GOLDEN
                pair[0, j] = mix(stream) & _symbols(x) * (j >= COUNTS)
                pair[1, j] = mix(stream) >> 1 & _symbols(z) * (j >= COUNTS)
            take_first(pair[0], x, products)
            if solved:
                free, stream = _eliminate(anywhere, x, z, products), stream + GOLDEN
                if not _solve(anywhere, goal.rank // 2 << mix(stream) % _targets(x, z, goal), z, products):
                    continue
                for j in range(n):
                    second[j] = products.basis[-1, j]
                for start in range(0, free, 32):
                    stream += GOLDEN
                    _add_solutions(
                        mix(stream) & (1 << min(free - start, 32)) - 1, products.basis[start:], second
                    )
            if (
                starts_every_qubit(pair, False, x, z)
                and is_least(first, x, x_minors)
                and is_least(second, z, z_minors)
            ):
                for row in range(len(z.profile)):
                    products.columns[row] = 0
                    for j in range(n):
                        products.columns[row] ^= term(products.frames[j], second[j], row, x, z)
                filled += has_wanted_rank(goal, products)
                break
    return filled


@device
def _symbols(shape: MatrixShape) -> int:
    """The mask of the bits that a half of this shape can have in a packed column."""
    return ONES & (1 << 2 * (shape.degree + len(shape.profile))) - 1


@device
def _targets(x: MatrixShape, z: MatrixShape, goal: Goal) -> int:
    """The number of values that M may take: 1 if M must be 0, and otherwise one for each power of D."""
    return x.degree + z.degree + 1 if goal.rank else 1


@device
def _eliminate(leading: Ints, x: MatrixShape, z: MatrixShape, products: Products) -> int:
    """Reduce the linear system for the Z half's bits, and return the dimension of its solutions with M = 0.

    The results are written to `products.echelon` and `products.basis`.

    Unless `leading` is empty, the bits that Popov form fixes are no unknowns: a generator's leading term and
    all after it, and each delay of another generator's leading term.
    """
    n, free, offset = x.n, 0, 0
    for row in range(len(z.profile)):
        echelon, degree = products.echelon[row], z.profile[row]
        for bit in range(len(echelon)):
            echelon[bit, n] = 0
        for t in range(degree + 1):
            for j in range(n):
                is_fixed = False
                for other in range(len(leading)):
                    is_fixed |= j == leading[other] and t >= z.profile[other]
                    is_fixed |= other == row and t == degree and j > leading[row]
                if is_fixed:
                    continue
                new = products.basis[free]
                for i in range(n):
                    new[i] = (i == j) << offset + 2 * t
                new[n] = products.frames[j] << len(x.profile) * (degree - t)
                if _reduce(new, echelon):
                    free += 1
                else:
                    for i in range(n + 1):
                        echelon[top_bit(new[n]), i] = new[i]
        offset += 2 * degree + 2
    return free


@device
def _solve(leading: Ints, target: int, z: MatrixShape, products: Products) -> bool:
    """Whether some Z half makes each column of M equal `target`. If so, `products.basis[-1]` is one."""
    solution, offset = products.basis[-1], 0
    for j in range(z.n):
        solution[j] = 0
    for row in range(len(z.profile)):
        offset += 2 * z.profile[row] + 2
        solution[z.n] = target
        if len(leading):
            solution[leading[row]] |= 1 << offset - 2
            solution[z.n] ^= products.frames[leading[row]]
        if not _reduce(solution, products.echelon[row]):
            return False
    return True


@device
def _reduce(vector: Ints, echelon: Ints) -> bool:
    """Reduce a vector in place by the echelon's rows, and return whether its last entry becomes 0."""
    while vector[-1] and echelon[top_bit(vector[-1]), -1]:
        row = echelon[top_bit(vector[-1])]
        for i in range(len(vector)):
            vector[i] ^= row[i]
    return bool(vector[-1] == 0)


@device
def _add_solutions(chosen: int, basis: Ints, columns: Ints) -> None:
    """Add to `columns` each row of the basis whose bit is set in `chosen`."""
    while chosen:
        for j in range(len(columns)):
            columns[j] ^= basis[trailing_zeros(chosen), j]
        chosen &= chosen - 1
