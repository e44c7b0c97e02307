"""Measured failure rates as a plot."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING

from ..atomic_write import Destination
from ..views.entries import SHORT_ID
from ..views.error_rates import conditions, curves, details, level_phrases
from .figures import render, write_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ...core.decoding.error_rate import ErrorRate

_LONGEST_LABEL = 40
# What a plot can have on its horizontal axis, by the attribute of a rate.
_AXES = {
    "noise.p": "p, the error probability of a qubit",
    "ebit_noise": "the error probability of Bob's halves",
    "link.erasure": "the erasure probability",
}
_MARKERS = "osD^P"


def write_rate_plot(rates: Iterable[ErrorRate], destination: Destination) -> None:
    """Write a plot of failures per frame against p, with a curve for each code and experiment.

    Rates at a single p and several ebit noises, or erasure probabilities, are drawn against those.

    Args:
        rates: The measured failure rates.
        destination: The file to write. Its suffix chooses SVG, PNG or PDF.

    >>> from pathlib import Path
    >>> from eaqcc.search import simulate
    >>> rates = simulate("w1W|101", "eaqcc.db", noise=[0.05, 0.1], frames=4, max_shots=200, engine="inline")
    >>> write_rate_plot(rates, "rates.svg")
    >>> "<svg" in Path("rates.svg").read_text("utf-8")
    True
    """
    write_figure(partial(_draw, list(rates)), destination)


def rate_plot(rates: Sequence[ErrorRate], format: str) -> bytes:
    """The bytes of the plot that `write_rate_plot` draws, in the format "svg", "png" or "pdf"."""
    return render(partial(_draw, rates), format)


def _draw(rates: Sequence[ErrorRate], figure: Figure) -> None:
    rates = [rate for rate in rates if rate.counted]
    levels = {rate.noise.p for rate in rates}
    varied = (name for name in _AXES if len(levels) == 1 and len({*map(attrgetter(name), rates)} - {0}) > 1)
    axis = next(varied, "link.erasure" if levels == {0} else "noise.p")
    level = attrgetter(axis)
    # A log axis has no place for 0. Perfect ebits are drawn as a line across the plot.
    shown = [rate for rate in rates if axis != "noise.p" or level(rate)]
    title, labelled = _labelled_curves(shown, axis)
    axes = figure.subplots()
    axes.set(xscale="log", yscale="log", xlabel=_AXES[axis], ylabel="failures per frame")
    for number, (label, curve) in enumerate(labelled):
        if level(curve[0]):
            draw_curve(axes, curve, level, number, label)
        else:
            _level_line(axes, curve[0], number, label + ("" if curve[0].settled else ", not settled"))
    across = [level(rate) for rate in shown if level(rate)]
    if axis == "noise.p" and not any(rate.link.erasure for rate in shown):
        _unencoded(axes, {curve[0].information for _, curve in labelled}, across)
    if any(not rate.errors for rate in shown):
        axes.plot([], [], "v", color="grey", fillstyle="none", label="upper bound: no failure seen")
    if unsettled := [rate for rate in shown if not rate.settled and level(rate)]:
        heights = [rate.per_frame or rate.interval[1] for rate in unsettled]
        axes.plot(list(map(level, unsettled)), heights, "kx", markersize=9, label="not settled")
    axes.set_title("; ".join(filter(None, [title, "bars are 95% intervals"])), size=9)
    axes.grid(which="major", color="#dddddd", linewidth=0.6)
    _label_levels(axes, across)
    entries = len(axes.get_legend_handles_labels()[1])
    figure.set_size_inches(6.4, 4.4 + 0.19 * entries)
    if entries:
        figure.legend(loc="outside lower center", frameon=False)


def _labelled_curves(rates: Sequence[ErrorRate], axis: str) -> tuple[str, list[tuple[str, list[ErrorRate]]]]:
    """The plot's title, and the rates grouped into curves, each with its label.

    The title has the conditions that all curves share, and a label has what tells its curve from the others.
    """
    found: defaultdict[tuple[tuple[str, ...], int], list[ErrorRate]] = defaultdict(list)
    for number, curve in enumerate(curves(rates)):
        for rate in curve:
            name = rate.code if len(rate.code) <= _LONGEST_LABEL else rate.id[:SHORT_ID]
            held = level_phrases(rate, axis)
            found[(name, *conditions(rate), *held), number].append(rate)
    chosen = Counter(phrases for phrases, _ in found)
    common = [phrase for phrase in next(iter(chosen), ())[1:] if all(phrase in other for other in chosen)]
    labelled = []
    for (phrases, _), curve in found.items():
        own = [phrase for phrase in phrases if phrase not in common]
        labelled.append((", ".join([*own, *(details(curve) if chosen[phrases] > 1 else ())]), curve))
    return ", ".join(common), labelled


def draw_curve(
    axes: Axes, curve: Sequence[ErrorRate], level: Callable[[ErrorRate], float], number: int, label: str
) -> None:
    """Draw one curve of rates with their intervals. A point with no failure is drawn as an upper bound."""
    colour, marker = f"C{number}", _MARKERS[(number + number // 10) % len(_MARKERS)]
    seen = sorted((rate for rate in curve if rate.errors), key=level)
    unseen = [rate for rate in curve if not rate.errors]
    estimates = [rate.per_frame or 0 for rate in seen]
    axes.plot(list(map(level, seen)), estimates, marker=marker, markersize=3.5, color=colour, label=label)
    for rate in seen:
        axes.plot([level(rate)] * 2, rate.interval, marker="_", linewidth=1, color=colour)
    bounds = [rate.interval[1] for rate in unseen]
    axes.plot(list(map(level, unseen)), bounds, "v", color=colour, fillstyle="none")


def _level_line(axes: Axes, rate: ErrorRate, number: int, label: str) -> None:
    """Draw a rate that does not depend on the horizontal axis as a level line, its interval as a band."""
    if rate.errors:
        axes.axhline(rate.per_frame or 0, color=f"C{number}", linestyle="--", linewidth=1, label=label)
        axes.axhspan(*rate.interval, color=f"C{number}", alpha=0.15, linewidth=0)
    else:
        axes.axhline(rate.interval[1], color=f"C{number}", linestyle=":", label=f"{label} (upper bound)")


def _unencoded(axes: Axes, counts: set[Fraction], levels: Sequence[float]) -> None:
    """Draw, for each of `counts`, the probability of an error on that many unencoded qubits."""
    import numpy as np

    for number, qubits in enumerate(sorted(counts - {0})):
        p = np.geomspace(min(levels) / 1.15, min(1.15 * max(levels), 0.75))
        label = f"{qubits} unencoded qubit{'' if qubits == 1 else 's'}"
        dashes = ("--", ":", "-.")[number % 3]
        axes.plot(p, -np.expm1(float(qubits) * np.log1p(-p)), dashes, color="grey", linewidth=1, label=label)


def _label_levels(axes: Axes, levels: Sequence[float]) -> None:
    """Label the horizontal axis at 1, 2 and 5 times each power of ten, if it spans under three decades.

    Powers of ten alone would leave most ranges of p with one label, or none.
    """
    from matplotlib.ticker import LogLocator

    if levels and max(levels) < 1000 * min(levels):
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
