"""A measured failure rate, and how far it can be trusted."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..code import code_id
from .noise import Noise

CONFIDENCE = 0.95


@dataclass(frozen=True, kw_only=True)
class ErrorRate:
    """How often the decoder failed on random errors in a window of frames.

    Attributes:
        code: The code's matrix, as eaqcc prints it.
        noise: The noise that the errors were drawn from.
        frames: The frames in the window.
        shots: How many errors were drawn and decoded, over all the seeds.
        errors: How many of those shots the decoder failed on.
        seconds: The time that the workers spent on them.
        seeds: The seeds that the shots came from.
        finished: False only where a simulation was stopped before this point had reached its limit.
        decoder_version: The version of the drawing and decoding. Two versions' counts are never added up.

    >>> rate = ErrorRate(code="111|1wW", noise=Noise(0.01), frames=10, shots=1000, errors=0)
    >>> print(rate.per_frame, "%.1e" % rate.interval[1])
    0.0 3.7e-04
    """

    code: str
    noise: Noise
    frames: int
    shots: int
    errors: int
    seconds: float = 0.0
    seeds: tuple[int, ...] = ()
    finished: bool = True
    decoder_version: int = 1

    @property
    def id(self) -> str:
        """The code's id."""
        return code_id(self.code)

    @property
    def per_frame(self) -> float | None:
        """1 − (1 − errors/shots)^(1/frames), or None with no shots. With no errors, quote `interval`."""
        return self._per_frame(self.errors / self.shots) if self.shots else None

    @cached_property
    def interval(self) -> tuple[float, float]:
        """Clopper and Pearson's 95% interval for `per_frame`."""
        low, high = binomial_interval(self.errors, self.shots)
        return self._per_frame(low), self._per_frame(high)

    def _per_frame(self, per_shot: float) -> float:
        return abs(math.expm1(math.log1p(-per_shot) / self.frames)) if per_shot < 1 else 1.0

    def to_json(self) -> dict[str, Any]:
        """The rate as `--json` prints it."""
        return {
            "id": self.id,
            "code": self.code,
            "noise": self.noise.p,
            "bias": list(self.noise.bias),
            "frames": self.frames,
            "shots": self.shots,
            "errors": self.errors,
            "per_frame": self.per_frame,
            "interval": list(self.interval),
            "seeds": list(self.seeds),
            "finished": self.finished,
            "decoder_version": self.decoder_version,
        }


def binomial_interval(errors: int, shots: int) -> tuple[float, float]:
    """The probabilities under which so many errors lie in neither tail of (1 − CONFIDENCE)/2.

    It is exact, where a normal approximation is at its worst: for a handful of errors.
    """
    low = _end(errors, shots, 0.0) if errors else 0.0
    high = _end(errors, shots, 1.0) if errors < shots else 1.0
    return low, high


def _end(errors: int, shots: int, outside: float) -> float:
    inside = errors / shots
    while abs(inside - outside) > 1e-9 * outside:
        middle = (inside + outside) / 2
        if _tail(errors, shots, middle) > (1 - CONFIDENCE) / 2:
            inside = middle
        else:
            outside = middle
    return outside


def _tail(errors: int, shots: int, p: float) -> float:
    """The probability of this count, or of one still further from the mean. The terms only fall."""
    log_p, log_q, k = math.log(p), math.log1p(-p), errors
    if k < shots * p:
        log_p, log_q, k = log_q, log_p, shots - k
    choices = math.lgamma(shots + 1) - math.lgamma(k + 1) - math.lgamma(shots - k + 1)
    term, odds = math.exp(choices + k * log_p + (shots - k) * log_q), math.exp(log_p - log_q)
    total = 0.0
    while term > 1e-10:
        total += term
        term *= odds * (shots - k) / (k + 1)
        k += 1
    return total
