"""Measured failure rates as people read them, for `simulate`, `show` and the report."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from ..output import note, plural, print_json, print_table
from .ending import STOPS, time_and_engine
from .entries import SHORT_ID

if TYPE_CHECKING:
    from ...core.decoding.error_rate import ErrorRate
    from ...search.runner.driver import Ending
    from ...search.simulation.simulation_job import SimulationJob

_HEADERS = ("p", "shots", "errors", "per frame", "95% interval")


def rate_cells(rate: ErrorRate) -> tuple[str, ...]:
    """With no errors, only an upper bound is known."""
    low, high = _rounded(rate.interval[0], up=False), _rounded(rate.interval[1], up=True)
    estimate = f"{rate.per_frame:.2e}" if rate.errors else f"< {high}" if rate.shots else "-"
    return f"{rate.noise.p:g}", f"{rate.shots:,}", f"{rate.errors:,}", estimate, f"{low} to {high}"


def _rounded(bound: float, *, up: bool) -> str:
    """Three digits, rounded outward so that a bound stays one."""
    if bound in (0, 1):
        return f"{bound:g}"
    unit = 10.0 ** (math.floor(math.log10(bound)) - 2)
    return f"{(math.ceil if up else math.floor)(bound / unit) * unit:.2e}"


def setting(rate: ErrorRate) -> str:
    return f"{plural(rate.frames, 'frame')}, {rate.noise.kind}"


def print_rates(rates: Sequence[ErrorRate]) -> None:
    """A table for each code, window and kind of noise."""
    for (code_id, heading), curve in groupby(rates, lambda rate: (rate.id, setting(rate))):
        print(f"\nFailures of {code_id[:SHORT_ID]} on {heading}:")
        print_table(_HEADERS, map(rate_cells, curve))


def print_simulation(ending: Ending[SimulationJob], seed: int, *, as_json: bool) -> None:
    rates = [job.rate for job in ending.jobs]
    if as_json:
        for rate in rates:
            print_json(rate.to_json())
    else:
        print_rates(rates)
    if others := {other for rate in rates for other in rate.seeds} - {seed}:
        note(f"The counts include the catalog's shots from {plural(len(others), 'other seed')}.")
    if ending.failure_message:
        note(f"error: {ending.failure_message}")
    if ending.stopped:
        note(f"{STOPS[ending.stopped]}. These counts are kept: run the same command again to go on.")
    elif ending.engine is None:
        note("Already complete. For more shots, raise the limits or give another --seed.")
    elif not ending.failure_message:
        note(f"Simulated {time_and_engine(ending)}.")
