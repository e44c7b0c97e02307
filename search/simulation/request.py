"""What a user asks to have simulated, and the experiments that answer the request."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import SupportsIndex

from ...core.block import check_block_frames
from ...core.circuits import Circuit, build_circuit
from ...core.code import Code, check_memory
from ...core.decoding.decoder import DEFAULT_MEGABYTES, check_frames
from ...core.decoding.error_rate import Settings
from ...core.decoding.measured_rows import MeasuredRows, measured_rows
from ...core.decoding.ring import ring_with_bob
from ...core.decoding.stream import block_length, checked_margin, least_margin
from ...core.errors import InputError
from ...core.link import Link
from ...storage.tally import Series
from .experiment import Experiment
from .margin import settled_stream, trial
from .viterbi_experiments import RingExperiment, StreamExperiment, WindowExperiment

# Raise it with any change to which shots of a series fail: to the drawing, or to how the decoder breaks ties.
SERIES_LAYOUT = 1

_log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class Request:
    """The points to simulate: each code on each link, in each window. A window of None is the stream.

    The other fields are the arguments of `simulate` that have their names.
    """

    codes: tuple[Code | Circuit, ...]
    links: tuple[Link, ...]
    windows: tuple[int | None, ...] = (None,)
    expansion: int | None = None
    margin: int | None = None
    tail_biting: bool = False
    seed: int = 0
    max_megabytes: int = DEFAULT_MEGABYTES

    def __post_init__(self) -> None:
        if not isinstance(self.seed, SupportsIndex) or not 0 <= int(self.seed) < 2**63:
            raise InputError(f"the seed is {self.seed!r}; give a whole number from 0 to 2^63 - 1")
        if self.margin is not None and None not in self.windows:
            raise InputError(
                f"a margin of {self.margin} was given, but only the stream has one; drop it or --frames"
            )
        if self.tail_biting and None in self.windows:
            raise InputError("--tail-biting needs the length of the ring; add --frames, such as --frames 8")
        if self.tail_biting and (
            self.expansion is not None or any(isinstance(each, Circuit) for each in self.codes)
        ):
            raise InputError(
                "a tail-biting block has no circuit and no expansion; drop --expansion or --tail-biting"
            )
        if not (self.codes and self.links and self.windows):
            raise InputError("there is nothing to simulate; give at least one code and one level of noise")

    def experiments(self) -> Iterator[Experiment]:
        """An experiment for each point, by code, then window, then link."""
        for code in self.codes:
            planner = _Planner(code, self)
            block = planner.ring if self.tail_biting else planner.window
            for frames, link in product(self.windows, self.links):
                yield planner.stream(link) if frames is None else block(link, frames)


class _Planner:
    """Makes the experiments of one code. Its circuit is built once, and only if an experiment needs it."""

    def __init__(self, given: Code | Circuit, request: Request) -> None:
        self._given_circuit = given if isinstance(given, Circuit) else None
        code = given.code if isinstance(given, Circuit) else given
        check_memory(code)
        self._code, self._request = code, request
        if not code.entanglement and any(link.ebit_noise for link in request.links):
            _log.warning("note: code %s uses no ebits, so the ebit noise has no effect on it", code.id[:8])
        self._margin = None if request.margin is None else checked_margin(request.margin)

    def window(self, link: Link, frames: int) -> Experiment:
        series, rows = self._series(link)
        whole, expansion = check_frames(frames, self._code.n), series.expansion or 1
        if whole % expansion:
            raise InputError(
                f"the window has {whole} frames, but the circuit of {self._code} takes {expansion} at a "
                f"time; give --frames {whole + -whole % expansion}, or drop --frames for the endless stream"
            )
        series = replace(series, frames=whole)
        return WindowExperiment(series, rows, self._request.max_megabytes, whole // expansion)

    def ring(self, link: Link, frames: int) -> Experiment:
        whole, megabytes = check_block_frames(frames, self._code.n), self._request.max_megabytes
        series = replace(self._plain_series(link, (("tail_biting", 1),)), frames=whole)
        if link.ebit_noise and (rows := ring_with_bob(self._code, whole)):
            return RingExperiment(series, rows, megabytes, 1)
        return RingExperiment(series, MeasuredRows(self._code), megabytes, whole)

    def stream(self, link: Link) -> Experiment:
        series, rows = self._series(link)
        decoded, expansion = rows.in_trellis_order, series.expansion or 1

        def with_margin(margin: int) -> StreamExperiment:
            block = block_length(decoded, margin)
            # A series states both in the code's own frames.
            lengths = ("margin", margin * expansion), ("block", block * expansion)
            named = replace(series, settings=series.settings + lengths)
            return StreamExperiment(named, rows, self._request.max_megabytes, block, margin)

        # While Bob's noise is low, the decoder works much as it does on Alice's code alone.
        least = max(least_margin(decoded), -(-least_margin(self._code) // expansion))
        if self._margin is None:
            return settled_stream(with_margin, least)
        given = with_margin(-(-self._margin // expansion))
        return replace(given, settled=given.margin >= least and trial(given, least).passes)

    def _series(self, link: Link) -> tuple[Series, MeasuredRows]:
        """The series on this link, as yet without a window or a margin, and the rows that are decoded."""
        rows, settings = self._with_bob if link.ebit_noise else self._without_bob
        expansion = self._circuit.expansion if settings else None
        return replace(self._plain_series(link, settings), expansion=expansion), rows

    def _plain_series(self, link: Link, settings: Settings) -> Series:
        """The series on this link with these settings, as yet without frames or an expansion."""
        return Series(
            code=str(self._code),
            noise=link.noise,
            frames=None,
            seed=int(self._request.seed),
            layout=SERIES_LAYOUT,
            ebit_noise=link.ebit_noise,
            settings=settings + ((("erasure", link.erasure),) if link.erasure else ()),
        )

    @cached_property
    def _circuit(self) -> Circuit:
        return self._given_circuit or build_circuit(self._code, expansion=self._request.expansion)

    @cached_property
    def _without_bob(self) -> tuple[MeasuredRows, Settings]:
        """The rows to decode if the ebits are perfect. An expansion matters only if it adds generators."""
        if (self._request.expansion is None and not self._given_circuit) or not self._circuit.added:
            return MeasuredRows(self._code), ()
        return MeasuredRows(self._circuit.completed), (("measured", str(self._circuit.completed)),)

    @cached_property
    def _with_bob(self) -> tuple[MeasuredRows, Settings]:
        """The rows to decode if Bob's halves are noisy, and the settings that record those rows."""
        rows, gates = measured_rows(self._circuit, shorten=not self._given_circuit)
        places, applied = " ".join(map(str, rows.places)), " ".join(map(str, gates))
        return rows, (("measured", str(rows.code)), ("bob_places", places), ("bob_gates", applied))
