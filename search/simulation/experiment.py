"""What a series of shots simulates: from the user's choices to a `Series`, and from that to a decoder.

A series holds every choice that bears on its counts, with those that were made for the user among its
`settings`. So a worker needs nothing else, and counts that rest on other choices are never added to it.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache
from numbers import Real
from typing import SupportsIndex

from ...core.circuits import Circuit, build_circuit
from ...core.code import Code, check_memory, read_frames
from ...core.decoding import Decoder, Noise
from ...core.decoding.decoder import check_frames
from ...core.decoding.error_rate import Settings
from ...core.decoding.measured_rows import MeasuredRows, measured_rows
from ...core.decoding.noise import MAX_P
from ...core.decoding.stream import StreamDecoder, block_length, checked_margin, usual_margin
from ...core.errors import InputError
from ...storage.tally import Series

# Raise it with any change to which shots of a series fail: to the drawing, or to how the decoder breaks ties.
SERIES_LAYOUT = 1


class Planner:
    """Makes the series of one code. Its circuit is built once, and only if a series needs it."""

    def __init__(self, code: Code, expansion: int | None, margin: int | None, seed: int) -> None:
        check_memory(code)
        self._code, self._expansion, self._seed = code, expansion, seed
        self._margin = None if margin is None else checked_margin(margin)

    def series(self, noise: Noise, frames: int | None, ebit_noise: float) -> Series:
        if not isinstance(ebit_noise, Real) or not 0 <= float(ebit_noise) <= MAX_P:
            raise InputError(f"the ebit noise is {ebit_noise!r}; give a probability from 0 to {MAX_P}")
        rows, settings = self._with_bob if ebit_noise else self._without_bob
        expansion = self._circuit.expansion if settings else None
        if frames is None:
            settings += self._stream_settings(rows.in_trellis_order, expansion or 1)
        else:
            frames = _window(frames, self._code, expansion or 1)
        return Series(
            code=str(self._code),
            noise=noise,
            frames=frames,
            seed=self._seed,
            layout=SERIES_LAYOUT,
            ebit_noise=ebit_noise,
            expansion=expansion,
            settings=settings,
        )

    @cached_property
    def _circuit(self) -> Circuit:
        return build_circuit(self._code, expansion=self._expansion)

    @cached_property
    def _without_bob(self) -> tuple[MeasuredRows, Settings]:
        """With perfect ebits, an expansion matters only through the generators that it adds."""
        if self._expansion is None or not self._circuit.added:
            return MeasuredRows(self._code), ()
        return MeasuredRows(self._circuit.completed), (("measured", str(self._circuit.completed)),)

    @cached_property
    def _with_bob(self) -> tuple[MeasuredRows, Settings]:
        rows, gates = measured_rows(self._circuit)
        places, applied = " ".join(map(str, rows.places)), " ".join(map(str, gates))
        return rows, (("measured", str(rows.code)), ("bob_places", places), ("bob_gates", applied))

    def _stream_settings(self, decoded: Code, expansion: int) -> Settings:
        """The margin and the block, in the code's own frames."""
        # While Bob's noise is low, the decoder works much as it does on Alice's code alone.
        wanted = self._margin or max(usual_margin(decoded) * expansion, usual_margin(self._code))
        margin = -(-wanted // expansion)
        return ("margin", margin * expansion), ("block", block_length(decoded, margin) * expansion)


def _window(frames: SupportsIndex, code: Code, expansion: int) -> int:
    whole = check_frames(frames, code.n)
    if whole % expansion:
        raise InputError(
            f"the window has {whole} frames, but the circuit of {code} takes {expansion} at a time; give "
            f"--frames {whole + -whole % expansion}, or leave --frames out for the endless stream"
        )
    return whole


@dataclass(frozen=True)
class Experiment:
    """Errors are drawn and decoded in blocks of `frames` frames of `code`, under a noise for each qubit.

    A block is one shot of a window, whose `margin` is None, or many shots of the stream. `noises` starts
    again after its last.
    """

    code: Code
    frames: int
    noises: tuple[Noise, ...]
    margin: int | None

    @staticmethod
    @lru_cache(maxsize=64)
    def of(series: Series) -> Experiment:
        settings, expansion = dict(series.settings), series.expansion or 1
        places = tuple(map(int, str(settings.get("bob_places", "")).split()))
        rows = MeasuredRows(read_frames(str(settings.get("measured", series.code))), places)
        code, window = rows.in_trellis_order, series.frames and series.frames // expansion
        noises: tuple[Noise, ...] = (series.noise,)
        if places:
            noises = rows.noises(series.noise, Noise(series.ebit_noise or 0, series.noise.bias), window)
        if window is None:
            frames, margin = (int(settings[name]) // expansion for name in ("block", "margin"))
            return Experiment(code, frames, noises, margin)
        return Experiment(code, len(noises) // code.n if places else window, noises, None)

    @property
    def qubits(self) -> int:
        """The qubits of a block."""
        return self.frames * self.code.n

    @property
    def shots(self) -> int:
        """The shots of a block."""
        return 1 if self.margin is None else self.frames - 2 * self.margin

    def decoder(self, max_megabytes: int) -> Decoder:
        if self.margin is None:
            return Decoder(self.code, self.frames, self.noises, max_megabytes=max_megabytes)
        return StreamDecoder(
            self.code, self.frames, self.noises, margin=self.margin, max_megabytes=max_megabytes
        )
