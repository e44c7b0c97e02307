"""A catalog's best codes as one HTML page that needs no server and makes no request."""

from __future__ import annotations

import base64
import hashlib
import html
import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, groupby
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO

from ..arguments.filters import as_flags
from ..atomic_write import Destination, writing
from ..views.entries import (
    SHORT_ID,
    Entry,
    codes_kept,
    count_text,
    depth_text,
    distance_text,
    entries,
    kind_text,
    paper_text,
    rank_text,
    states_text,
)
from ..views.error_rates import curves, rate_cells, setting
from ..views.legends import COLUMNS_LEGEND, best_legend
from ..views.record import record_fields
from .limit_grid import grid_cells

if TYPE_CHECKING:
    from ...core.decoding.error_rate import ErrorRate
    from ...core.record import Rank
    from ...storage import BestCode, Catalog, Filters, Run

_PAPER_LEGEND = "The paper's frame, or 'never', holds for pairs taken in row order; another order may differ."
_CURVES_IN_A_PLOT = 8


class _View(NamedTuple):
    """One of the page's lists of best codes, with the ids of those to mark as on the Pareto front."""

    rows: list[BestCode]
    front: set[str]


def write_report(
    catalog: Catalog,
    destination: Destination | TextIO,
    *,
    filters: Filters | None = None,
    title: str | None = None,
    study: bool = True,
    by: Rank = "distance",
    all_sizes: bool = False,
) -> int:
    """Write an HTML page of the best codes that pass `filters`, and return how many it lists.

    The page holds only best codes, so its size does not grow with a census.

    Args:
        catalog: Where the codes are.
        destination: A path or an open stream. A file is replaced whole or not at all.
        filters: Which codes compete. All, by default.
        title: The page's heading.
        study: Add the convergence study's plots if the catalog has a census. That reads the census's codes.
        by: The distance that ranks the codes.
        all_sizes: Give each n rows of its own, even where rate pairs agree.

    >>> from eaqcc.search import Family, search
    >>> from eaqcc.storage import Catalog
    >>> with Catalog("codes.db", write=True) as catalog:
    ...     _ = search(Family(n=3, k=2, degree=1, ebits=1), catalog, engine="inline")
    ...     write_report(catalog, "report.html", title="Rate 2/3")
    2
    """
    from importlib.metadata import version

    from ...storage import Filters

    filters = filters or Filters()
    with writing(destination) as stream:
        runs, views = catalog.runs(), _views(catalog, filters, by, all_sizes)
        overall, listed = views["overall"].rows, [row for view in views.values() for row in view.rows]
        rows = [
            {"view": name, "pareto": entry.record.id in view.front, **_row(entry, by)}
            for name, view in views.items()
            for entry in entries(catalog, view.rows)
        ]
        rates = catalog.error_rates()
        for row in rows:
            row["details"] += _rate_fields([rate for rate in rates if rate.id == row["id"]])
        script = _asset("report.js") + _asset("report_grid.js")
        page = Template(_asset("report.html")).substitute(
            title=html.escape(title or "Entanglement-assisted quantum convolutional codes"),
            source=html.escape(_source(catalog, filters)),
            version=html.escape(version("eaqcc")),
            codes=f"{catalog.count(filters):,}",
            ranking=rank_text(by),
            measure=rank_text(by).capitalize(),
            options=" --by free-distance" * (by == "free_distance") + " --all-sizes" * all_sizes,
            grouping="n, rate pair" if all_sizes else "rate pair",
            best=f"{len(overall):,}",
            proved=f"{sum(row.optimal for row in overall):,}",
            exhaustive=f"{sum(run.exhaustive for run in runs):,} of {len(runs):,}",
            legend=html.escape(f"{COLUMNS_LEGEND} {_PAPER_LEGEND} {best_legend(by, listed)}"),
            study=_study(catalog) if study and any(run.census or run.counts_only for run in runs) else "",
            rates=_rates(rates),
            runs="\n".join(map(_run_row, runs)),
            data=_script_data(rows),
            cells=_script_data(list(grid_cells(catalog, filters))),
            style=_asset("report.css"),
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
        stream.write(page)
    return len(overall)


def _script_data(values: Sequence[object]) -> str:
    """The values as JSON for a script element. Each < is escaped, so the data cannot end the element."""
    return json.dumps(values, separators=(",", ":")).replace("<", "\\u003c")


def _asset(name: str) -> str:
    return (Path(__file__).with_name("assets") / name).read_text(encoding="utf-8")


def _source(catalog: Catalog, filters: Filters) -> str:
    """The page's words for its source: the catalog's name and the filters.

    The name is given without its folders, since the page is made to be passed on.
    """
    name = catalog.name.rsplit("/", 1)[-1].partition("?")[0]
    given = [flag.removeprefix("--") for flag in as_flags(filters)]
    return f"{name}, filtered by {', '.join(given)}" if given else name


def _views(catalog: Catalog, filters: Filters, rank: Rank, all_sizes: bool) -> dict[str, _View]:
    """The page's three lists of best codes: of all, of those that need no expansion, and of finite depth."""
    best = partial(catalog.best, by=rank, all_sizes=all_sizes)
    finite = replace(filters, finite_depth=True)
    overall = best(filters)
    unexpanded = [
        row
        for n in sorted({record.n for each in overall for record in (each.record, *each.hidden)})
        for row in best(replace(filters, n=n, max_frame=n))
    ]
    front, finite_front = ({row.record.id for row in best(each, pareto=True)} for each in (filters, finite))
    return {
        "overall": _View(overall, front),
        "unexpanded": _View(unexpanded, front),
        "finite": _View(best(finite), finite_front),
    }


def _row(entry: Entry, rank: Rank) -> dict[str, Any]:
    """The data of one code's row, as the page's script reads it."""
    record = entry.record
    true = record.distance, record.distance_bounds
    free = record.free_distance, record.free_distance_bounds
    ranked, bounds = true if rank == "distance" else free
    return {
        "id": record.id,
        "n": record.n,
        "k": record.k,
        "degree": record.degree,
        "stateBits": record.state_bits,
        "states": states_text(record),
        "kind": kind_text(record),
        "rate": str(record.rate),
        "entanglement": str(record.entanglement),
        # The plot and the filter go by the distance that ranks.
        "ranked": ranked,
        "low": ranked or (bounds or (0,))[0],
        "rankedText": f"{rank_text(rank)} {distance_text(ranked, bounds)}",
        "distanceText": distance_text(*true),
        "limit": count_text(entry.best.distance_limit if entry.best else None),
        "freeText": distance_text(*free),
        # Counts and frames can pass 2^53, where JavaScript's numbers start to round.
        "logicalMultiplicity": count_text(record.logical_multiplicity),
        "multiplicity": count_text(record.multiplicity),
        "frame": str(record.least.frame),
        "finiteDepth": depth_text(record),
        "paper": paper_text(record),
        "status": entry.status,
        "optimal": bool(entry.best and entry.best.optimal),
        "code": record.code,
        "details": [[label, list(lines)] for label, lines in record_fields(record)],
    }


def _rate_fields(rates: Sequence[ErrorRate]) -> Iterator[list[object]]:
    """A code's measured failure rates as [label, lines] pairs, one for each experiment."""
    for heading, curve in groupby(rates, setting):
        lines = [
            "p = {0}: {3} per frame ({4}), from {2} of {1} shots".format(*rate_cells(rate)) for rate in curve
        ]
        yield ["failures", [f"on {heading}", *lines]]


def _run_row(run: Run) -> str:
    shards = f"{run.shards_done:,} of {run.shard_count:,}"
    return _cells(run.label, run.coverage, shards, codes_kept(run), run.id)


def _study(catalog: Catalog) -> str:
    """The HTML of the page's section on the convergence study, or "" if there is no census."""
    from ...search.convergence.study import study
    from .study_plots import study_svg

    studies = study(catalog)
    if not studies:
        return ""
    rows = (
        _cells(
            *(found.run.label, found.run.coverage),
            *(f"{count:,}" for count in (found.codes, found.converged, found.never, found.cap)),
            "; ".join(found.caveats),
        )
        for found in studies
    )
    # As an image, the drawing's ids and styles cannot reach the page.
    image = base64.b64encode(study_svg(studies).encode()).decode()
    return Template(_asset("report_study.html")).substitute(image=image, rows="\n".join(rows))


def _rates(rates: Sequence[ErrorRate]) -> str:
    """The HTML of the page's section on measured failure rates, or "" if there are none."""
    from .error_rates import rate_plot

    if not rates:
        return ""
    rows = (_cells(rate.id[:SHORT_ID], rate.code, setting(rate), *rate_cells(rate)) for rate in rates)
    found = curves(rates)
    images = []
    for first in range(0, len(found), _CURVES_IN_A_PLOT):
        plot = rate_plot(list(chain(*found[first : first + _CURVES_IN_A_PLOT])), "svg")
        source = f"data:image/svg+xml;base64,{base64.b64encode(plot).decode()}"
        images.append(f'<img alt="Failures per frame against p" src="{source}">')
    return Template(_asset("report_rates.html")).substitute(images="\n".join(images), rows="\n".join(rows))


def _cells(*texts: str) -> str:
    """An HTML table row with these texts, escaped, as its cells."""
    return f"<tr>{''.join(f'<td>{html.escape(text)}</td>' for text in texts)}</tr>"
