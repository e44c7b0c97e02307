"""A link: all the noise between Alice's encoder and Bob's measurements, and its hashing limit."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Real

from .errors import InputError
from .noise import MAX_P, Noise


@dataclass(frozen=True, init=False)
class Link:
    """The noise on the qubits that Alice sends, and on the halves of the ebits that Bob keeps.

    Attributes:
        noise: The noise on each qubit that is sent and not erased. A number is the p of depolarizing noise.
        erasure: The probability that a qubit that is sent is erased. Bob knows which qubits are, and each of
            them suffers I, X, Y or Z with probability 1/4.
        ebit_noise: The error probability of each of Bob's halves. Their errors have the bias of `noise`.

    >>> Link(Noise(0.03, bias=100), erasure=0.1)
    Link(noise=Noise(p=0.03, bias=(1.0, 1.0, 200.0)), erasure=0.1, ebit_noise=0.0)
    """

    noise: Noise
    erasure: float
    ebit_noise: float

    def __init__(self, noise: Noise | float, *, erasure: float = 0, ebit_noise: float = 0) -> None:
        for name, value, most in ("erasure probability", erasure, 1), ("ebit noise", ebit_noise, MAX_P):
            if not isinstance(value, Real | Decimal) or not 0 <= float(value) <= most:
                raise InputError(f"the {name} is {value!r}; give a probability from 0 to {most}")
        vars(self).update(
            noise=Noise.of(noise), erasure=abs(float(erasure)), ebit_noise=abs(float(ebit_noise))
        )

    @property
    def on_bob(self) -> "Link":
        """What happens to each of Bob's halves, as a link of its own."""
        return Link(Noise(self.ebit_noise, self.noise.bias))

    def hashing_limit(self, rate: Fraction | float, entanglement: Fraction | float) -> float | None:
        """The p up to which long random codes of this rate pair work, at this link's bias and erasure.

        With ε the erasure probability, let H = 2ε + (1 − ε)·H(p_I, p_X, p_Y, p_Z), in bits. The limit is the
        p at which H reaches 1 + E − R or, if E > R, 2E/(R + E), which leaves some uses of the link idle.
        It takes the ebits to be perfect. Unless R + E = 1, a degenerate code may pass it.

        It is 0 if the erasures alone are too many, and None if no p is too high.

        Args:
            rate: R, the information qubits for each qubit sent.
            entanglement: E, the ebits for each qubit sent.

        >>> round(Link(0.1).hashing_limit(1 / 4, 1 / 4), 4)
        0.1893
        """
        most = 1 + entanglement - rate if entanglement <= rate else 2 * entanglement / (rate + entanglement)
        letter_bits = _entropy(ratio / sum(self.noise.bias) for ratio in self.noise.bias)

        def is_too_noisy(p: float) -> bool:
            pauli_bits = _entropy((p, 1 - p)) + p * letter_bits
            return 2 * self.erasure + (1 - self.erasure) * pauli_bits >= most

        # The entropy rises with p up to this point.
        low, high = 0.0, 1 / (1 + 2**-letter_bits)
        if not is_too_noisy(high):
            return None
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (low, middle) if is_too_noisy(middle) else (middle, high)
        return low


def as_link(given: Link | Noise | float) -> Link:
    """A link as it is, or the link with no erasures and perfect ebits that has this noise."""
    return given if isinstance(given, Link) else Link(given)


def _entropy(probabilities: Iterable[float]) -> float:
    return -sum(p * math.log2(p) for p in probabilities if p)
