"""The standard form of any Ω without an obstruction. docs/convergence.md proves that this ends."""

from itertools import product

from ..algebra.minimal_basis import set_bits
from ..algebra.rational_matrix import Matrix
from ..rational import Rational
from .division import divide_out_factor
from .row_operations import Rows


def construct(omega: Matrix) -> Rows:
    """Reduce Ω, keeping every product a Laurent polynomial and every self-product free of a constant term.

    Rows are divided only where the determinant leaves no other way, so the generators have finite weight
    whenever polynomial row operations are enough.
    """
    rows = Rows(omega)
    rows.take_ancillas()
    # Most rows of an expansion pair off at once. On the rest, lowering degrees first gives shorter rows.
    while _take_monomial_pair(rows):
        rows.take_ancillas()
    while rows.left:
        if not _lower_a_degree(rows) and not _take_monomial_pair(rows):
            divide_out_factor(rows)
        rows.take_ancillas()
    return rows


def _take_monomial_pair(rows: Rows) -> bool:
    """Make an ebit of a row with zero self-product and one that it meets in a monomial, if there are two."""
    products = rows.products
    commuting = [i for i in rows.left if not products[i][i]]
    for partners, i in product((commuting, rows.left), commuting):
        for j in partners:
            if products[i][j].is_monomial:
                rows.add(j, _positive_part(products[j][j]) / products[i][j], i)
                rows.take_ebit(i, j)
                return True
    return False


def _positive_part(value: Rational) -> Rational:
    """The t with t(D) + t(1/D) = value, for a self-product."""
    return Rational.from_exponents(power for power in value.exponents() if power > 0)


def _lower_a_degree(rows: Rows) -> bool:
    """Cancel the highest power of D in one row's products with delayed rows, if any row allows it."""
    degrees = {i: max(_degree(entry) for entry in rows.products[i] if entry) for i in rows.left}
    pivots: dict[int, tuple[int, int]] = {}
    for i in sorted(rows.left, key=degrees.__getitem__):
        leading = sum(
            1 << j for j, entry in enumerate(rows.products[i]) if entry and _degree(entry) == degrees[i]
        )
        used = 1 << i
        while leading.bit_length() in pivots:
            other, other_used = pivots[leading.bit_length()]
            leading, used = leading ^ other, used ^ other_used
        if not leading:
            for source in set_bits(used ^ 1 << i):
                rows.add(i, Rational.from_exponents([degrees[i] - degrees[source]]), source)
            return True
        pivots[leading.bit_length()] = leading, used
    return False


def _degree(value: Rational) -> int:
    return value.shift + int(value.numerator.degree())
