"""The construction of a standard form for any Ω that has no obstruction.

Three moves reach it: take an ebit, lower a degree, and divide a factor out of the determinant.
docs/methods/convergence.md proves that one of them always applies, and that they end.
"""

from itertools import combinations, product

from flint import nmod_poly

from ..algebra.minimal_basis import relations
from ..algebra.packing import set_bits
from ..algebra.rational_matrix import Matrix, Vector, add_multiple, adjoint, left_kernel, multiply
from ..rational import ONE, ZERO, Rational
from .least_expansion import determinant_and_rank
from .row_operations import RowReduction


def construct(omega: Matrix) -> RowReduction:
    """The row operations that take Ω to the standard form. Ω must have no obstruction.

    Every product stays a Laurent polynomial, and every self-product stays free of a constant term. Rows are
    divided only where the determinant leaves no other way, so the generators have finite weight whenever
    polynomial row operations are enough.
    """
    rows = RowReduction(omega)
    rows.take_ancillas()
    # Most rows of an expansion pair off at once. On the rest, lowering degrees first gives shorter rows.
    while _take_monomial_pair(rows):
        rows.take_ancillas()
    while rows.left:
        if not _lower_a_degree(rows) and not _take_monomial_pair(rows):
            _divide_out_factor(rows)
        rows.take_ancillas()
    return rows


def _take_monomial_pair(rows: RowReduction) -> bool:
    """Make an ebit of two rows whose product is a monomial, and return whether there were two such.

    One of the two rows must have the self-product zero.
    """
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
    """The terms of a self-product with positive powers: the t with t(D) + t(1/D) = value."""
    return Rational.from_exponents(power for power in value.exponents() if power > 0)


def _lower_a_degree(rows: RowReduction) -> bool:
    """Cancel the highest power of D in one row's products, and return whether that was possible.

    The power is cancelled by adding delayed copies of other rows to that row.
    """
    degrees = {i: max(_degree(entry) for entry in rows.products[i] if entry) for i in rows.left}
    order = sorted(rows.left, key=degrees.__getitem__)
    leading = [
        [int(_degree(entry) == degrees[i]) if entry else 0 for entry in rows.products[i]] for i in order
    ]
    if relation := next(relations(leading), None):
        *sources, target = (order[place] for place in set_bits(relation))
        for source in sorted(sources):
            rows.add(target, Rational.from_exponents([degrees[target] - degrees[source]]), source)
    return relation is not None


def _degree(value: Rational) -> int:
    """The highest power of D in a non-zero Laurent polynomial."""
    return value.shift + int(value.numerator.degree())


def _divide_out_factor(rows: RowReduction) -> None:
    """Divide a combination of the remaining rows by an irreducible factor of their determinant.

    The determinant must have such a factor, and the rows must have no obstruction.
    """
    products = rows.remaining()
    determinant, _ = determinant_and_rank(products)
    p = min((factor for factor, _ in determinant.numerator.factor()[1]), key=len)
    combination = _divisible_combination(products, p)
    target = max(i for i, factor in zip(rows.left, combination, strict=True) if factor == ONE)
    for source, factor in zip(rows.left, combination, strict=True):
        if source != target:
            rows.add(target, factor, source)
    rows.scale(target, ONE / Rational(p))


def _divisible_combination(products: Matrix, p: nmod_poly) -> Vector:
    """The coefficients, one of them 1, of a combination v of the rows that can be divided by p.

    The products of v/p are still Laurent polynomials, and its self-product has no constant term.
    """
    kernel = left_kernel(products, lambda entry: _residue(entry, p))
    if p != p.reverse():
        return kernel[0]

    def inner(u: Vector, v: Vector) -> Rational:
        return multiply(multiply((u,), products), adjoint((v,)))[0][0]

    if p.degree() == 1:
        # ⟨v,v⟩/(D + 1/D) at D = 1 is a quadratic form in v, and three kernel vectors always span a zero.
        choices = (chosen for size in (1, 2, 3) for chosen in combinations(kernel[:3], size))
        sums = (tuple(sum(entries, ZERO) for entries in zip(*chosen, strict=True)) for chosen in choices)
        return next(v for v in sums if not inner(v, v).numerator % p**3)

    # Make two kernel vectors orthogonal under ⟨·,·⟩/p mod p. A square root then cancels their self-products.
    def form(u: Vector, v: Vector) -> Rational:
        return _residue(inner(u, v) / Rational(p, shift=-p.degree() // 2), p)

    first = kernel[0]
    if not (own := form(first, first)):
        return first
    second = add_multiple(kernel[1], _residue(form(kernel[1], first) / own, p), first)
    square = _residue(form(second, second) / own, p)
    root = square.numerator.left_shift(square.shift).pow_mod(2 ** (p.degree() - 1), p)
    return tuple(_residue(entry, p) for entry in add_multiple(second, Rational(root), first))


def _residue(value: Rational, p: nmod_poly) -> Rational:
    """The polynomial of degree below p's that equals the value modulo p."""
    if not value:
        return ZERO
    numerator = value.numerator.left_shift(max(value.shift, 0))
    denominator = value.denominator.left_shift(max(-value.shift, 0))
    return Rational(numerator * denominator.xgcd(p)[1] % p)
