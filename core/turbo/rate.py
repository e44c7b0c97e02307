"""The measured failure rate of a turbo code, and the noise that such rates show a code to stand."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..decoding.error_rate import ErrorRate
from .code import TurboCode, stored_code

# A code *stands* a noise if at most this share of its words fail there.
STANDS = Fraction(1, 100)
# Fewer shots than this say too little about such a share.
FEWEST_SHOTS = 300


@dataclass(frozen=True, kw_only=True)
class TurboRate(ErrorRate):
    """How often a turbo code's decoder failed. A shot is one word, and counts as one frame.

    So `per_frame` is the share of the words with a wrong information qubit, and `interval` is that share's.

    Attributes:
        wrong_qubits: How many information qubits were wrong, in all the shots together.
    """

    wrong_qubits: int = 0

    @cached_property
    def turbo_code(self) -> TurboCode:
        """The code that was simulated."""
        return stored_code(self.code, self.settings)

    @cached_property
    def rate_pair(self) -> tuple[Fraction, Fraction]:
        """The rate and the entanglement, without the ends."""
        return self.turbo_code.rate, self.turbo_code.entanglement

    @property
    def information(self) -> Fraction:
        """The number of information qubits in a word."""
        return Fraction(self.turbo_code.information)

    @property
    def stands(self) -> bool:
        """Whether at most 1% of the shots failed, of 300 or more."""
        return self.shots >= FEWEST_SHOTS and self.errors <= STANDS * self.shots

    def to_json(self) -> dict[str, Any]:
        """The rate as `eaqcc turbo --json` prints it."""
        code, usual = self.turbo_code, super().to_json()
        kept = "id", "noise", "bias", "erasure", "shots", "errors", "interval", "hashing_limit", "seeds"
        return {
            **{name: str(getattr(code, name)) for name in ("outer", "inner", "rate", "entanglement")},
            **{name: getattr(code, name) for name in ("n", "information", "ebits", "interleaver")},
            **{name: usual[name] for name in (*kept, "finished", "decoder_version")},
            "iterations": dict(self.settings)["iterations"],
            "wrong_qubits": self.wrong_qubits,
        }


@dataclass(frozen=True)
class TurboPair:
    """A turbo code with the greatest noise that it was seen to stand, and its rates at lower noise.

    Attributes:
        rate: The rate at the greatest p at which at most 1% of the shots failed. It holds the code.
        floor: The rates at lower p, the highest p first. They show the error floor as far as it was measured.
    """

    rate: TurboRate
    floor: tuple[TurboRate, ...] = ()

    @property
    def keeps_falling(self) -> bool | None:
        """Whether the interval at the lowest p lies below 0.3% of failures, or None with no lower p."""
        return self.floor[-1].interval[1] < 0.003 if self.floor else None

    def to_json(self) -> dict[str, Any]:
        """The pair as the search prints it: the fields of its rate, `floor` and `keeps_falling`."""
        fields = "noise", "shots", "errors", "wrong_qubits", "interval"
        floor = [{name: line[name] for name in fields} for line in map(TurboRate.to_json, self.floor)]
        return self.rate.to_json() | {"floor": floor, "keeps_falling": self.keeps_falling}


def turbo_curves(rates: Iterable[TurboRate]) -> list[list[TurboRate]]:
    """The rates in groups that differ only in p, each with the highest p first."""
    groups: defaultdict[object, list[TurboRate]] = defaultdict(list)
    for rate in rates:
        groups[rate.code, rate.noise.bias, rate.settings, rate.decoder_version].append(rate)
    return [sorted(group, key=lambda rate: -rate.noise.p) for group in groups.values()]


def standings(rates: Iterable[TurboRate]) -> list[TurboPair]:
    """A pair for each curve that stands some noise. The greatest noise comes first, and error floors last."""
    found = []
    for curve in turbo_curves(rates):
        if first := next((rate for rate in curve if rate.stands), None):
            found.append(TurboPair(first, tuple(curve[curve.index(first) + 1 :])))
    return sorted(found, key=lambda pair: (pair.keeps_falling is False, -pair.rate.noise.p))
