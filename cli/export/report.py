"""A catalog's best codes as one HTML page that needs no server and makes no request."""

from __future__ import annotations

import base64
import hashlib
import html
import json
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING, TextIO

from ..arguments.filters import as_flags
from ..atomic_write import Destination, writing
from ..views.entries import rank_text
from ..views.legends import COLUMNS_LEGEND, best_legend, limit_legend

if TYPE_CHECKING:
    from ...core.record import Rank
    from ...storage import Catalog, Filters

_PAPER_LEGEND = "The paper's frame, or 'never', holds for pairs taken in row order; another order may differ."
# They run as one script, in this order.
_SCRIPTS = ("elements", "rows", "details", "table", "chart", "grid", "page")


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
        all_sizes: Start with rows for each n, even where rate pairs agree.

    >>> from eaqcc.search import Family, search
    >>> from eaqcc.storage import Catalog
    >>> with Catalog("codes.db", write=True) as catalog:
    ...     _ = search(Family(n=3, k=2, degree=1, ebits=1), catalog, engine="inline")
    ...     write_report(catalog, "report.html", title="Rate 2/3")
    2
    """
    from importlib.metadata import version

    from ...storage import Filters
    from .report_rows import best_views, page_data
    from .report_sections import sections

    filters = filters or Filters()
    with writing(destination) as stream:
        runs, rates, views = catalog.runs(), catalog.error_rates(), best_views(catalog, filters, by)
        overall = catalog.best(filters, by=by, all_sizes=all_sizes)
        listed = [row for view in views.values() for rows in view.values() for row in rows]
        legends = COLUMNS_LEGEND, _PAPER_LEGEND, best_legend(by, listed), *limit_legend(listed)
        script = "".join(_asset(f"report_{name}.js") for name in _SCRIPTS)
        page = Template(_asset("report.html")).substitute(
            title=html.escape(title or "Entanglement-assisted quantum convolutional codes"),
            source=html.escape(_source(catalog, filters)),
            version=html.escape(version("eaqcc")),
            codes=f"{catalog.count(filters):,}",
            ranking=rank_text(by),
            measure=rank_text(by).capitalize(),
            options=" --by free-distance" * (by == "free_distance") + " --all-sizes" * all_sizes,
            all_sizes=" checked" * all_sizes,
            best=f"{len(overall):,}",
            proved=f"{sum(row.optimal for row in overall):,}",
            exhaustive=f"{sum(run.exhaustive for run in runs):,} of {len(runs):,}",
            legend=html.escape(" ".join(legends)),
            sections="\n".join(each.to_html() for each in sections(catalog, runs, rates, study=study)),
            data=_script_data(page_data(catalog, views, by, rates)),
            style=_asset("report.css"),
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
        stream.write(page)
    return len(overall)


def _script_data(value: object) -> str:
    """A value as JSON for a script element. Each < is escaped, so the data cannot end the element."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _asset(name: str) -> str:
    return (Path(__file__).with_name("assets") / name).read_text(encoding="utf-8")


def _source(catalog: Catalog, filters: Filters) -> str:
    """The page's words for its source: the catalog's name and the filters.

    The name is given without its folders, since the page is made to be passed on.
    """
    name = Path(catalog.name.partition("?")[0]).name
    given = [flag.removeprefix("--") for flag in as_flags(filters)]
    return f"{name}, filtered by {', '.join(given)}" if given else name
