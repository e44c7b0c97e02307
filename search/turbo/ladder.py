"""How the noise that a turbo code stands is approached, from rates measured at other noise."""

import math
from statistics import NormalDist

from ...core.turbo.rate import STANDS

# The ladder aims a little below 1% of failures, so that fresh shots are likely to confirm its result.
_AIM = 0.8 * float(STANDS)
# A pair must fail much less often at this share of the noise that it stands.
LOWER = 0.9


def spread(p: float, qubits: int) -> float:
    """About the standard deviation of the p at which words of so many qubits start to fail."""
    return 1.15 * math.sqrt(p * (1 - p) / qubits)


def aimed(p: float, qubits: int, errors: float, shots: int) -> float:
    """The noise that should give just under 1% of failures, if so many words failed at p.

    A word fails if it has more errors than some threshold, so the rate follows a normal distribution in p.
    """
    excess = NormalDist().inv_cdf((errors + 0.5) / (shots + 1)) - NormalDist().inv_cdf(_AIM)
    return max(p / 2, min(p - spread(p, qubits) * excess, 0.75))


def rung(p: float) -> float:
    """The p rounded down to three decimals, or to two digits if it is small."""
    scale = 10 ** max(3, 1 - math.floor(math.log10(p)))
    return float(math.floor(p * scale + 1e-9) / scale)
