"""Clopper and Pearson's interval for a probability, for any count up to 2⁶³."""

import math
from statistics import NormalDist

CONFIDENCE = 0.95
_TAIL = (1 - CONFIDENCE) / 2
# Past this many errors a tail has too many terms to add, and a series for the ends is good to 8 digits.
_MOST_SUMMED = 10_000


def binomial_interval(errors: int, shots: int) -> tuple[float, float]:
    """The two ends of the 95% interval for a failure probability, given so many errors in so many shots.

    It is exact, where a normal approximation is at its worst: for a handful of errors.
    """
    if 2 * errors > shots:
        low, high = binomial_interval(shots - errors, shots)
        return 1 - high, 1 - low
    if errors > _MOST_SUMMED:
        return (
            _beta_quantile(_TAIL, errors, shots - errors + 1),
            _beta_quantile(1 - _TAIL, errors + 1, shots - errors),
        )
    return _end(errors, shots, 0.0) if errors else 0.0, _end(errors, shots, 1.0) if shots else 1.0


def _end(errors: int, shots: int, outside: float) -> float:
    """The end of the interval on the side of `outside`, by bisection."""
    # A difference of log-gammas would lose all its digits at 10¹⁵ shots.
    log_choices = math.fsum(math.log((shots - i) / (i + 1)) for i in range(errors))
    inside = errors / shots
    while abs(inside - outside) > 1e-9 * outside:
        middle = (inside + outside) / 2
        if _tail(errors, shots, middle, log_choices) > _TAIL:
            inside = middle
        else:
            outside = middle
    return outside


def _tail(errors: int, shots: int, p: float, log_choices: float) -> float:
    """The probability of this count, or of one still further from the mean. The terms only fall."""
    log_p, log_q, k = math.log(p), math.log1p(-p), errors
    if k < shots * p:
        log_p, log_q, k = log_q, log_p, shots - k
    term, odds = math.exp(log_choices + k * log_p + (shots - k) * log_q), math.exp(log_p - log_q)
    total = 0.0
    while term > 1e-10:
        total += term
        term *= odds * (shots - k) / (k + 1)
        k += 1
    return total


def _beta_quantile(level: float, a: int, b: int) -> float:
    """Cornish and Fisher's series, as far as the kurtosis, for a beta distribution with large a and b."""
    z, n = NormalDist().inv_cdf(level), a + b
    skewness = 2 * (b - a) / (n + 2) * math.sqrt((n + 1) / (a * b))
    kurtosis = 6 * ((a - b) ** 2 * (n + 1) - a * b * (n + 2)) / (a * b * (n + 2) * (n + 3))
    z += skewness * (z**2 - 1) / 6 + kurtosis * (z**3 - 3 * z) / 24 - skewness**2 * (2 * z**3 - 5 * z) / 36
    return a / n + z * math.sqrt(a * b / (n + 1)) / n
