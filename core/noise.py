"""Pauli noise that strikes every qubit independently."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Real

from .errors import InputError

MAX_P = 0.75
_EVEN = (1.0, 1.0, 1.0)


@dataclass(frozen=True, init=False)
class Noise:
    """Pauli noise: each qubit suffers X, Y or Z with total probability `p`. By default it is depolarizing.

    Attributes:
        p: The probability of an error on one qubit, from 0 to 0.75.
        bias: Given either as η = p_Z / (p_X + p_Y) with p_X = p_Y, or as the ratios p_X : p_Y : p_Z. It is
            kept as ratios whose least, other than 0, is 1.

    >>> Noise(0.01, bias=10)
    Noise(p=0.01, bias=(1.0, 1.0, 20.0))
    >>> Noise(0.01, bias=0.5) == Noise(0.01, bias=(2, 2, 2)) == Noise(0.01)
    True
    """

    p: float
    bias: tuple[float, float, float]

    def __init__(self, p: float, bias: float | Iterable[float] = _EVEN) -> None:
        if not isinstance(p, Real | Decimal) or not 0 <= float(p) <= MAX_P:
            raise InputError(
                f"the noise is {p!r}; give a probability from 0 to {MAX_P}, which mixes a qubit fully"
            )
        vars(self).update(p=abs(float(p)), bias=_ratios(bias))

    @classmethod
    def of(cls, noise: "Noise | float") -> "Noise":
        """A Noise as it is, or the depolarizing noise of a bare probability.

        Args:
            noise: A Noise, or the p of depolarizing noise.
        """
        return noise if isinstance(noise, Noise) else cls(noise)

    @property
    def depolarizing(self) -> bool:
        """Whether X, Y and Z are equally likely."""
        return self.bias == _EVEN

    @property
    def probabilities(self) -> tuple[Fraction, ...]:
        """The probabilities of I, X, Y and Z, exactly."""
        p, ratios = Fraction(self.p), list(map(Fraction, self.bias))
        return (1 - p, *(p * ratio / sum(ratios) for ratio in ratios))

    @property
    def kind(self) -> str:
        """The bias in words: "depolarizing", or the ratios X:Y:Z."""
        if self.depolarizing:
            return "depolarizing"
        return "X:Y:Z = " + ":".join(f"{ratio:.12g}" for ratio in self.bias)


def _ratios(bias: float | Iterable[float]) -> tuple[float, ...]:
    given = list(bias) if isinstance(bias, Iterable) else [0.5, 0.5, bias]
    if (
        len(given) == 3
        and all(isinstance(ratio, Real) and float(ratio) >= 0 for ratio in given)
        and any(given)
    ):
        if not isinstance(bias, Iterable) and bias == math.inf:
            return 0.0, 0.0, 1.0
        least = float(min(filter(None, given)))
        ratios = tuple(abs(float(ratio)) / least for ratio in given)
        if all(map(math.isfinite, ratios)):
            return ratios
    raise InputError(
        f"the bias is {bias!r}; give p_Z / (p_X + p_Y) as a number from 0 to inf, "
        "or three finite ratios for X, Y and Z that are not negative and not all 0"
    )
