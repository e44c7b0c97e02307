"""Measured failure rates as people read them, for `simulate`, `show` and the report."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..output import note, plural, print_json, print_table, wrapped
from .ending import STOPS, time_and_engine
from .entries import SHORT_ID

if TYPE_CHECKING:
    from ...core.decoding.error_rate import ErrorRate
    from ...search.jobs.ending import Ending

_MOST_DISCARDS = 0.999
_UNSETTLED = (
    "not settled: no trial has shown that the margin outlasts the error events, so the rate may lie outside "
    "its interval. Simulate the point without --margin or, if that does not settle it, on a long window."
)
# The settings that `details` puts into words, or that follow from those.
_KNOWN_SETTINGS = {"margin", "block", "measured", "bob_gates", "bob_places"}


def rate_cells(rate: ErrorRate) -> tuple[str, ...]:
    """A rate's table cells: p, counted shots, errors, failures per frame, and the 95% interval.

    With no errors, the failures per frame are given only as an upper bound.
    """
    low, high = _rounded(rate.interval[0], up=False), _rounded(rate.interval[1], up=True)
    estimate = f"{rate.per_frame:.2e}" if rate.errors else f"< {high}" if rate.counted else "-"
    interval = f"{low} to {high}" + ("" if rate.settled else ", not settled")
    return f"{rate.noise.p:g}", f"{rate.counted:,}", f"{rate.errors:,}", estimate, interval


def _rounded(bound: float, *, up: bool) -> str:
    """An end of an interval as text with three digits, rounded outward so that it stays a bound."""
    if bound in (0, 1):
        return f"{bound:g}"
    unit = 10.0 ** (math.floor(math.log10(bound)) - 2)
    return f"{(math.ceil if up else math.floor)(bound / unit) * unit:.2e}"


def setting(rate: ErrorRate) -> str:
    """A rate's whole experiment in words. Rates of one code with the same words differ only in p."""
    return ", ".join([*conditions(rate), *ebit_phrase(rate), *details([rate])])


def conditions(rate: ErrorRate) -> list[str]:
    """Phrases for the user's choices in an experiment: stream or window, kind of noise, and expansion."""
    extent = "the endless stream" if rate.frames is None else f"a window of {plural(rate.frames, 'frame')}"
    return [extent, rate.noise.kind, *([f"expansion {rate.expansion}"] if (rate.expansion or 1) > 1 else [])]


def ebit_phrase(rate: ErrorRate) -> list[str]:
    """A list with the phrase for a rate's ebit noise, or an empty list if the ebits are perfect."""
    return [f"ebit noise {rate.ebit_noise:.12g}"] if rate.ebit_noise else []


def curves(rates: Iterable[ErrorRate]) -> list[list[ErrorRate]]:
    """The rates in groups that differ only in their levels of noise, and in the margins that those call for.

    A point that was measured with several margins is in as many groups, with a settled rate in the first.
    """
    groups: defaultdict[object, list[ErrorRate]] = defaultdict(list)
    seen: Counter[object] = Counter()
    for rate in sorted(rates, key=lambda rate: not rate.settled):
        key = rate.id, bool(rate.ebit_noise), *conditions(rate), *_decoder_phrases(rate)
        groups[key, seen[key, rate.noise.p, rate.ebit_noise]].append(rate)
        seen[key, rate.noise.p, rate.ebit_noise] += 1
    return [sorted(group, key=lambda rate: (rate.ebit_noise, rate.noise.p)) for group in groups.values()]


def details(curve: Sequence[ErrorRate]) -> list[str]:
    """Phrases for the finer settings of a curve, such as its margins, measured rows and decoder version."""
    settings = [dict(rate.settings) for rate in curve]
    margins = sorted({(each["margin"], each.get("block")) for each in settings if "margin" in each})
    phrases = [f"margin {margin} in blocks of {block}" for margin, block in margins]
    if len(margins) > 1:
        phrases = [f"margins from {margins[0][0]} to {margins[-1][0]}"]
    return phrases + _decoder_phrases(curve[0])


def _decoder_phrases(rate: ErrorRate) -> list[str]:
    from ...core.code import code_id

    settings, phrases = dict(rate.settings), []
    if "measured" in settings:
        gates = len(str(settings.get("bob_gates", "")).split())
        after = f" after {plural(gates, 'gate')} on Bob's halves" if gates else ""
        phrases.append(f"measured rows {code_id(str(settings['measured']))[:SHORT_ID]}{after}")
    phrases += [f"{name} {value}" for name, value in rate.settings if name not in _KNOWN_SETTINGS]
    return phrases + ([f"decoder version {rate.decoder_version}"] if rate.decoder_version != 1 else [])


def print_rates(rates: Iterable[ErrorRate]) -> None:
    """Print a table for each code and experiment, with a row for each level of noise and of ebit noise."""
    shown = curves(rates)
    for curve in shown:
        first, small_print = curve[0], ", ".join(details(curve))
        chosen = ", ".join(conditions(first)) + (f" ({small_print})" if small_print else "")
        print(f"\nFailures of {first.id[:SHORT_ID]} on {chosen}:")
        _print_table(curve)
        if first.frames is None and first.frames_per_shot > 1:
            print(f"A counted shot is {first.frames_per_shot} frames.")
        if first.ebit_noise and first.states:
            print(f"With Bob's halves, the decoder has {first.states:,} states.")
    if not all(rate.settled for curve in shown for rate in curve):
        print(wrapped(f"\n{_UNSETTLED}"))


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
