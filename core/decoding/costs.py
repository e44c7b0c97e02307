"""Whole numbers that stand for −log(probability), so that a cheapest error is a most probable one."""

from decimal import Decimal, localcontext
from fractions import Fraction

from .noise import Noise

# Decimal's logarithms are correctly rounded, so every machine gets the same costs.
_DIGITS = 80


def letter_costs(noise: Noise, qubits: int, ceiling: int) -> list[int]:
    """The costs of I, X, Y and Z, for errors on so many qubits. The likeliest letter costs 0.

    They order all those errors as the probabilities do, unless the four letters have four different
    probabilities, none of them 0. Then the logarithms are scaled up to `ceiling`, and rounded.

    >>> letter_costs(Noise(0.01), 60, 2**50), letter_costs(Noise(0.01, bias=10), 60, 2**50)
    ([0, 1, 1, 1], [0, 77, 77, 47])
    """
    if noise.depolarizing:
        return [0, 1, 1, 1]
    likeliest, *others = sorted(set(noise.probabilities) - {0}, reverse=True)
    logs = [_log(likeliest / probability) for probability in others]
    if len(logs) == 3:
        whole = [round(log / logs[-1] * ceiling) for log in logs]
    elif len(logs) == 2:
        whole = list(_same_order(logs[0], logs[1], qubits))
    else:
        whole = [1] * len(logs)
    # One letter that cannot occur costs more than any error that can.
    costs = {likeliest: 0, Fraction(0): qubits * max(whole, default=0) + 1}
    costs.update(zip(others, whole, strict=True))
    return [costs[probability] for probability in noise.probabilities]


def _log(value: Fraction) -> Fraction:
    with localcontext(prec=_DIGITS):
        return Fraction((Decimal(value.numerator) / value.denominator).ln())


def _same_order(a: Fraction, b: Fraction, most: int) -> tuple[int, int]:
    """The least A and B such that u·a < v·b implies u·A < v·B, and likewise for >, for u, v ≤ `most`.

    The Stern-Brocot tree closes in on a/b until no fraction with both terms that small is left between.
    """
    numerator, denominator = (a / b).as_integer_ratio()
    below, above = (0, 1), (1, 0)
    while True:
        middle = below[0] + above[0], below[1] + above[1]
        if max(middle) > most:
            return middle
        if middle[0] * denominator < middle[1] * numerator:
            below = middle
        else:
            above = middle
