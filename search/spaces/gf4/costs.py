"""The parts of a GF(4) space, with their rough costs in nanoseconds."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations
from math import ceil, perm

from ...selection.wanted import Wanted
from ...walk.dimensions import Dimensions, PartName, Profile, row_operation_count
from ...walk.multisets import multiset_count
from ...walk.parts import ANALYSIS_COST, Draws, Part, study_cost

DRAW_COST = 10**3
SYSTEMATIC_FORM_COST = 35


def free_symbols(profile: Profile) -> list[list[int]]:
    """The number of free coefficients in each entry of a square Popov form with these row degrees."""
    rows = range(len(profile))
    return [[min(profile[j], profile[i] + (j < i)) for j in rows] for i in rows]


def systematic_count(size: Dimensions, profile: Profile) -> int:
    """The number of matrices that begin with a square Popov form of these row degrees.

    They are counted up to the order, scaling and delay of their other columns.
    """
    squares: int = 4 ** sum(map(sum, free_symbols(profile)))
    return squares * multiset_count(size.column_count(profile), size.n - len(profile))


def parts_to_count(size: Dimensions, wanted: Wanted) -> Iterator[Part]:
    """The parts of a census of counts: one for each order of the row degrees of each profile.

    The cost of studying the codes is shared among the parts in proportion to the cost of listing them.
    """
    each = SYSTEMATIC_FORM_COST * size.lesser_rows**2
    orders = (order for profile in size.profiles() for order in sorted(set(permutations(profile))))
    costs = {order: each * systematic_count(size, order) for order in orders}
    stretch = 1 + Fraction(counting_cost(size, wanted, None), sum(costs.values()))
    return (Part(PartName(order, None), None, ceil(cost * stretch)) for order, cost in costs.items())


def counting_cost(size: Dimensions, wanted: Wanted, draws: Draws | None) -> int:
    """The nanoseconds that a census of counts spends on studying the space's codes, or these draws."""
    classes = (size.matrix_count(shape) // (4 * row_operation_count(shape, 4)) for shape in size.profiles())
    omegas = 2 ** (size.rows * size.rows + 2 * size.rows * size.degree)
    codes = len(draws.numbers) if draws else sum(classes)
    return study_cost(codes, omegas, wanted, omega_settles_depth=True)


def search_cost(size: Dimensions, wanted: Wanted, name: PartName, draws: Draws | None) -> int:
    """The rough cost, in nanoseconds, of searching one part of a GF(4) space, or these draws from it."""
    n, (profile, rank) = size.n, name
    nullity, degree = 0 if rank is None else len(profile) - rank, sum(profile)
    rarity: int = 2 ** (nullity * (2 * degree + nullity))
    if draws:
        return len(draws.numbers) * (DRAW_COST + (0 if wanted.keep == "best" else ANALYSIS_COST // rarity))
    visited = Fraction(size.matrix_count(profile), 12 * row_operation_count(profile, 4))
    if wanted.keep == "all":
        return ceil(visited * Fraction(3 * ANALYSIS_COST, rarity))
    if len(profile) > 2:  # So large a group is used only in part, and each choice of pivots is visited.
        visited *= perm(n, len(profile))
    finite_depth = wanted.finite_depth and wanted.ebits != 0
    if nullity == len(profile) or (finite_depth and len(profile) == 1):  # The last column is a look-up.
        each = Fraction(200 * n, 4**degree) + Fraction(2000, rarity if nullity else 2 * 4**degree)
    elif nullity or finite_depth or n == 2 or size.uses_generators:  # A quick filter rejects nearly all.
        each = Fraction(40)
    else:
        each = Fraction(32 if len(profile) == 1 and n > 3 else 400)
    # Pruning poor prefixes bites harder with every further column.
    return ceil(visited * each / (1 << max(0, n - 3)))
