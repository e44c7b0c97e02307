"""Whole numbers that stand for −log(probability), so that a cheapest error is a most probable one."""

from collections.abc import Sequence
from decimal import Decimal, localcontext
from fractions import Fraction

from ..noise import Noise

# Decimal's logarithms are correctly rounded, so every machine gets the same costs.
_DIGITS = 80


def letter_costs(noise: Noise | Sequence[Noise], qubits: int, ceiling: int) -> list[int]:
    """The costs of I, X, Y and Z under each noise in turn, for errors on so many qubits.

    A letter's odds are how much likelier than it the likeliest letter is, which costs 0. The costs order all
    those errors as their probabilities do, unless there are more than two different odds other than 1 and
    infinity. Then the logarithms are scaled up to `ceiling`, and rounded.

    >>> letter_costs(Noise(0.01), 60, 2**50), letter_costs(Noise(0.01, bias=10), 60, 2**50)
    ([0, 1, 1, 1], [0, 77, 77, 47])
    >>> letter_costs([Noise(0.1), Noise(0.01)], 4, 2**50)
    [0, 3, 3, 3, 0, 5, 5, 5]
    """
    noises = [noise] if isinstance(noise, Noise) else noise
    if len(noises) == 1 and noises[0].depolarizing:
        return [0, 1, 1, 1]
    return costs_of([each.probabilities for each in noises], qubits, ceiling)


def costs_of(probabilities: Sequence[Sequence[Fraction]], qubits: int, ceiling: int) -> list[int]:
    """The costs as in `letter_costs`, for rows of probabilities of I, X, Y and Z. Only ratios count."""
    odds = [max(row) / p if p else None for row in probabilities for p in row]
    finite = sorted(set(filter(None, odds)) - {1})
    logs = [_log(value) for value in finite]
    if len(logs) > 2:
        highest = (ceiling - 1) // qubits if None in odds else ceiling
        whole = [round(log / logs[-1] * highest) for log in logs]
    elif len(logs) == 2:
        whole = list(_same_order(logs[0], logs[1], qubits))
    else:
        whole = [1] * len(logs)
    # One letter that cannot occur costs more than any error that can.
    costs = {Fraction(1): 0, None: qubits * max(whole, default=0) + 1}
    costs.update(zip(finite, whole, strict=True))
    return [costs[value] for value in odds]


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
