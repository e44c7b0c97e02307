"""A measured failure rate, and how far it can be trusted."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..block import block_stabilizers
from ..code import code_id, read_frames
from ..link import Link
from ..noise import Noise
from .interval import binomial_interval

Settings = tuple[tuple[str, int | float | str], ...]


def link_of(noise: Noise, ebit_noise: float | None, settings: Settings) -> Link:
    """The link of an experiment, whose settings hold any erasure probability."""
    return Link(noise, erasure=float(dict(settings).get("erasure", 0)), ebit_noise=ebit_noise or 0)


@dataclass(frozen=True, kw_only=True)
class ErrorRate:
    """How often the decoder failed on random errors in the endless stream, or in a window of frames.

    A shot of a window is all its frames. A shot of the stream is one frame, expanded by any `expansion`.

    Attributes:
        code: The code's matrix, as eaqcc prints it.
        noise: The noise on the qubits that Alice sends.
        frames: The code's frames in the window, or None for the endless stream.
        shots: How many shots were drawn and decoded, over all the seeds.
        errors: How many of those shots the decoder failed on.
        seconds: The time that the workers spent on them.
        seeds: The seeds that the shots came from.
        finished: False only where a simulation was stopped before this point had reached its limit.
        decoder_version: The version of the drawing and decoding. Two versions' counts are never added up.
        discards: How many shots of the stream do not count, since they came within a margin of a failure.
        ebit_noise: The error probability of each of Bob's halves, with the bias of `noise`.
        expansion: The expansion of the circuit that was simulated, or None if the rate depends on none.
        settings: The rest of the experiment, as (name, value) pairs. docs/guide/decoding.md lists them.
        by_seed: The same for each seed alone.
        settled: False for a stream whose margin has not been found long enough. Its rate may be wrong by
            more than `interval` says.
        states: The most states in the decoder's trellis. It is None for the counts of older releases.

    >>> rate = ErrorRate(code="111|1wW", noise=Noise(0.01), frames=10, shots=1000, errors=0)
    >>> print(rate.per_frame, "%.1e" % rate.interval[1])
    0.0 3.7e-04
    """

    code: str
    noise: Noise
    frames: int | None
    shots: int
    errors: int
    seconds: float = 0.0
    seeds: tuple[int, ...] = ()
    finished: bool = True
    decoder_version: int = 1
    discards: int = 0
    ebit_noise: float = 0.0
    expansion: int | None = None
    settings: Settings = ()
    by_seed: tuple["ErrorRate", ...] = field(default=(), repr=False, compare=False)
    settled: bool = True
    states: int | None = field(default=None, compare=False)

    @property
    def id(self) -> str:
        """The code's id."""
        return code_id(self.code)

    @property
    def link(self) -> Link:
        """The noise, the erasure probability and the ebit noise, as one value."""
        return link_of(self.noise, self.ebit_noise, self.settings)

    @property
    def tail_biting(self) -> bool:
        """Whether the `frames` were joined into a ring."""
        return "tail_biting" in dict(self.settings)

    @cached_property
    def rate_pair(self) -> tuple[Fraction, Fraction]:
        """The rate and the entanglement of the code that was simulated, with any added generators."""
        if self.tail_biting:
            code, frames = read_frames(self.code), self.frames_per_shot
            (stabilizers, ebits), n = block_stabilizers(code, frames, tail_biting=True), code.n * frames
            return Fraction(n + ebits - len(stabilizers), n), Fraction(ebits, n)
        rows = read_frames(str(dict(self.settings).get("measured", self.code)))
        sent = read_frames(self.code).n * (self.expansion or 1)
        rate = rows.rate * rows.n / sent
        return rate, rate - 1 + Fraction(len(rows.rows), sent)

    @property
    def information(self) -> Fraction:
        """The number of information qubits in one of the code's frames."""
        return self.rate_pair[0] * read_frames(self.code).n

    @property
    def per_qubit(self) -> float | None:
        """The failure rate of one information qubit, 1 − (1 − `per_frame`)^(1/`information`), or None."""
        if self.per_frame is None or not self.information:
            return None
        return _share(self.per_frame, float(self.information))

    @property
    def hashing_limit(self) -> float | None:
        """The link's hashing limit at the code's rate pair, as `Link.hashing_limit` defines it."""
        return self.link.hashing_limit(*self.rate_pair)

    @property
    def frames_per_shot(self) -> int:
        """The number of the code's frames in one shot."""
        return self.frames or self.expansion or 1

    @property
    def counted(self) -> int:
        """The shots that were not discarded."""
        return self.shots - self.discards

    @property
    def per_frame(self) -> float | None:
        """The failure rate of one frame: 1 − (1 − errors/counted)^(1/L), where a shot has L frames.

        It is None if no shot was counted. With no errors, quote `interval`.
        """
        return self._per_frame(self.errors / self.counted) if self.counted else None

    @cached_property
    def interval(self) -> tuple[float, float]:
        """Clopper and Pearson's 95% interval for `per_frame`."""
        low, high = binomial_interval(self.errors, self.counted)
        return self._per_frame(low), self._per_frame(high)

    def _per_frame(self, per_shot: float) -> float:
        return _share(per_shot, self.frames_per_shot)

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
            "discards": self.discards,
            "ebit_noise": self.ebit_noise,
            "expansion": self.expansion,
            "settings": dict(self.settings),
            "settled": self.settled,
            "frames_per_shot": self.frames_per_shot,
            "decoder_states": self.states,
            "erasure": self.link.erasure,
            "tail_biting": self.tail_biting,
            "per_qubit": self.per_qubit,
            "hashing_limit": self.hashing_limit,
        }


def _share(failure: float, parts: float) -> float:
    """The failure probability of one of so many independent parts, if the whole fails with this one."""
    return abs(math.expm1(math.log1p(-failure) / parts)) if failure < 1 else 1.0
