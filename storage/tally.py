"""The counts of a simulation, kept for each series of shots so that no shot can be counted twice."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ..core.decoding.error_rate import ErrorRate, Settings, link_of
from ..core.link import Link
from ..core.noise import Noise
from ..core.turbo.code import THEN
from ..core.turbo.rate import TurboRate

# The setting of a series whose shots chose among codes. They flatter the winner, so no rate counts them.
SELECTION = "selection"


@dataclass(frozen=True, kw_only=True)
class Series:
    """An endless, reproducible sequence of random shots for one code, experiment, noise and seed.

    The fields determine every shot. The shots of two different series are independent.

    Attributes:
        code: The code's matrix, as eaqcc prints it, or the two seeds of a turbo code.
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
    settings: Settings = ()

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
    def link(self) -> Link:
        """The noise on Alice's qubits and on Bob's halves of the ebits, as one `Link`."""
        return link_of(self.noise, self.ebit_noise, self.settings)

    @property
    def is_turbo(self) -> bool:
        """Whether a shot is a word of a turbo code."""
        return THEN in self.code

    @property
    def is_plain_window(self) -> bool:
        """Whether the experiment is a window of `frames` frames, with perfect ebits and no other setting."""
        return self.frames is not None and not (self.ebit_noise or self.expansion or self.settings)

    @property
    def point(self) -> tuple[Any, ...]:
        """The key of the quantity that the series measures: every field but the seed.

        The counts of two series may be added only if their keys are equal.
        """
        experiment = self.frames or 0, self.expansion or 0, json.dumps(self.settings), self.ebit_noise or 0
        return self.code, self.noise.bias, experiment, self.layout, self.noise.p


@dataclass(frozen=True)
class Tally:
    """The number of failures among the first shots of a series.

    Of two tallies of one series, the longer includes every shot of the shorter.

    Attributes:
        series: The series that the shots come from.
        shots: How many of its shots were decoded.
        errors: How many of those the decoder failed on.
        seconds: The time that the workers spent on them.
        discards: How many of the shots do not count.
        settled: For the stream, whether a trial has found the margin long enough.
        states: The most states in the decoder's trellis, if that is known.
        wrong_qubits: For a turbo code, how many information qubits were wrong in all the shots.
    """

    series: Series
    shots: int = 0
    errors: int = 0
    seconds: float = 0.0
    discards: int = 0
    settled: bool = False
    states: int | None = None
    wrong_qubits: int = 0

    def to_json(self) -> dict[str, Any]:
        """The tally and its series as one flat object, for a table's row or a text catalog's line."""
        series, noise = self.series, self.series.noise
        counts = {name: value for name, value in vars(self).items() if name != "series"}
        plain = {"noise": noise.p, "bias": list(noise.bias), "settings": dict(series.settings)}
        return {"id": series.id, **vars(series), **plain, **counts}

    @classmethod
    def from_json(cls, values: dict[str, Any]) -> "Tally":
        """The tally that `to_json` wrote. Raises ValueError for values that it cannot have written."""
        fields = {name: values[name] for name in ("code", "frames", "seed", "layout")}
        # A text catalog of version 2 has no ebit noise, expansion, settings or discards.
        fields |= {name: values.get(name) for name in ("ebit_noise", "expansion")}
        fields["settings"] = tuple(dict(values.get("settings", {})).items())
        series = Series(noise=Noise(values["noise"], values["bias"]), **fields)
        counts = values["shots"], values["errors"], values.get("discards", 0), values.get("wrong_qubits", 0)
        shots, errors, discards, wrong = counts
        if series.id != values["id"]:
            raise ValueError("the series is not the one that the id was made from")
        if (
            not all(type(count) is int and 0 <= count < 2**63 for count in counts)
            or errors + discards > shots
        ):
            raise ValueError("the counts are impossible")
        settled, states = values.get("settled") is True, int(values.get("states") or 0) or None
        return cls(series, shots, errors, float(values["seconds"]), discards, settled, states, wrong)


def add_up(tallies: Iterable[Tally]) -> list[ErrorRate]:
    """The error rates that the tallies give when the seeds of each measured point are added up.

    The rates are sorted by code, bias, experiment, decoder version and p. No series may be given twice.
    """
    points: defaultdict[Any, list[Tally]] = defaultdict(list)
    for tally in sorted(tallies, key=lambda tally: (tally.series.point, tally.series.seed)):
        points[tally.series.point].append(tally)
    return [
        replace(_total(parts), by_seed=tuple(_total([part]) for part in parts if part.shots))
        for parts in points.values()
    ]


def _total(parts: list[Tally]) -> ErrorRate:
    """The error rate of the summed tallies `parts`, which differ only in their seeds."""
    series = parts[0].series
    wrong = sum(part.wrong_qubits for part in parts)
    return (partial(TurboRate, wrong_qubits=wrong) if series.is_turbo else ErrorRate)(
        code=series.code,
        noise=series.noise,
        frames=series.frames,
        ebit_noise=series.ebit_noise or 0.0,
        expansion=series.expansion,
        settings=series.settings,
        decoder_version=series.layout,
        shots=sum(part.shots for part in parts),
        errors=sum(part.errors for part in parts),
        discards=sum(part.discards for part in parts),
        settled=series.frames is not None or any(part.settled for part in parts),
        states=max(part.states or 0 for part in parts) or None,
        seconds=sum(part.seconds for part in parts),
        seeds=tuple(part.series.seed for part in parts if part.shots),
    )
