"""Proofs that the paper's procedure finishes at no expansion. docs/convergence.md gives the arguments."""

from .matrix import Matrix, inverse, rank
from .rational import Rational


def never_converges(omega: Matrix) -> bool:
    if rank(omega) < len(omega):
        return False
    dual = inverse(omega)
    free = [i for i in range(len(dual)) if not constant_term(dual[i][i])]
    return not any(dual[i][j] for i in free for j in free)


def constant_term(value: Rational) -> bool:
    """The coefficient of D^0 in the series in ascending powers of D."""
    if not value or value.shift > 0:
        return False
    terms = 1 - value.shift
    return bool(value.numerator.mul_low(value.denominator.inverse_series_trunc(terms), terms)[terms - 1])
