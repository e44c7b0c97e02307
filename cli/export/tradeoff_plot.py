"""A code's rate and entanglement against its frame, as one figure."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from ...core.code import Code
from ...core.reduction.least_expansion import least_frame
from ...core.reduction.tradeoff import Tradeoff
from ..atomic_write import Destination
from .figures import write_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# For 0, 1 and 2 added generators. The shapes tell them apart in print.
_STYLES = (
    ("no added generator", "#1b6ca8", "s"),
    ("1 added generator", "#2a8c4a", "^"),
    ("2 added generators", "#d95f02", "o"),
)
_LONGEST_NAME = 48


def write_plot(code: Code, rows: Sequence[Tradeoff], destination: Destination) -> None:
    """Write a plot of a code's rate and entanglement against its frame, as SVG, PNG or PDF."""
    write_figure(partial(_draw_both, code, rows), destination)


def _draw_both(code: Code, rows: Sequence[Tradeoff], figure: Figure) -> None:
    from matplotlib.ticker import MaxNLocator

    figure.set_size_inches(7, 5.4)
    top, bottom = figure.subplots(2, sharex=True)
    _draw(top, code, rows, "rate")
    _draw(bottom, code, rows, "entanglement")
    bottom.set(xlabel="frame, in qubits", xlim=(0, None))
    bottom.xaxis.set_major_locator(MaxNLocator(integer=True))
    name = str(code) if len(str(code)) <= _LONGEST_NAME else f"Code {code.id[:8]}"
    top.set_title(f"{name}, whose least frame is {least_frame(code).frame}")
    figure.legend(*top.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)


def _draw(axes: Axes, code: Code, rows: Sequence[Tradeoff], quantity: str) -> None:
    """Draw `quantity`, the rate or the entanglement, against the frame.

    Each frame is a point, the best value up to a frame is a line of steps, and the code's own is a level
    line.
    """

    def points(chosen: Sequence[Tradeoff]) -> tuple[list[int], list[float]]:
        return [row.frame for row in chosen], [float(getattr(row, quantity)) for row in chosen]

    axes.set_ylabel(quantity)
    axes.spines[["top", "right"]].set_visible(False)
    for added, (label, colour, marker) in enumerate(_STYLES):
        if chosen := [row for row in rows if row.added == added]:
            axes.plot(*points(chosen), marker, color=colour, markersize=4, label=label)
    if frontier := [row for row in rows if row.frontier]:
        frames, values = points(frontier)
        steps = [*frames, rows[-1].frame], [*values, values[-1]]
        axes.step(*steps, where="post", color="black", linewidth=0.8, zorder=1, label="best up to this frame")
    own = f"the code's own rate pair, ({code.rate}, {code.entanglement})"
    level = float(getattr(code, quantity))
    axes.plot([0, rows[-1].frame], [level, level], ":", color="grey", zorder=0, label=own)
