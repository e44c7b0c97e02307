"""The paper's polynomial symplectic Gram-Schmidt procedure, at one expansion."""

from itertools import combinations

from ..algebra.rational_matrix import Matrix
from .row_operations import RowReduction


def gram_schmidt(omega: Matrix) -> RowReduction:
    """The row operations that the paper's Gram-Schmidt procedure makes on Ω.

    Rows are set aside as ancillas and ebits until none is left, or until no pair fits (the paper's step 4).
    The procedure has reached the standard form if the result's `left` is empty.

    >>> from eaqcc.core import parse
    >>> from eaqcc.core.algebra.rational_matrix import expand
    >>> omega = parse("1W10|1101").omega
    >>> gram_schmidt(omega).left, gram_schmidt(expand(omega, 2)).pairs
    ([0, 1], [(0, 3), (1, 2)])
    """
    rows = RowReduction(omega)
    rows.take_ancillas()
    while pair := _next_pair(rows):
        rows.take_ebit(*pair)
        rows.take_ancillas()
    return rows


def _next_pair(rows: RowReduction) -> tuple[int, int] | None:
    """The next two rows to make an ebit of, or None if no pair fits.

    Both rows must have the self-product zero. The first pair with a monomial product is preferred, and then
    the first with any non-zero product.
    """
    products = rows.products
    commuting = [i for i in rows.left if not products[i][i]]
    step_2 = ((i, j) for i, j in combinations(commuting, 2) if products[i][j].is_monomial)
    step_3 = ((i, j) for i, j in combinations(commuting, 2) if products[i][j])
    return next(step_2, None) or next(step_3, None)
