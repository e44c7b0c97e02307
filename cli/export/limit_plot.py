"""The plot that compares codes of different rates: the noise that each stands, under the hashing limit."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain, groupby, pairwise
from typing import TYPE_CHECKING

from ...core.errors import InputError
from ..atomic_write import Destination
from ..views.entries import SHORT_ID
from ..views.error_rates import conditions, curves, level_phrases
from .figures import render, write_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ...core.decoding.error_rate import ErrorRate


def write_limit_plot(rates: Iterable[ErrorRate], destination: Destination, *, target: float = 1e-4) -> None:
    """Plot the p at which each code's failures per information qubit reach `target`, against its rate.

    The p is interpolated between the two measured points around the target. A curve shows the hashing limit
    for each entanglement and link. A code with no such two points is named in the legend, and not drawn.

    Args:
        rates: The measured failure rates, at several p for each code.
        destination: The file to write. Its suffix chooses SVG, PNG or PDF.
        target: The failure rate per information qubit.

    >>> from eaqcc.search import simulate
    >>> rates = simulate("111|1wW", "eaqcc.db", noise=[0.02, 0.1], max_errors=100)
    >>> write_limit_plot(rates, "limit.svg", target=0.01)
    """
    write_figure(partial(_draw, list(rates), checked_target(target)), destination)


def limit_svg(rates: Iterable[ErrorRate]) -> bytes | None:
    """The plot of `write_limit_plot` as SVG, with only the curves that cross its target, if any does.

    The target is the power of ten that most curves cross, and the lowest such.
    """
    found = _link_curves(rates)
    targets = [10.0**-power for power in range(12, 0, -1)]
    crossing = {target: [curve for curve in found if noise_at(curve, target)] for target in targets}
    target = max(targets, key=lambda each: len(crossing[each]))
    return render(partial(_draw, [*chain(*crossing[target])], target), "svg") if crossing[target] else None


def _link_curves(rates: Iterable[ErrorRate]) -> list[list[ErrorRate]]:
    """The rates in groups that differ only in p."""
    return [list(points) for curve in curves(rates) for _, points in groupby(curve, level_phrases)]


def checked_target(target: float) -> float:
    """The target failure rate, if it lies between 0 and 1."""
    if not 0 < target < 1:
        raise InputError(f"the target failure rate is {target!r}; give one between 0 and 1, such as 1e-4")
    return target


def noise_at(curve: Sequence[ErrorRate], target: float) -> float | None:
    """The p at which a curve, on log axes, first crosses the target per qubit, or None if it does not."""
    points = sorted((rate.noise.p, rate.per_qubit) for rate in curve if rate.per_qubit and rate.noise.p)
    for (p, below), (q, above) in pairwise(points):
        if below <= target < above:
            return float(p * (q / p) ** (math.log(target / below) / math.log(above / below)))
    return None


def _draw(rates: Sequence[ErrorRate], target: float, figure: Figure) -> None:
    """Draw a point for each code and link, in the colour of the hashing limit that applies to it."""
    axes = figure.subplots()
    groups: defaultdict[tuple[str, ...], list[list[ErrorRate]]] = defaultdict(list)
    for points in _link_curves(rates):
        first = points[0]
        groups[f"E = {first.rate_pair[1]}", *conditions(first), *level_phrases(first)].append(points)
    common = set.intersection(*map(set, groups)) if groups else set()
    for number, (phrases, members) in enumerate(groups.items()):
        link, entanglement, colour = members[0][0].link, members[0][0].rate_pair[1], f"C{number}"
        across = [step / 200 * float(1 - entanglement) for step in range(1, 201)]
        limits = [link.hashing_limit(rate, entanglement) for rate in across]
        label = ", ".join(["hashing limit", *(each for each in phrases if each not in common)])
        axes.plot(across, [math.nan if p is None else p for p in limits], color=colour, label=label)
        for curve in members:
            name = curve[0].id[:SHORT_ID] + ("" if all(rate.settled for rate in curve) else ", not settled")
            if (p := noise_at(curve, target)) is None:
                axes.plot([], [], " ", label=f"{name}: not measured on both sides of {target:g}")
            else:
                axes.plot(place := float(curve[0].rate_pair[0]), p, "o", color=colour)
                axes.annotate(name, (place, p), xytext=(5, 2), textcoords="offset points", size=7)
    axes.set(xlabel="rate", ylabel=f"p at {target:g} failures per information qubit", xlim=(0, 1))
    axes.set_ylim(bottom=0)
    axes.set_title(", ".join(each for each in next(iter(groups), ()) if each in common), size=9)
    axes.grid(color="#dddddd", linewidth=0.6)
    if groups:
        axes.legend(frameon=False)
