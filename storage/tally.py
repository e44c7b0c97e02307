"""Counts of a simulation, in a form that cannot hold a shot twice."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, cast

from ..core.decoding.error_rate import ErrorRate
from ..core.decoding.noise import Noise


@dataclass(frozen=True, kw_only=True)
class Series:
    """An endless sequence of random shots, which these fields fix. Two series are independent.

    Attributes:
        code: The code's matrix, as eaqcc prints it.
        noise: The noise on the qubits that Alice sends.
        frames: The frames of the window that is decoded, or None for the endless stream.
        seed: Chooses among the independent series of one point.
        layout: The decoder's version: that of the way in which shots are drawn and decoded.
        ebit_noise: The error probability of Bob's half of an ebit, or None if his halves are perfect.
        expansion: The expansion at which the code is run, or None if the experiment does not depend on it.
        settings: Any other parameters of the experiment, as (name, value) pairs.
    """

    code: str
    noise: Noise
    frames: int | None
    seed: int
    layout: int
    ebit_noise: float | None = None
    expansion: int | None = None
    settings: tuple[tuple[str, int | float | str], ...] = ()

    def __post_init__(self) -> None:
        # One experiment must have one id, however it was written.
        ebit_noise = float(self.ebit_noise) if self.ebit_noise else None
        vars(self).update(ebit_noise=ebit_noise, settings=tuple(sorted(self.settings)))

    @property
    def id(self) -> str:
        """A hash of every field. It also seeds the random numbers, so a series' id may never change."""
        fields = [self.code, self.noise.p, self.noise.bias, self.frames, self.seed, self.layout]
        if not self.is_plain_window:
            fields += [self.ebit_noise, self.expansion, self.settings]
        return hashlib.sha256(json.dumps(fields).encode()).hexdigest()[:32]

    @property
    def is_plain_window(self) -> bool:
        """Whether the experiment is a window of `frames` frames, with perfect ebits and no other setting."""
        return self.frames is not None and (self.ebit_noise, self.expansion, self.settings) == (
            None,
            None,
            (),
        )

    @property
    def point(self) -> tuple[object, ...]:
        """What is measured, which is every field but the seed. Only the series of one point add up."""
        experiment = self.frames, self.ebit_noise, self.expansion, self.settings
        return self.code, self.noise.bias, experiment, self.layout, self.noise.p


@dataclass(frozen=True)
class Tally:
    """The failures among the first shots of a series. Of two tallies, the longer holds all of the other.

    Attributes:
        series: The series that the shots come from.
        shots: How many of its shots were decoded.
        errors: How many of those the decoder failed on.
        seconds: The time that the workers spent on them.
    """

    series: Series
    shots: int = 0
    errors: int = 0
    seconds: float = 0.0

    def to_json(self) -> dict[str, Any]:
        """One flat object, for a table's row and a text catalog's line."""
        series, noise = self.series, self.series.noise
        counts = {"shots": self.shots, "errors": self.errors, "seconds": self.seconds}
        plain = {"noise": noise.p, "bias": list(noise.bias), "settings": dict(series.settings)}
        return {"id": series.id, **vars(series), **plain, **counts}

    @classmethod
    def from_json(cls, values: dict[str, Any]) -> "Tally":
        """Raises ValueError for values that `to_json` cannot have given."""
        fields = {name: values[name] for name in ("code", "frames", "seed", "layout")}
        # A text catalog of version 2 has none of the next three.
        fields |= {name: values.get(name) for name in ("ebit_noise", "expansion")}
        fields["settings"] = tuple(dict(values.get("settings", {})).items())
        series = Series(noise=Noise(values["noise"], values["bias"]), **fields)
        tally = cls(series, values["shots"], values["errors"], float(values["seconds"]))
        if series.id != values["id"]:
            raise ValueError("the series is not the one that the id was made from")
        if not (type(tally.shots) is type(tally.errors) is int and 0 <= tally.errors <= tally.shots < 2**63):
            raise ValueError("the counts are impossible")
        return tally


def add_up(tallies: Iterable[Tally]) -> list[ErrorRate]:
    """One rate for each point, by code, bias, frames, decoder's version and noise. No series may come twice.

    An `ErrorRate` describes a plain window, so the tallies of any other experiment are left out.
    """
    points: defaultdict[Any, list[Tally]] = defaultdict(list)
    for tally in tallies:
        if tally.series.is_plain_window:
            points[tally.series.point].append(tally)
    return [
        ErrorRate(
            code=parts[0].series.code,
            noise=parts[0].series.noise,
            frames=cast("int", parts[0].series.frames),
            decoder_version=parts[0].series.layout,
            shots=sum(part.shots for part in parts),
            errors=sum(part.errors for part in parts),
            seconds=sum(part.seconds for part in parts),
            seeds=tuple(sorted({part.series.seed for part in parts if part.shots})),
        )
        for _, parts in sorted(points.items())
    ]
