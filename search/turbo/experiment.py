"""A turbo code's words as an experiment, and its simulation from start to end."""

from __future__ import annotations

import logging
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, cast

import numpy as np

from ...core.decoding.error_rate import Settings
from ...core.errors import InputError
from ...core.link import Link, as_link
from ...core.noise import Noise
from ...core.turbo.code import MAX_ITERATIONS, TurboCode, pair_text, stored_code, whole_number
from ...core.turbo.rate import TurboRate
from ...storage import Catalog
from ...storage.tally import Series
from ..jobs.ending import Ending, raise_if_cut_short
from ..jobs.engines.protocol import EngineName
from ..jobs.options import RunOptions
from ..progress import Progress
from ..simulation.experiment import ERASED, Counts, Experiment, Letters
from ..simulation.simulate import run_experiments, several
from ..simulation.simulation_job import ShotLimits

if TYPE_CHECKING:
    from ...core.turbo.decoder import TurboDecoder

# Raise it with any change to which words of a series fail.
SERIES_LAYOUT = 1
# From benchmarks/bench_turbo.py, for a word of about eight iterations. They size the shards, and limit how
# many pairs a search compares.
_SECONDS_PER_QUBIT, _SECONDS_PER_BRANCH = 2e-8, 1.2e-9

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class TurboExperiment(Experiment):
    """A shot is one word of a turbo code. It fails if any information qubit is wrong."""

    usual_shots = 10**4
    # The lanes run dry at the end of a batch, so a batch holds many words.
    letters_per_batch = 1 << 21

    @staticmethod
    def of(code: TurboCode, link: Link, iterations: int, seed: int, more: Settings = ()) -> TurboExperiment:
        """The experiment of a code on a link, with any `more` settings that set its series apart."""
        if link.ebit_noise:
            raise InputError("a turbo code is decoded with perfect ebits; give a link with no ebit noise")
        settings = {"information": code.information, "interleaver": code.interleaver, **dict(more)}
        settings["iterations"] = whole_number(iterations, "the number of iterations", 1, MAX_ITERATIONS)
        series = Series(
            code=pair_text(code.outer, code.inner),
            noise=link.noise,
            frames=1,
            seed=whole_number(seed, "the seed", 0, 2**63 - 1),
            layout=SERIES_LAYOUT,
            settings=tuple((settings | ({"erasure": link.erasure} if link.erasure else {})).items()),
        )
        return TurboExperiment(series)

    @cached_property
    def code(self) -> TurboCode:
        return stored_code(self.series.code, self.series.settings)

    @cached_property
    def decoder(self) -> TurboDecoder:
        from ...core.turbo.decoder import TurboDecoder

        return TurboDecoder(
            self.code, self.series.noise, iterations=int(dict(self.series.settings)["iterations"])
        )

    @property
    def qubits(self) -> int:
        return self.code.n

    def block_seconds(self) -> float:
        from ...core.turbo.trellis import SeedTrellis

        inner = self.code.inner
        return self.qubits * (
            _SECONDS_PER_QUBIT + _SECONDS_PER_BRANCH * SeedTrellis(inner).branches / inner.frame
        )

    def measure(self, errors: Letters) -> tuple[Letters, Letters | None]:
        erasures = errors // np.uint8(ERASED) if self.series.link.erasure else None
        return self.code.measure(errors & np.uint8(3))[0], erasures

    def decode(self, measured: tuple[Letters, Letters | None]) -> Letters:
        """The correction of each word, as letters on its information qubits."""
        return self.decoder.decode(*measured)

    def judge(self, errors: Letters, corrections: Letters) -> tuple[Counts, bool]:
        return (self.code.measure(errors)[1] != corrections).sum(axis=1, keepdims=True), False


def simulate_turbo(
    code: TurboCode,
    catalog: Catalog | str | os.PathLike[str],
    *,
    noise: Link | Noise | float | Iterable[Link | Noise | float],
    iterations: int = 30,
    max_shots: int | None = None,
    max_errors: int | None = None,
    seed: int = 0,
    engine: EngineName = "auto",
    workers: int | None = None,
    address: str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
    on_end: Callable[[Ending], object] = raise_if_cut_short,
) -> tuple[TurboRate, ...]:
    """Measure how often a turbo code's words fail under each noise, or go on where an earlier call stopped.

    A point ends at `max_shots` words or `max_errors` failures. With neither, the limits are 10,000 words and
    1,000 failures. With failures alone, the words stop at a million.

    Args:
        code: The turbo code. Counts are added up only for one and the same interleaver.
        catalog: Where the counts are kept: a catalog open for writing, or its path or URL.
        noise: A noise or several. A bare number is the probability of depolarizing noise. A `Link` brings
            its own erasure probability.
        iterations: The most iterations for a word.
        max_shots: The most words that this seed gives a point.
        max_errors: The number of failures at which this seed ends a point.
        seed: Chooses the random errors. Different seeds give independent shots.
        engine: "inline" for this process, "ray", or "auto" to choose by the size of the job.
        workers: How many shards run at once. The default is every core that may be used.
        address: The address of a running Ray cluster.
        time_limit: The seconds after which the rates are returned as they stand; check their `finished`.
        progress: Called a few times a second with the state of the work.
        on_end: Called with an `Ending` once the counts are saved, as in `simulate`.

    >>> from eaqcc.core import Seed
    >>> outer = Seed(2, 1, 1, 0, (252, 227, 152, 98, 186, 16, 164, 204))
    >>> code = TurboCode(outer, Seed(2, 1, 0, 1, (176, 100, 83, 211, 22, 20, 142, 158)), 200)
    >>> [rate] = simulate_turbo(code, "eaqcc.db", noise=0.1, max_shots=100, engine="inline")
    >>> rate.errors, round(rate.hashing_limit, 4)
    (0, 0.2917)
    """
    options = RunOptions(engine=engine, workers=workers, address=address, time_limit=time_limit)
    if not (links := list(map(as_link, several(noise)))):
        raise InputError("there is nothing to simulate; give at least one level of noise")
    experiments = [TurboExperiment.of(code, link, iterations, seed) for link in links]
    limits = ShotLimits(max_shots, max_errors)
    if fault := _fault(code):
        _log.warning("warning: the inner seed is %s", fault)
    rates, ending = run_experiments(experiments, limits, catalog, options, progress)
    on_end(ending)
    return cast(tuple[TurboRate, ...], rates)


def _fault(code: TurboCode) -> str:
    """What is wrong with the inner seed and what follows from that, or the empty text."""
    faults = {
        "catastrophic, so the iterations may never get started, whatever the noise": code.inner.catastrophic,
        "not recursive, so the distance stays bounded, and longer words fail more often on an error floor": (
            not code.inner.recursive
        ),
    }
    found = ". It is also ".join(text for text, applies in faults.items() if applies)
    return found and found + (
        "." if code.inner.ebits else ". Only a seed with an ebit can avoid both faults."
    )
