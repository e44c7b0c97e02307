"""A simulation from start to end, on the driver of the searches."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, SupportsIndex

from ...core.code import Code
from ...core.decoding.decoder import DEFAULT_MEGABYTES, Decoder
from ...core.decoding.error_rate import ErrorRate as ErrorRate
from ...core.decoding.noise import Noise
from ...core.errors import InputError
from ...storage import Catalog
from ...storage.tally import Series
from ..engines.protocol import EngineName
from ..runner.driver import Opener, run_jobs
from ..runner.options import RunOptions
from ..runner.progress import Progress
from .shots import SERIES_LAYOUT
from .simulation_job import Limits, SimulationJob

_USUAL_LIMITS = Limits(shots=10**6, errors=1000)
# Some points never fail, so a limit on errors alone would not end them.
_SHOTS_BESIDE_ERRORS = 10**8


def simulate(
    codes: Code | str | Iterable[Code | str],
    catalog: Catalog | str | os.PathLike[str],
    *,
    noise: Noise | float | Iterable[Noise | float],
    frames: int,
    max_shots: int | None = None,
    max_errors: int | None = None,
    seed: int = 0,
    max_megabytes: int = DEFAULT_MEGABYTES,
    engine: EngineName = "auto",
    workers: int | None = None,
    address: str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> tuple[ErrorRate, ...]:
    """Measure how often each code fails under each noise, or go on where an earlier call stopped.

    A point is one code under one noise. It ends when this seed has given it `max_shots` shots or `max_errors`
    errors. With neither, the limits are a million and a thousand; with errors alone, the shots stop at 10⁸.

    Args:
        codes: A code or several, each a `Code` or text that `parse` reads.
        catalog: Where the counts are kept: a catalog open for writing, or its path or URL.
        noise: A noise or several. A bare number is the probability of depolarizing noise.
        frames: The frames in the window that is struck by errors and decoded.
        max_shots: The most shots that this seed gives a point.
        max_errors: The number of failures at which this seed ends a point.
        seed: Chooses the random errors. Different seeds give independent shots.
        max_megabytes: The most memory that each worker's decoder may take.
        engine: "inline" for this process, "ray", or "auto" to choose by the size of the job.
        workers: How many shards run at once. The default is every core that may be used.
        address: The address of a running Ray cluster.
        time_limit: The seconds after which the rates are returned as they stand; check their `finished`.
        progress: Called a few times a second with the state of the work.

    Returns:
        A rate for each point. It also counts the catalog's shots from other seeds, if the same version of
        the decoder made them.
    """
    options = RunOptions(engine=engine, workers=workers, address=address, time_limit=time_limit)
    plan = partial(plan_points, codes, noise, frames, max_shots, max_errors, seed, max_megabytes)
    ending = run_jobs(plan, catalog, options, progress)
    ending.raise_if_cut_short()
    return tuple(job.rate for job in ending.jobs)


def plan_points(
    codes: Code | str | Iterable[Code | str],
    noise: Noise | float | Iterable[Noise | float],
    frames: int,
    max_shots: int | None,
    max_errors: int | None,
    seed: int,
    max_megabytes: int,
) -> list[Opener[SimulationJob]]:
    """A job for each code and noise, in the order given and without repeats. All refusals happen here."""
    limits = _USUAL_LIMITS
    if (max_shots, max_errors) != (None, None):
        limits = Limits(_SHOTS_BESIDE_ERRORS if max_shots is None else max_shots, max_errors)
    if not isinstance(seed, SupportsIndex) or not 0 <= int(seed) < 2**63:
        raise InputError(f"the seed is {seed!r}; give a whole number from 0 to 2^63 - 1")
    noises = list(map(Noise.of, _several(noise)))
    openers: dict[Series, Opener[SimulationJob]] = {}
    for code in _several(codes):
        for each in noises:
            decoder = Decoder(code, frames, each, max_megabytes=max_megabytes)
            series = Series(
                code=str(decoder.code),
                noise=each,
                frames=decoder.frames,
                seed=int(seed),
                layout=SERIES_LAYOUT,
            )
            openers[series] = partial(SimulationJob, series, decoder, max_megabytes, limits)
    if not openers:
        raise InputError("there is nothing to simulate; give at least one code and one level of noise")
    return list(openers.values())


def _several(given: object) -> Iterable[Any]:
    return given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
