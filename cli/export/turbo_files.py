"""The files of `eaqcc turbo`: failure rates beside the hashing limit, an EXIT chart, and sinter's CSV."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING

from ..atomic_write import Destination
from ..output import note
from ..views.entries import SHORT_ID
from ..views.error_rates import level_phrases
from .error_rates import draw_curve
from .figures import write_figure
from .sinter_csv import write_sinter_csv

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ...core import Link, TurboCode, TurboRate

_EXIT_QUBITS = 20_000


def write_turbo_plot(rates: Iterable[TurboRate], destination: Destination) -> None:
    """Plot the share of words that fail against p, with a curve and a hashing limit for each code and link.

    Args:
        rates: The measured failure rates.
        destination: The file to write. Its suffix chooses SVG, PNG or PDF.
    """
    write_figure(partial(draw_rates, list(rates)), destination)


def write_exit_plot(code: TurboCode, links: Iterable[Link], destination: Destination) -> None:
    """Plot a turbo code's EXIT chart. Long words can be decoded where the inner curve stays above the outer.

    Args:
        code: The turbo code, of which only the seeds matter.
        links: The links, each of which gets a curve of the inner seed.
        destination: The file to write. Its suffix chooses SVG, PNG or PDF.
    """
    write_figure(partial(_draw_chart, code, list(links)), destination)


def write_files(
    rates: Sequence[TurboRate], *, plot: str | None, exit_plot: str | None, csv: str | None, seed: int
) -> None:
    """Write the files that were asked for, if there are rates. The chart is that of the first rate's code."""
    if not rates:
        return
    if plot:
        write_turbo_plot(rates, plot)
    if exit_plot:
        code = rates[0].turbo_code
        write_exit_plot(code, (rate.link for rate in rates if rate.turbo_code == code), exit_plot)
    if csv:
        write_sinter_csv(rates, csv, seed=seed)
    for path in filter(None, [plot, exit_plot, csv]):
        note(f"Wrote {path}.")


def draw_rates(rates: Sequence[TurboRate], figure: Figure) -> None:
    from ...core.turbo.rate import turbo_curves

    axes, curves = figure.subplots(), turbo_curves(rates)
    # Erasures alone are drawn against their own probability.
    axis = "noise.p" if any(rate.noise.p for rate in rates) else "link.erasure"
    for number, curve in enumerate(curves if axis == "noise.p" else [list(rates)]):
        first, code = curve[0], curve[0].turbo_code
        name = f"{first.id[:SHORT_ID]} at ({code.rate}, {code.entanglement}), {code.information:,} qubits"
        held = level_phrases(first) if axis == "noise.p" else []
        draw_curve(axes, curve, attrgetter(axis), number, ", ".join([name, first.noise.kind, *held]))
        if axis == "noise.p" and first.hashing_limit:
            axes.axvline(first.hashing_limit, color=f"C{number}", linestyle="--", linewidth=1)
    axes.set(
        yscale="log",
        ylabel="failures per word",
        xlabel="p" if axis == "noise.p" else "the erasure probability",
    )
    axes.set_title(
        "Dashed: hashing limits. Bars: 95% intervals. ▽: an upper bound, with no failure seen", size=9
    )
    axes.grid(color="#dddddd", linewidth=0.6)
    figure.set_size_inches(6.4, 4.4 + 0.19 * len(curves))
    figure.legend(loc="outside lower center", frameon=False)


def _draw_chart(code: TurboCode, links: Sequence[Link], figure: Figure) -> None:
    import numpy as np

    from ...core.decoding.kernels import FLOAT_LANES
    from ...core.turbo.exit_curves import ExitSample
    from ...core.turbo.trellis import SeedTrellis

    axes, levels = figure.subplots(), np.linspace(0, 1, FLOAT_LANES)
    outer = ExitSample(levels, [], _EXIT_QUBITS, 0).curve(SeedTrellis(code.outer, with_information=False))
    axes.plot(1 - outer, 1 - levels, "k", label="outer seed")
    for link in links:
        sample = ExitSample(levels, [link] * FLOAT_LANES, _EXIT_QUBITS, 0, code.inner.frame)
        lost = f", erasure {link.erasure:g}" if link.erasure else ""
        axes.plot(
            1 - levels,
            1 - sample.curve(SeedTrellis(code.inner)),
            label=f"inner seed at p = {link.noise.p:g}, {link.noise.kind}{lost}",
        )
    axes.set(xlabel="information from the outer decoder, as a share of 2 bits", xlim=(0, 1))
    axes.set(ylabel="information from the inner decoder", ylim=(0, 1))
    axes.grid(color="#dddddd", linewidth=0.6)
    axes.legend(frameon=False, loc="lower right")
