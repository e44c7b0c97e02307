"""The report page's sections below the best codes. Each is a titled table with any figures."""

from __future__ import annotations

import base64
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from html import escape
from itertools import chain
from typing import TypeVar

from ...core.decoding.error_rate import ErrorRate
from ...core.link import Link
from ...core.noise import Noise
from ...search.tailoring.finalist import FINALISTS
from ...storage import Catalog, Run
from ..views import turbo
from ..views.blocks import LEGEND as BLOCKS_LEGEND
from ..views.entries import SHORT_ID, codes_kept, distance_text, progress_text, states_text
from ..views.error_rates import curves, hashing_cell, per_qubit_cell, rate_cells, setting
from .error_rates import rate_plot
from .figures import render
from .limit_plot import limit_svg
from .turbo_files import draw_rates

Rate = TypeVar("Rate", bound=ErrorRate)

_CURVES_IN_A_PLOT = 8
_LONGEST_UNBROKEN = 24
# A longer table is laid out only when the reader unfolds it, so that the page opens quickly.
_MOST_ROWS_UNFOLDED = 300
_MOST_ROWS_UNSEARCHED = 20


class Copyable(str):
    """A table cell that holds a code, which the page gives a button to copy it."""


@dataclass(frozen=True)
class Section:
    """A section of the page. All its text is escaped, and it is left out if it has no rows.

    Attributes:
        name: The id of its HTML element.
        title: Its heading.
        text: The paragraph under the heading.
        headers: The headings of its table.
        rows: The table's cells. None is shown as "-".
        figures: SVG drawings, each by a description for readers who cannot see it.
    """

    name: str
    title: str
    text: str
    headers: Sequence[str]
    rows: Sequence[Sequence[object]]
    figures: dict[str, bytes] = field(default_factory=dict)

    def to_html(self) -> str:
        # As an image, a drawing's ids and styles cannot reach the page.
        images = "".join(
            f'<div class="figure"><img alt="{escape(description)}" '
            f'src="data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"></div>'
            for description, svg in self.figures.items()
        )
        head = "".join(f'<th scope="col">{escape(header)}</th>' for header in self.headers)
        body = "\n".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in self.rows)
        table = (
            f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'
        )
        if len(self.rows) > _MOST_ROWS_UNFOLDED:
            table = f"<details><summary>A table of {len(self.rows):,} rows</summary>{table}</details>"
        if len(self.rows) > _MOST_ROWS_UNSEARCHED:
            search = f'<input type="search" name="{self.name}" form="filters" spellcheck="false">'
            table = f"<p><label>Rows with the text {search}</label> <output></output></p>{table}"
        return (
            f'<section id="{self.name}"><h2>{escape(self.title)}</h2><p>{escape(self.text)}</p>'
            f"{images}\n{table}</section>"
        )


def _cell(value: object) -> str:
    text = "-" if value is None else escape(str(value))
    if isinstance(value, Copyable):
        return f'<td class="prose"><code class="copy">{text}</code></td>'
    return f'<td class="prose">{text}</td>' if len(text) > _LONGEST_UNBROKEN else f"<td>{text}</td>"


def sections(
    catalog: Catalog, runs: Sequence[Run], rates: Sequence[ErrorRate], *, study: bool
) -> Iterator[Section]:
    """The sections for which a catalog with these runs and failure rates has something to show."""
    found = [_tailored(catalog, runs, rates), _rates(rates), _blocks(catalog), _turbo(catalog)]
    if study and any(run.census or run.counts_only for run in runs):
        found.append(_study(catalog))
    return (section for section in [*found, _runs(runs)] if section.rows)


def _tailored(catalog: Catalog, runs: Sequence[Run], rates: Sequence[ErrorRate]) -> Section:
    # A tailoring that was taken further has a run of finalists for each effort and seed.
    tailorings = defaultdict(list)
    for run in (run for run in runs if run.job == FINALISTS):
        tailorings[run.label, run.config["shortlist"][0], str(run.config["filters"])].append(run)
    return Section(
        "tailored",
        "Codes tailored to a link",
        "For each tailoring, its finalists, and last the code by distance or "
        "as given. The gain is how many times as often that last code fails, per information qubit. The "
        "rates are of the endless stream, from shots that had no part in the choice. Nothing is proved: a "
        "better code may exist. With noisy ebits, give commands the id, which also has Bob's columns.",
        (
            *("Id", "Gain", "Per qubit", "Link", "Per frame", "95% interval"),
            *("d", "n", "Rate pair", "States", "Code"),
        ),
        [row for each in tailorings.values() for row in _tailored_rows(catalog, each, rates)],
    )


def _tailored_rows(
    catalog: Catalog, runs: list[Run], rates: Sequence[ErrorRate]
) -> Iterator[Sequence[object]]:
    """The rows for the runs of one tailoring."""
    config, first = runs[0].config, runs[0].config["shortlist"][0]
    noise = Noise(config["noise"], config["bias"])
    link = Link(noise, erasure=config["erasure"], ebit_noise=config["ebit_noise"])
    ids = {finding.key for run in runs for finding in catalog.findings(run.id)}
    measured = [rate for rate in rates if rate.link == link and rate.frames is None and rate.counted]
    baseline = sorted((rate for rate in measured if rate.code == first), key=lambda rate: -rate.counted)[:1]
    others = [rate for rate in measured if rate.code != first and rate.id in ids]
    for rate in [*sorted(others, key=lambda rate: rate.per_qubit or 0), *baseline]:
        record, gain = catalog.get(rate.id), None
        if rate.code == first:
            gain = "by distance" if config["filters"] else "as given"
        elif baseline and baseline[0].per_qubit and rate.per_qubit:
            gain = f"{baseline[0].per_qubit / rate.per_qubit:.3g}"
        yield (
            *(rate.id[:SHORT_ID], gain, per_qubit_cell(rate), runs[0].label.partition(" for ")[2]),
            *(*rate_cells(rate)[3:], distance_text(record.distance, record.distance_bounds), record.n),
            *(f"({record.rate}, {record.entanglement})", states_text(record), Copyable(rate.code)),
        )


def _blocks(catalog: Catalog) -> Section:
    return Section(
        "blocks",
        "Block codes",
        f"The best found for each N, K and c, whatever the filters. {BLOCKS_LEGEND} The command “eaqcc block "
        "CODE --frames L --tail-biting” gives its stabilizers.",
        ("[[N, K, d; c]]", "Limit", "Limit by", "L", "Code"),
        [
            (
                f"[[{row.n}, {row.k}, {row.distance}; {row.ebits}]]",
                *(
                    f"{row.distance_limit}{' (met)' * row.optimal}",
                    row.limit_by,
                    row.frames,
                    Copyable(row.code),
                ),
            )
            for row in catalog.best_blocks()
        ],
    )


def _turbo(catalog: Catalog) -> Section:
    pairs = catalog.turbo_pairs()
    codes, figures = [pair.rate.turbo_code for pair in pairs], {}
    for length in sorted({code.information for code in codes}):
        found = [[pair.rate, *pair.floor] for pair in pairs if pair.rate.turbo_code.information == length]
        for number, some in _plots(found):
            title = f"Failures per word of {length:,} qubits against p, plot {number}"
            figures[title] = render(partial(draw_rates, some), "svg")
    return Section(
        "turbo",
        "Turbo codes",
        f"Two seeds in series, whatever the filters, for a message of so many qubits. {turbo.LEGEND}",
        (*(header.capitalize() for header in turbo.PAIR_HEADERS), "Outer seed", "Inner seed"),
        [
            (*turbo.pair_cells(pair), Copyable(code.outer), Copyable(code.inner))
            for pair, code in zip(pairs, codes, strict=True)
        ],
        figures,
    )


def _plots(found: Sequence[Sequence[Rate]]) -> Iterator[tuple[int, list[Rate]]]:
    """The number of each plot, and its share of the curves. Within one plot no colour is used twice."""
    for number, first in enumerate(range(0, len(found), _CURVES_IN_A_PLOT), 1):
        yield number, list(chain(*found[first : first + _CURVES_IN_A_PLOT]))


def _rates(rates: Sequence[ErrorRate]) -> Section:
    found, figures = curves(rates), {}
    if svg := limit_svg(rates):
        figures["The noise that each code stands, under the hashing limit"] = svg
    for number, some in _plots(found):
        figures[f"Failures per frame against the noise, plot {number}"] = rate_plot(some, "svg")
    return Section(
        "rates",
        "Measured failure rates",
        "Every code that has been simulated, whatever the filters. The decoder finds a likeliest error, and "
        "gates and measurements have no noise. A window fails less often per frame than the endless stream. "
        "Where no shot failed, only an upper bound is known. The hashing limit is the p up to which long "
        "random codes of that rate pair succeed, with perfect ebits.",
        (
            *("Id", "p", "Shots counted", "Errors", "Per frame", "95% interval", "Per qubit"),
            *("Hashing limit", "Experiment", "Code"),
        ),
        [
            (
                *(rate.id[:SHORT_ID], *rate_cells(rate), per_qubit_cell(rate)),
                *(hashing_cell(rate), setting(rate), Copyable(rate.code)),
            )
            for rate in rates
        ],
        figures,
    )


def _study(catalog: Catalog) -> Section:
    from ...search.convergence.study import study
    from .study_plots import study_svg

    studies = study(catalog)
    return Section(
        "study",
        "Does the paper's procedure converge?",
        "Over the catalog's census runs, whatever the filters. Pairs are taken in row order. “Never” is "
        "proved for that order, and another order may converge. A code at the cap may still converge at a "
        "larger frame. The command “eaqcc study” has the full tables, with confidence intervals for samples.",
        ("Family", "Coverage", "Codes", "Converged", "Never", "Cap", "Notes"),
        [
            (
                *(found.run.label, found.run.coverage),
                *(f"{count:,}" for count in (found.codes, found.converged, found.never, found.cap)),
                "; ".join(found.caveats),
            )
            for found in studies
        ],
        {"Plots of the convergence study": study_svg(studies).encode()} if studies else {},
    )


def _runs(runs: Iterable[Run]) -> Section:
    return Section(
        "runs",
        "What was searched",
        "Every run in the catalog. Only an exhaustive run proves anything.",
        ("Family", "Coverage", "Progress", "Codes kept", "Run"),
        [(run.label, run.coverage, progress_text(run), codes_kept(run), run.id) for run in runs],
    )
