"""Measured failure rates as a plot, and as the CSV that sinter reads."""

from __future__ import annotations

import csv
import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, TextIO

from ..atomic_write import Destination, writing
from ..views.entries import SHORT_ID
from ..views.error_rates import setting
from .figures import render, write_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ...core.decoding.error_rate import ErrorRate

_COLUMNS = (
    "shots",
    "errors",
    "discards",
    "seconds",
    "decoder",
    "strong_id",
    "json_metadata",
    "custom_counts",
)
_LONGEST_LABEL = 40
_MARKERS = "osD^P"


def write_sinter_csv(rates: Iterable[ErrorRate], destination: Destination | TextIO) -> None:
    """A row for each rate. Its metadata are `code`, `id`, `p`, `bias` and `frames`.

    Args:
        rates: The measured failure rates.
        destination: A path or an open stream.
    """
    with writing(destination) as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(_COLUMNS)
        for rate in rates:
            about = {"code": rate.code, "id": rate.id, "frames": rate.frames, **vars(rate.noise)}
            metadata = json.dumps(about, sort_keys=True, separators=(",", ":"))
            strong_id = hashlib.sha256(metadata.encode()).hexdigest()
            writer.writerow(
                (rate.shots, rate.errors, 0, f"{rate.seconds:.3f}", "eaqcc", strong_id, metadata, "")
            )


def write_rate_plot(rates: Iterable[ErrorRate], destination: Destination) -> None:
    """Failures per frame against p, on log axes.

    Args:
        rates: The measured failure rates.
        destination: The file to write. Its suffix chooses SVG, PNG or PDF.
    """
    write_figure(partial(_draw, list(rates)), destination)


def rate_plot(rates: Sequence[ErrorRate], format: str) -> bytes:
    return render(partial(_draw, rates), format)


def _draw(rates: Sequence[ErrorRate], figure: Figure) -> None:
    from ...core.code import read_frames

    curves: defaultdict[tuple[str, str], list[ErrorRate]] = defaultdict(list)
    for rate in rates:
        if rate.shots and rate.noise.p:  # A log axis has no place for p = 0.
            curves[rate.code, setting(rate)].append(rate)
    settings = {about for _, about in curves}
    axes = figure.subplots()
    axes.set(
        xscale="log", yscale="log", xlabel="p, the error probability of a qubit", ylabel="failures per frame"
    )
    for number, ((code, about), curve) in enumerate(curves.items()):
        name = code if len(code) <= _LONGEST_LABEL else curve[0].id[:SHORT_ID]
        _curve(axes, curve, number, name if len(settings) == 1 else f"{name}, {about}")
    levels = [rate.noise.p for curve in curves.values() for rate in curve]
    _unencoded(axes, {code.rate * code.n for code in (read_frames(text) for text, _ in curves)}, levels)
    if any(not rate.errors for curve in curves.values() for rate in curve):
        axes.plot([], [], "v", color="grey", fillstyle="none", label="upper bound: no failure seen")
    axes.set_title("; ".join([*(settings if len(settings) == 1 else ()), "bars are 95% intervals"]), size=9)
    axes.grid(which="major", color="#dddddd", linewidth=0.6)
    _label_levels(axes, levels)
    entries = len(axes.get_legend_handles_labels()[1])
    figure.set_size_inches(6.4, 4.4 + 0.19 * entries)
    if entries:
        figure.legend(loc="outside lower center", frameon=False)


def _curve(axes: Axes, curve: Sequence[ErrorRate], number: int, label: str) -> None:
    colour, marker = f"C{number}", _MARKERS[(number + number // 10) % len(_MARKERS)]
    seen = sorted((rate for rate in curve if rate.errors), key=lambda rate: rate.noise.p)
    unseen = [rate for rate in curve if not rate.errors]
    levels, estimates = [rate.noise.p for rate in seen], [rate.per_frame or 0 for rate in seen]
    axes.plot(levels, estimates, marker=marker, markersize=3.5, color=colour, label=label)
    for rate in seen:
        axes.plot([rate.noise.p] * 2, rate.interval, marker="_", linewidth=1, color=colour)
    bounds = [rate.interval[1] for rate in unseen]
    axes.plot([rate.noise.p for rate in unseen], bounds, "v", color=colour, fillstyle="none")


def _unencoded(axes: Axes, counts: set[Fraction], levels: Sequence[float]) -> None:
    """How often a frame's information qubits would suffer an error if they were sent bare."""
    import numpy as np

    for number, qubits in enumerate(sorted(counts - {0})):
        p = np.geomspace(min(levels) / 1.15, min(1.15 * max(levels), 0.75))
        label = f"{qubits} unencoded qubit{'' if qubits == 1 else 's'}"
        dashes = ("--", ":", "-.")[number % 3]
        axes.plot(p, -np.expm1(float(qubits) * np.log1p(-p)), dashes, color="grey", linewidth=1, label=label)


def _label_levels(axes: Axes, levels: Sequence[float]) -> None:
    """Powers of ten alone would leave most ranges of p with one label, or none."""
    from matplotlib.ticker import LogLocator

    if levels and max(levels) < 1000 * min(levels):
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
