"""The rough cost, in nanoseconds, of searching a part of an additive space."""

from fractions import Fraction
from math import ceil

from ...selection.wanted import Wanted
from ..orderly.dimensions import Dimensions, PartName, row_operation_count
from ..parts import ANALYSIS_COST, Draws

DRAW_COST = 2000


def omega_bits(rows: int, degree: int) -> int:
    """The free coefficients in the Ω of so many rows, whose degrees have this sum."""
    return rows * degree + rows * (rows - 1) // 2


def search_cost(size: Dimensions, wanted: Wanted, name: PartName, draws: Draws | None) -> int:
    profile, rank = name
    nullity, degree = 0 if rank is None else len(profile) - rank, sum(profile)
    rarity: int = 2 ** omega_bits(nullity, degree)
    if draws:
        return len(draws.numbers) * (DRAW_COST + (0 if wanted.keep == "best" else ANALYSIS_COST // rarity))
    visited = Fraction(size.matrix_count(profile), 2 * row_operation_count(profile, 2))
    if wanted.keep == "all":
        return ceil(visited * Fraction(3 * ANALYSIS_COST, rarity))
    return ceil(visited * 10)
