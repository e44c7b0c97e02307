"""The parts of a GF(4) space, with their rough costs in nanoseconds."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, pairwise, permutations
from math import ceil, perm
from typing import NamedTuple

from ...selection.wanted import Wanted
from ..parts import ANALYSIS_COST, Draws, Part, counts_code_by_code, study_cost
from .profiles import Dimensions, Profile, row_operation_count

DRAW_COST = 10**3
SYSTEMATIC_FORM_COST = 35


class PartName(NamedTuple):
    """The matrices with these row degrees and, unless `rank` is None, a Gram matrix of that rank."""

    profile: Profile
    rank: int | None


def parts_to_search(size: Dimensions, wanted: Wanted, draws: Draws | None) -> Iterator[Part]:
    """A part for each profile and rank. Draws are shared among the profiles by their numbers of codes."""
    profiles, drawn = size.profiles(), len(draws.numbers) if draws else 0
    weights = [Fraction(4 ** (size.n * sum(profile)), row_operation_count(profile)) for profile in profiles]
    ends = [ceil(drawn * end / sum(weights)) for end in accumulate(weights, initial=Fraction(0))]
    for profile, (low, high) in zip(profiles, pairwise(ends), strict=True):
        share = draws and Draws(range(low, high), draws.seed)
        if share is None or share.numbers:
            for name in (PartName(profile, rank) for rank in _ranks(size, wanted)):
                yield Part(name, share, _cost(size, wanted, name, share))


def parts_to_count(size: Dimensions, wanted: Wanted) -> Iterator[Part]:
    """A part for each profile in each order. The cost of studying the codes is shared out in proportion."""
    each = SYSTEMATIC_FORM_COST * size.lesser_rows**2
    orders = (order for profile in size.profiles() for order in sorted(set(permutations(profile))))
    costs = {order: each * size.systematic_count(order) for order in orders}
    stretch = 1 + Fraction(counting_cost(size, wanted, None), sum(costs.values()))
    return (Part(PartName(order, None), None, ceil(cost * stretch)) for order, cost in costs.items())


def counting_cost(size: Dimensions, wanted: Wanted, draws: Draws | None) -> int:
    classes = (size.matrix_count(shape) // (4 * row_operation_count(shape)) for shape in size.profiles())
    omegas = 2 ** (size.rows * size.rows + 2 * size.rows * size.degree)
    codes = len(draws.numbers) if draws else sum(classes)
    return study_cost(codes, omegas, counts_code_by_code(wanted, omega_settles_depth=True))


def _ranks(size: Dimensions, wanted: Wanted) -> list[int | None]:
    """Each ebit count has its own threshold, so a search for the best takes them one at a time."""
    if wanted.ebits is not None:
        return [int(wanted.ebits) - size.ebits_at_rank_zero]
    if wanted.keep != "best":
        return [None]
    lowest = 1 if 2 * size.rows >= size.n else 0
    return list(range(size.lesser_rows, lowest - 1, -1))


def _cost(size: Dimensions, wanted: Wanted, name: PartName, draws: Draws | None) -> int:
    n, (profile, rank) = size.n, name
    nullity, degree = 0 if rank is None else len(profile) - rank, sum(profile)
    rarity: int = 2 ** (nullity * (2 * degree + nullity))
    if draws:
        return len(draws.numbers) * (DRAW_COST + (0 if wanted.keep == "best" else ANALYSIS_COST // rarity))
    visited = Fraction(size.matrix_count(profile), 12 * row_operation_count(profile))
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
