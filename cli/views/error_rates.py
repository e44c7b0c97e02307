"""Measured failure rates as people read them, for `simulate`, `show` and the report."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, TypeVar

from ..output import note, plural, print_json, print_table, wrapped
from .ending import STOPS, time_and_engine
from .entries import SHORT_ID

if TYPE_CHECKING:
    from ...core.decoding.error_rate import ErrorRate
    from ...search.jobs.ending import Ending

Rate = TypeVar("Rate", bound="ErrorRate")

_MOST_DISCARDS = 0.999
_UNSETTLED = (
    "not settled: no trial has shown that the margin outlasts the error events, so the rate may lie outside "
    "its interval. Simulate the point without --margin or, if that does not settle it, on a long window."
)
# The settings that `details` puts into words, or that follow from those.
_KNOWN_SETTINGS = {"margin", "block", "measured", "bob_gates", "bob_places", "erasure", "tail_biting"}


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
    return ", ".join([*conditions(rate), *level_phrases(rate), *details([rate])])


def conditions(rate: ErrorRate) -> list[str]:
    """Phrases for the user's choices in an experiment: stream or window, kind of noise, and expansion."""
    shape = "a tail-biting ring" if rate.tail_biting else "a window"
    extent = "the endless stream" if rate.frames is None else f"{shape} of {plural(rate.frames, 'frame')}"
    return [extent, rate.noise.kind, *([f"expansion {rate.expansion}"] if (rate.expansion or 1) > 1 else [])]


def level_phrases(rate: ErrorRate, axis: str = "noise.p") -> list[str]:
    """Phrases for a rate's levels of noise, other than the one that the attribute `axis` holds."""
    phrases = {
        "noise.p": f"p = {rate.noise.p:g}",
        "link.erasure": rate.link.erasure and f"erasure {rate.link.erasure:.12g}",
        "ebit_noise": rate.ebit_noise and f"ebit noise {rate.ebit_noise:.12g}",
    }
    if not phrases.pop(axis):
        phrases[axis] = "no ebit noise" if axis == "ebit_noise" else "no erasures"
    return [phrase for phrase in phrases.values() if phrase]


def curves(rates: Iterable[ErrorRate]) -> list[list[ErrorRate]]:
    """The rates in groups that differ only in their levels of noise, and in the margins that those call for.

    A point that was measured with several margins is in as many groups, with a settled rate in the first.
    """
    groups: defaultdict[object, list[ErrorRate]] = defaultdict(list)
    seen: Counter[object] = Counter()
    for rate in sorted(rates, key=lambda rate: not rate.settled):
        key = rate.id, bool(rate.ebit_noise), *conditions(rate), *_decoder_phrases(rate)
        groups[key, seen[key, rate.link]].append(rate)
        seen[key, rate.link] += 1
    return [
        sorted(group, key=lambda rate: (rate.ebit_noise, rate.link.erasure, rate.noise.p))
        for group in groups.values()
    ]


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


def print_rates(rates: Sequence[ErrorRate]) -> None:
    """Print a table for each code and experiment, with a row for each link."""
    for curve in curves(rates):
        first, small_print = curve[0], ", ".join(details(curve))
        chosen = ", ".join(conditions(first)) + (f" ({small_print})" if small_print else "")
        print(f"\nFailures of {first.id[:SHORT_ID]} on {chosen}:")
        counts = "shots" if first.frames else "counted"
        print_by_link(curve, ["p", counts, "errors", "per frame", "95% interval"], rate_cells)
        if first.frames is None and first.frames_per_shot > 1:
            print(f"A counted shot is {first.frames_per_shot} frames.")
        if first.ebit_noise and first.states:
            print(f"With Bob's halves, the decoder has up to {first.states:,} states.")
    explain_unsettled(rates)


def print_comparison(rates: Sequence[ErrorRate]) -> None:
    """Print one table of several codes for each experiment, with failures per qubit and hashing limits."""

    def cells(rate: ErrorRate) -> list[str | None]:
        p, _, errors, per_frame, interval = rate_cells(rate)
        return [p, rate.id[:SHORT_ID], errors, per_frame, interval, per_qubit_cell(rate), hashing_cell(rate)]

    tables: defaultdict[str, list[ErrorRate]] = defaultdict(list)
    for rate in sorted(rates, key=lambda rate: (rate.ebit_noise, rate.link.erasure, rate.noise.p)):
        tables[", ".join(conditions(rate)[:2])].append(rate)
    for chosen, table in tables.items():
        print(f"\nFailures on {chosen}:")
        print_by_link(
            table, ["p", "id", "errors", "per frame", "95% interval", "per qubit", "hashing"], cells
        )
    explain_unsettled(rates)


def per_qubit_cell(rate: ErrorRate) -> str | None:
    """The failures per information qubit as a table's cell, or None if there is no estimate."""
    return f"{rate.per_qubit:.2e}" if rate.per_qubit else None


def hashing_cell(rate: ErrorRate) -> str | None:
    """The hashing limit of a rate's code and link as a table's cell, or None if there is none."""
    return None if rate.hashing_limit is None else f"{rate.hashing_limit:.4f}"


def explain_unsettled(rates: Iterable[ErrorRate]) -> None:
    """Print what the mark "not settled" means, if one of these rates has it."""
    if not all(rate.settled for rate in rates):
        print(wrapped(f"\n{_UNSETTLED}"))


def print_by_link(
    rates: Sequence[Rate], headers: list[str], cells: Callable[[Rate], Sequence[object]]
) -> None:
    """Print a row for each rate, with a column after p for any ebit noise and for any erasures."""
    rows = [list(cells(rate)) for rate in rates]
    for header, level in ("ebit noise", attrgetter("ebit_noise")), ("erasure", attrgetter("link.erasure")):
        if any(map(level, rates)):
            headers.insert(1, header)
            for row, rate in zip(rows, rates, strict=True):
                row.insert(1, f"{level(rate):g}")
    print_table(headers, rows)


def print_simulation(rates: Sequence[ErrorRate], ending: Ending, seed: int, *, as_json: bool) -> None:
    """Print a simulation's rates, and on stderr how it ended."""
    if as_json:
        for rate in rates:
            print_json(rate.to_json())
    elif len({rate.id for rate in rates}) > 1:
        print_comparison(rates)
    else:
        print_rates(rates)
    note_simulation_end(rates, ending, seed)


def note_simulation_end(rates: Sequence[ErrorRate], ending: Ending, seed: int) -> None:
    """Say on stderr how a simulation ended, with any cautions about the counts."""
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
