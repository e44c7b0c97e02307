"""The rough cost, in nanoseconds, of searching a part of an additive space."""

from fractions import Fraction
from math import ceil, perm

from ...selection.wanted import Wanted
from ...walk.dimensions import Dimensions, PartName, row_operation_count
from ...walk.parts import ANALYSIS_COST, Draws

DRAW_COST = 2000


def omega_bits(rows: int, degree: int) -> int:
    """The number of free binary coefficients in the Ω of so many rows, whose degrees add up to `degree`."""
    return rows * degree + rows * (rows - 1) // 2


def search_cost(size: Dimensions, wanted: Wanted, name: PartName, draws: Draws | None) -> int:
    """The rough cost, in nanoseconds, of searching one part of an additive space, or these draws from it."""
    n, (profile, rank) = size.n, name
    nullity, degree = 0 if rank is None else len(profile) - rank, sum(profile)
    rarity: int = 2 ** omega_bits(nullity, degree)
    if draws:
        return len(draws.numbers) * (DRAW_COST + (0 if wanted.keep == "best" else ANALYSIS_COST // rarity))
    visited = Fraction(size.matrix_count(profile), 2 * row_operation_count(profile, 2))
    if wanted.keep == "all":
        return ceil(visited * Fraction(3 * ANALYSIS_COST, rarity))
    rows = len(profile)
    if rows > 2:  # So large a group is used only in part.
        visited *= perm(n, min(n, rows - 1))
    if rank == 0:  # The last column is a look-up.
        each = Fraction(1500, rarity) + Fraction(30 * n, size.column_count(profile))
    elif nullity or wanted.finite_depth:  # A table of Ω rejects most last columns.
        each = 3 + Fraction(500, rarity * 2 ** (degree * wanted.finite_depth))
    else:
        each = Fraction(250 if n == 2 else 10)
    if size.uses_generators:  # The weights of short inputs reject most prefixes.
        each /= 4
    elif rows >= n:  # A prefix has few codewords to be judged by.
        each *= 3
    elif rank and n > 2:
        each /= 3
    # Pruning poor prefixes bites harder with every further column.
    return ceil(visited * each / (1 << max(0, n - 3)))
