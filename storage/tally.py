"""Counts of a simulation, in a form that cannot hold a shot twice."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..core.decoding.error_rate import ErrorRate
from ..core.decoding.noise import Noise


@dataclass(frozen=True, kw_only=True)
class Series:
    """An endless sequence of random shots, which these fields fix. Two series are independent.

    `layout` is the version of the way in which shots are drawn and decoded.
    """

    code: str
    noise: Noise
    frames: int
    seed: int
    layout: int

    @property
    def id(self) -> str:
        fields = [self.code, self.noise.p, self.noise.bias, self.frames, self.seed, self.layout]
        return hashlib.sha256(json.dumps(fields).encode()).hexdigest()[:32]

    @property
    def point(self) -> tuple[str, tuple[float, ...], int, float]:
        """What is measured. The series of one point add up."""
        return self.code, self.noise.bias, self.frames, self.noise.p


@dataclass(frozen=True)
class Tally:
    """The failures among the first `shots` of a series. Of two tallies, the longer holds all of the other."""

    series: Series
    shots: int = 0
    errors: int = 0
    seconds: float = 0.0

    def to_json(self) -> dict[str, Any]:
        """One flat object, for a table's row and a text catalog's line."""
        series, noise = self.series, self.series.noise
        counts = {"shots": self.shots, "errors": self.errors, "seconds": self.seconds}
        return {"id": series.id, **vars(series), "noise": noise.p, "bias": list(noise.bias), **counts}

    @classmethod
    def from_json(cls, values: dict[str, Any]) -> "Tally":
        """Raises ValueError for values that `to_json` cannot have given."""
        fields = {name: values[name] for name in ("code", "frames", "seed", "layout")}
        series = Series(noise=Noise(values["noise"], values["bias"]), **fields)
        tally = cls(series, values["shots"], values["errors"], float(values["seconds"]))
        if series.id != values["id"]:
            raise ValueError("the series is not the one that the id was made from")
        if not (type(tally.shots) is type(tally.errors) is int and 0 <= tally.errors <= tally.shots < 2**63):
            raise ValueError("the counts are impossible")
        return tally


def add_up(tallies: Iterable[Tally]) -> list[ErrorRate]:
    """One rate for each point, by code, bias, frames and noise. No series may come twice."""
    points: defaultdict[Any, list[Tally]] = defaultdict(list)
    for tally in tallies:
        points[tally.series.point].append(tally)
    return [
        ErrorRate(
            code=parts[0].series.code,
            noise=parts[0].series.noise,
            frames=parts[0].series.frames,
            shots=sum(part.shots for part in parts),
            errors=sum(part.errors for part in parts),
            seconds=sum(part.seconds for part in parts),
            seeds=tuple(sorted({part.series.seed for part in parts if part.shots})),
        )
        for _, parts in sorted(points.items())
    ]
