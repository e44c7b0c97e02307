"""A link: all the noise between Alice's encoder and Bob's measurements."""

from dataclasses import dataclass
from numbers import Real

from ..errors import InputError
from .noise import MAX_P, Noise


@dataclass(frozen=True)
class Link:
    """The noise on the qubits that Alice sends, and on the halves of the ebits that Bob keeps.

    Attributes:
        noise: The noise on each qubit that is sent.
        ebit_noise: The error probability of each of Bob's halves. Their errors have the bias of `noise`.
    """

    noise: Noise
    ebit_noise: float = 0.0

    def __post_init__(self) -> None:
        if not isinstance(self.ebit_noise, Real) or not 0 <= float(self.ebit_noise) <= MAX_P:
            raise InputError(f"the ebit noise is {self.ebit_noise!r}; give a probability from 0 to {MAX_P}")

    @property
    def on_bob(self) -> Noise:
        """The noise on each of Bob's halves."""
        return Noise(self.ebit_noise, self.noise.bias)
