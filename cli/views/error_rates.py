"""Measured failure rates as people read them, for `simulate`, `show` and the report."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..output import note, plural, print_json, print_table
from .ending import STOPS, time_and_engine
from .entries import SHORT_ID

if TYPE_CHECKING:
    from ...core.decoding.error_rate import ErrorRate
    from ...search.jobs.ending import Ending

_MOST_DISCARDS = 0.999
# The settings that `details` puts into words, or that follow from those.
_KNOWN_SETTINGS = {"margin", "block", "measured", "bob_gates", "bob_places"}


def rate_cells(rate: ErrorRate) -> tuple[str, ...]:
    """A rate's table cells: p, counted shots, errors, failures per frame, and the 95% interval.

    With no errors, the failures per frame are given only as an upper bound.
    """
    low, high = _rounded(rate.interval[0], up=False), _rounded(rate.interval[1], up=True)
    estimate = f"{rate.per_frame:.2e}" if rate.errors else f"< {high}" if rate.counted else "-"
    return f"{rate.noise.p:g}", f"{rate.counted:,}", f"{rate.errors:,}", estimate, f"{low} to {high}"


def _rounded(bound: float, *, up: bool) -> str:
    """An end of an interval as text with three digits, rounded outward so that it stays a bound."""
    if bound in (0, 1):
        return f"{bound:g}"
    unit = 10.0 ** (math.floor(math.log10(bound)) - 2)
    return f"{(math.ceil if up else math.floor)(bound / unit) * unit:.2e}"


def setting(rate: ErrorRate) -> str:
    """A rate's whole experiment in words. Rates of one code with the same words differ only in p."""
    return ", ".join([*conditions(rate), *ebit_phrase(rate), *details(rate)])


def conditions(rate: ErrorRate) -> list[str]:
    """Phrases for the user's choices in an experiment: stream or window, kind of noise, and expansion."""
    extent = "the endless stream" if rate.frames is None else f"a window of {plural(rate.frames, 'frame')}"
    return [extent, rate.noise.kind, *([f"expansion {rate.expansion}"] if (rate.expansion or 1) > 1 else [])]


def ebit_phrase(rate: ErrorRate) -> list[str]:
    """A list with the phrase for a rate's ebit noise, or an empty list if the ebits are perfect."""
    return [f"ebit noise {rate.ebit_noise:.12g}"] if rate.ebit_noise else []


def details(rate: ErrorRate) -> list[str]:
    """Phrases for an experiment's finer settings, such as its margin, measured rows and decoder version."""
    from ...core.code import code_id

    settings, phrases = dict(rate.settings), []
    if "margin" in settings:
        phrases.append(f"margin {settings['margin']} in blocks of {settings.get('block')}")
    if "measured" in settings:
        gates = len(str(settings.get("bob_gates", "")).split())
        after = f" after {plural(gates, 'gate')} on Bob's halves" if gates else ""
        phrases.append(f"measured rows {code_id(str(settings['measured']))[:SHORT_ID]}{after}")
    phrases += [f"{name} {value}" for name, value in rate.settings if name not in _KNOWN_SETTINGS]
    return phrases + ([f"decoder version {rate.decoder_version}"] if rate.decoder_version != 1 else [])


def print_rates(rates: Iterable[ErrorRate]) -> None:
    """Print a table for each code and experiment, with a row for each level of noise and of ebit noise."""
    tables: defaultdict[tuple[str, ...], list[ErrorRate]] = defaultdict(list)
    for rate in rates:
        tables[rate.id, ", ".join(conditions(rate)), ", ".join(details(rate))].append(rate)
    for (code_id, chosen, small_print), table in tables.items():
        print(f"\nFailures of {code_id[:SHORT_ID]} on {chosen}{f' ({small_print})' if small_print else ''}:")
        _print_table(table)


def _print_table(rates: Sequence[ErrorRate]) -> None:
    headers = ["p", "shots" if rates[0].frames else "counted", "errors", "per frame", "95% interval"]
    rows = [list(rate_cells(rate)) for rate in rates]
    if rates[0].ebit_noise:
        headers.insert(1, "ebit noise")
        for row, rate in zip(rows, rates, strict=True):
            row.insert(1, f"{rate.ebit_noise:g}")
    print_table(headers, rows)


def print_simulation(rates: Sequence[ErrorRate], ending: Ending, seed: int, *, as_json: bool) -> None:
    """Print a simulation's rates, and on stderr how it ended and any cautions about the counts."""
    if as_json:
        for rate in rates:
            print_json(rate.to_json())
    else:
        print_rates(rates)
    if others := {other for rate in rates for other in rate.seeds} - {seed}:
        note(f"The counts include the catalog's shots from {plural(len(others), 'other seed')}.")
    if lost := [rate for rate in rates if rate.discards > _MOST_DISCARDS * rate.shots]:
        note(
            f"At p = {min(rate.noise.p for rate in lost):g} the decoder is so seldom right for a whole "
            f"margin that over {_MOST_DISCARDS:.1%} of the stream's shots are discarded. A short window "
            "(--frames) still gives a rate."
        )
    if ending.failure_message:
        note(f"error: {ending.failure_message}")
    if ending.stopped:
        note(f"{STOPS[ending.stopped]}. These counts are kept: run the same command again to go on.")
    elif ending.engine is None:
        note("Already complete. For more shots, raise the limits or give another --seed.")
    elif not ending.failure_message:
        note(f"Simulated {time_and_engine(ending)}.")
