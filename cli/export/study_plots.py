"""The convergence study as one figure of four plots."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from ...core.errors import InputError
from ...search.convergence.results import CensusStudy
from ..atomic_write import Destination
from ..views.study import family_name
from .figures import render, write_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure


def write_plots(studies: Sequence[CensusStudy], destination: Destination) -> None:
    """Write the convergence study's figure as SVG, PNG or PDF, by the suffix of `destination`."""
    write_figure(partial(_draw, studies), destination)


def study_svg(studies: Sequence[CensusStudy]) -> str:
    """The convergence study's figure as a self-contained <svg> element."""
    text = render(partial(_draw, studies), "svg").decode()
    return text[text.index("<svg") :]


def _draw(studies: Sequence[CensusStudy], figure: Figure) -> None:
    from matplotlib import rc_context

    if not studies:
        raise InputError('there is no census to plot; search a family with keep = "all" first')
    with rc_context({"axes.spines.top": False, "axes.spines.right": False}):
        bars = 1.2 + 0.26 * len(studies)
        figure.set_size_inches(11, bars + 7.4)
        grid = figure.add_gridspec(3, height_ratios=(bars, 3.5, 3.9))
        top, middle, bottom = (figure.add_subfigure(grid[row]) for row in range(3))
        _outcomes(top.subplots(), studies)
        _by_cap(middle.subplots(1, 2, sharey=True), studies)
        left, right = bottom.subplots(1, 2, sharey=True)
        _against(left, studies, "least", "least expansion")
        _against(right, studies, "period", "period of det Ω")
        left.set_ylabel("the paper's expansion")
        bottom.supxlabel(
            "Converged codes of all families together. A disc's area follows their number.", size=9
        )


def _outcomes(axes: Axes, studies: Sequence[CensusStudy]) -> None:
    """Draw a stacked bar for each census, of the shares of its codes by how the paper's procedure ends."""
    parts = {
        ("converged at the least expansion", "#1b6ca8"): [s.paper_is_least for s in studies],
        ("converged later", "#9ecae1"): [s.converged - s.paper_is_least for s in studies],
        ("cap", "#bdbdbd"): [s.cap for s in studies],
        ("never, in row order", "#fdae6b"): [s.never - s.never_in_any_order for s in studies],
        ("never, in any order", "#b63a00"): [s.never_in_any_order for s in studies],
    }
    starts = [0.0] * len(studies)
    for (label, colour), counts in parts.items():
        shares = [100 * count / census.codes for count, census in zip(counts, studies, strict=True)]
        axes.barh(range(len(studies)), shares, left=starts, color=colour, label=label)
        starts = [start + share for start, share in zip(starts, shares, strict=True)]
    for row, census in enumerate(studies):
        if interval := census.interval(census.converged):
            axes.plot([100 * end for end in interval], [row, row], color="black", marker="|", linewidth=1)
    labels = [
        f"{i}: {family_name(s)}{'' if s.run.finished else ' (unfinished)'}" for i, s in enumerate(studies, 1)
    ]
    axes.set_yticks(range(len(studies)), labels, parse_math=False)
    axes.set(
        xlim=(0, 100), ylim=(len(studies) - 0.4, -0.6), xlabel="% of codes (black: 95% interval of a sample)"
    )
    axes.set_title("How the paper's procedure ends")
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)


def _by_cap(panels: Sequence[Axes], studies: Sequence[CensusStudy]) -> None:
    """Draw the share of codes that fit each cap: by the paper's procedure, and at the least expansion."""
    titles = {"paper": "Converged by the paper's procedure", "least": "Reduced at the least expansion"}
    for axes, (method, title) in zip(panels, titles.items(), strict=True):
        for i, census in enumerate(studies):
            frames = [1] + [point.frame for point in census.by_cap]
            counts = [0] + [getattr(point, method) for point in census.by_cap]
            shares = [100 * count / census.codes for count in counts]
            dashes = ("-", "--", ":")[i // 10 % 3]
            axes.step(frames, shares, dashes, where="post", color=f"C{i}", label=str(i + 1), linewidth=1.3)
            if intervals := [interval for count in counts if (interval := census.interval(count))]:
                low, high = ([100 * end for end in ends] for ends in zip(*intervals, strict=True))
                axes.fill_between(frames, low, high, step="post", color=f"C{i}", alpha=0.2, linewidth=0)
        axes.set_xscale("log", base=2)
        _whole_numbers(axes.xaxis)
        axes.set(title=title, xlabel="cap, in qubits per frame", ylim=(0, 102))
    panels[0].set_ylabel("% of codes")
    panels[1].legend(
        title="family",
        loc="upper left",
        bbox_to_anchor=(1.01, 1),
        frameon=False,
        ncols=1 + len(studies) // 13,
    )


def _against(axes: Axes, studies: Sequence[CensusStudy], field: str, label: str) -> None:
    """Draw the paper's expansion against `field` of `Expansions`, as discs sized by the number of codes."""
    counts: Counter[tuple[int, int]] = Counter()
    for group in (group for census in studies for group in census.expansions):
        counts[getattr(group, field), group.paper] += group.codes
    most = max(counts.values(), default=1)
    sizes = [max(3, 500 * count / most) for count in counts.values()]
    axes.scatter(
        [float(x) for x, _ in counts], [y for _, y in counts], sizes, "#1b6ca8", alpha=0.55, linewidths=0
    )
    end = max([2] + [y for _, y in counts])
    axes.plot([1, end], [1, end], color="grey", linewidth=0.7, zorder=0)
    axes.set_xscale("log", base=2)
    axes.set_yscale("log", base=2)
    axes.margins(0.08)
    _whole_numbers(axes.xaxis)
    _whole_numbers(axes.yaxis)
    axes.set(title=f"The paper's expansion against the {label}", xlabel=label)


def _whole_numbers(axis: Axis) -> None:
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter("")
