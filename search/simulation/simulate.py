"""A simulation from start to end, on the same runner as a search."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from itertools import product, starmap
from typing import Any

from ...core.as_code import as_code
from ...core.circuits import Circuit
from ...core.code import Code
from ...core.decoding.decoder import DEFAULT_MEGABYTES
from ...core.decoding.error_rate import ErrorRate as ErrorRate
from ...core.errors import InputError
from ...core.link import Link
from ...core.noise import Noise
from ...storage import Catalog
from ...storage.catalog import for_writing
from ...storage.tally import Series, Tally
from ..jobs.driver import run_jobs
from ..jobs.ending import Ending, raise_if_cut_short
from ..jobs.engines.protocol import EngineName
from ..jobs.options import RunOptions
from ..progress import Progress, telling
from .experiment import Experiment
from .request import Request
from .simulation_job import ShotLimits, SimulationJob


def simulate(
    codes: Code | Circuit | str | Iterable[Code | Circuit | str],
    catalog: Catalog | str | os.PathLike[str],
    *,
    noise: Link | Noise | float | Iterable[Link | Noise | float],
    erasure: float | Iterable[float] = 0.0,
    frames: int | Iterable[int | None] | None = None,
    ebit_noise: float | Iterable[float] = 0.0,
    expansion: int | None = None,
    margin: int | None = None,
    tail_biting: bool = False,
    max_shots: int | None = None,
    max_errors: int | None = None,
    seed: int = 0,
    max_megabytes: int = DEFAULT_MEGABYTES,
    engine: EngineName = "auto",
    workers: int | None = None,
    address: str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
    on_end: Callable[[Ending], object] = raise_if_cut_short,
) -> tuple[ErrorRate, ...]:
    """Measure how often each code fails under each noise, or go on where an earlier call stopped.

    A point is one choice each of the code, the frames and the link. It ends when this seed
    has given it `max_shots` shots or `max_errors` errors. With neither, the limits are 1,000 errors, and 10⁷
    shots of the stream or 10⁶ of a window. With errors alone, the shots stop at 100 times as many.

    Args:
        codes: A code or several, each a `Code` or text that `parse` reads. For a `Circuit`, Bob measures
            exactly its `measured` rows.
        catalog: Where the counts are kept: a catalog open for writing, or its path or URL.
        noise: A noise or several. A bare number is the probability of depolarizing noise. A `Link`
            brings its own erasure probability and ebit noise.
        erasure: The probability that a qubit is erased, or several.
        frames: None for the endless stream, or the frames of a window outside which there is no noise, or
            several of these.
        ebit_noise: The error probability of each of Bob's halves of the ebits, or several.
        expansion: The expansion of the circuit, as for `build_circuit`. By default it is the least.
        margin: The frames of the stream's margins, in place of those that a trial on the link finds.
        tail_biting: Join the `frames` into a ring, which gives the block code that `block_code` builds.
        max_shots: The most shots that this seed gives a point.
        max_errors: The number of failures at which this seed ends a point.
        seed: Chooses the random errors. Different seeds give independent shots.
        max_megabytes: The most memory that each worker's decoder may take.
        engine: "inline" for this process, "ray", or "auto" to choose by the size of the job.
        workers: How many shards run at once. The default is every core that may be used.
        address: The address of a running Ray cluster.
        time_limit: The seconds after which the rates are returned as they stand; check their `finished`.
        progress: Called a few times a second with the state of the work.
        on_end: Called with an `Ending` once the counts are saved. By default, Ctrl-C and SIGTERM then have
            their usual effect, and shards that kept failing raise JobError.

    Returns:
        A rate for each point. It also counts the catalog's shots from other seeds, if the same version of
        the decoder made them.

    >>> [rate] = simulate("w1W|101", "eaqcc.db", noise=0.05, frames=4, max_shots=3000, engine="inline")
    >>> rate.errors, round(rate.per_frame, 3)
    (175, 0.015)
    """
    options = RunOptions(engine=engine, workers=workers, address=address, time_limit=time_limit)
    request = Request(
        codes=tuple(each if isinstance(each, Circuit) else as_code(each) for each in several(codes)),
        links=tuple(starmap(_link, product(several(ebit_noise), several(erasure), several(noise)))),
        windows=tuple(several(frames)),
        expansion=expansion,
        margin=margin,
        tail_biting=tail_biting,
        seed=seed,
        max_megabytes=max_megabytes,
    )
    limits = ShotLimits(max_shots, max_errors)
    rates, ending = run_experiments(request.experiments(), limits, catalog, options, progress)
    on_end(ending)
    return rates


def run_experiments(
    experiments: Iterable[Experiment],
    limits: ShotLimits,
    catalog: Catalog | str | os.PathLike[str],
    options: RunOptions,
    progress: Callable[[Progress], object] | None = None,
) -> tuple[tuple[ErrorRate, ...], Ending]:
    """Take experiments of any kind to the limits. Returns a rate for each, and how the work ended."""
    plan = partial(plan_points, experiments, limits)
    jobs, ending = run_jobs(plan, for_writing(catalog), options, telling(progress))
    return tuple(job.rate for job in jobs), ending


def plan_points(
    experiments: Iterable[Experiment], limits: ShotLimits
) -> list[Callable[[Catalog], SimulationJob]]:
    """For each experiment, without repeats, a function that enters its job in a catalog."""
    openers: dict[Series, Callable[[Catalog], SimulationJob]] = {}
    for experiment in experiments:
        # A copy is measured, so that the experiment itself stays free of tables.
        copy, series = replace(experiment), experiment.series
        seconds, empty = copy.block_seconds(), Tally(series, settled=copy.settled, states=copy.states)
        openers[series] = partial(SimulationJob, experiment, seconds, empty, limits)
    return list(openers.values())


def _link(ebit_noise: float, erasure: float, noise: Link | Noise | float) -> Link:
    if not isinstance(noise, Link):
        return Link(noise, erasure=erasure, ebit_noise=ebit_noise)
    if ebit_noise or erasure:
        raise InputError(f"{noise} has its own erasure and ebit noise; drop those arguments, or give a Noise")
    return noise


def several(given: object) -> list[Any]:
    """The values of an argument that takes one or several."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
