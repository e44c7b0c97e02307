"""A simulation from start to end, on the driver of the searches."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from functools import partial
from itertools import product
from typing import Any, SupportsIndex

from ...core.as_code import as_code
from ...core.code import Code, code_id
from ...core.decoding.decoder import DEFAULT_MEGABYTES
from ...core.decoding.error_rate import ErrorRate as ErrorRate
from ...core.decoding.noise import Noise
from ...core.errors import InputError
from ...storage import Catalog
from ...storage.tally import Series
from ..engines.protocol import EngineName
from ..runner.driver import Opener, run_jobs
from ..runner.options import RunOptions
from ..runner.progress import Progress
from .experiment import Experiment, Planner
from .simulation_job import Limits, SimulationJob

_USUAL_ERRORS = 1000
# A shot of the stream is a single frame, so it takes more of them.
_USUAL_WINDOW_SHOTS, _USUAL_STREAM_SHOTS = 10**6, 10**7
# Some points never fail, so a limit on errors alone would not end them. They get this many times the usual.
_MORE_SHOTS_BESIDE_ERRORS = 100


def simulate(
    codes: Code | str | Iterable[Code | str],
    catalog: Catalog | str | os.PathLike[str],
    *,
    noise: Noise | float | Iterable[Noise | float],
    frames: int | Iterable[int | None] | None = None,
    ebit_noise: float | Iterable[float] = 0.0,
    expansion: int | None = None,
    margin: int | None = None,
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

    A point is one choice each of the code, the frames, the ebit noise and the noise. It ends when this seed
    has given it `max_shots` shots or `max_errors` errors. With neither, the limits are 1,000 errors, and 10⁷
    shots of the stream or 10⁶ of a window. With errors alone, the shots stop at 100 times as many.

    Args:
        codes: A code or several, each a `Code` or text that `parse` reads.
        catalog: Where the counts are kept: a catalog open for writing, or its path or URL.
        noise: A noise or several. A bare number is the probability of depolarizing noise.
        frames: None for the endless stream, or the frames of a window outside which there is no noise, or
            several of these.
        ebit_noise: The error probability of each of Bob's halves of the ebits, or several.
        expansion: The expansion of the circuit, as for `build_circuit`. By default it is the least.
        margin: The frames of the stream's margins, in place of those that the code's memory calls for.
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
    points = codes, noise, frames, max_shots, max_errors, seed, max_megabytes
    plan = partial(plan_points, *points, ebit_noise, expansion, margin)
    ending = run_jobs(plan, catalog, options, progress)
    ending.raise_if_cut_short()
    return tuple(job.rate for job in ending.jobs)


def plan_points(
    codes: Code | str | Iterable[Code | str],
    noise: Noise | float | Iterable[Noise | float],
    frames: int | Iterable[int | None] | None,
    max_shots: int | None,
    max_errors: int | None,
    seed: int,
    max_megabytes: int,
    ebit_noise: float | Iterable[float] = 0.0,
    expansion: int | None = None,
    margin: int | None = None,
) -> list[Opener[SimulationJob]]:
    """A job for each point, in the order given and without repeats. All refusals happen here."""
    if not isinstance(seed, SupportsIndex) or not 0 <= int(seed) < 2**63:
        raise InputError(f"the seed is {seed!r}; give a whole number from 0 to 2^63 - 1")
    noises, windows, ebit_noises = (
        list(map(Noise.of, _several(noise))),
        _several(frames),
        _several(ebit_noise),
    )
    if margin is not None and None not in windows:
        raise InputError(f"a margin of {margin} was given, but only the stream has one; drop it or --frames")
    openers: dict[Series, Opener[SimulationJob]] = {}
    for code in _several(codes):
        planner = Planner(as_code(code), expansion, margin, int(seed))
        for window, on_bob, each in product(windows, ebit_noises, noises):
            series = planner.series(each, window, on_bob)
            branches, limits = _branches(series, max_megabytes), _limits(series, max_shots, max_errors)
            openers[series] = partial(SimulationJob, series, branches, max_megabytes, limits)
    if not openers:
        raise InputError("there is nothing to simulate; give at least one code and one level of noise")
    return list(openers.values())


def _branches(series: Series, max_megabytes: int) -> int:
    """The size of the series' trellis, unless its decoder is refused."""
    try:
        return Experiment.of(series).decoder(max_megabytes).branches
    except InputError as error:
        if series.expansion is None:
            raise
        rows = f"the rows that Bob measures at expansion {series.expansion}"
        raise InputError(
            f"code {code_id(series.code)} is decoded as the code of {rows}, and {error}"
        ) from None


def _limits(series: Series, max_shots: int | None, max_errors: int | None) -> Limits:
    usual = _USUAL_STREAM_SHOTS if series.frames is None else _USUAL_WINDOW_SHOTS
    if max_shots is not None:
        return Limits(max_shots, max_errors)
    if max_errors is not None:
        return Limits(usual * _MORE_SHOTS_BESIDE_ERRORS, max_errors)
    return Limits(usual, _USUAL_ERRORS)


def _several(given: object) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
