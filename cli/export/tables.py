"""Exporting a catalog's codes, or its convergence study, as a table."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from ..arguments.options import TableFormat, check_block_options
from ..atomic_write import Destination, writing

if TYPE_CHECKING:
    from ...core.record import Rank
    from ...search.convergence.results import CensusStudy
    from ...storage import Catalog, Filters
    from ..views.entries import Entry

_BY_SUFFIX: dict[str, TableFormat] = {".csv": "csv", ".jsonl": "jsonl", ".md": "markdown", ".tex": "latex"}


def export_table(
    catalog: Catalog,
    destination: Destination | TextIO,
    *,
    format: TableFormat | None = None,
    filters: Filters | None = None,
    best: bool = False,
    pareto: bool = False,
    limit: int | None = None,
    caption: str | None = None,
    by: Rank = "distance",
    all_sizes: bool = False,
    blocks: bool = False,
    against: str | os.PathLike[str] | None = None,
) -> int:
    """Write the codes that pass `filters` as a table, and return how many were written.

    The codes are streamed, so the memory used does not grow with their number.

    Args:
        catalog: Where the codes are.
        destination: A path or an open stream. A file is replaced whole or not at all.
        format: "csv", "jsonl", "markdown" or "latex". Without it a file's suffix chooses, and a stream gets
            CSV.
        filters: Which codes to write. All, by default.
        best: Write only the rows of `Catalog.best`, with what is proved of each.
        pareto: Write only the best rows that no other dominates.
        limit: Write at most this many codes.
        caption: The title of a Markdown or LaTeX table.
        by: The distance that orders the codes and chooses the best.
        all_sizes: Write the best rows of each n, even where rate pairs agree.
        blocks: Write the rows of `Catalog.best_blocks`, in place of convolutional codes.
        against: With `blocks`, the CSV file of a table to compare them with.

    >>> from eaqcc.storage import Catalog, Filters
    >>> with Catalog.atlas() as atlas:
    ...     export_table(atlas, "best.tex", filters=Filters(n=3, k=2, ebits=1), best=True, limit=3)
    3
    """
    from ...core.errors import InputError
    from ...storage import Filters
    from ..arguments.filters import as_flags
    from ..views.entries import entries
    from .block_formats import write_blocks
    from .origin import Origin
    from .table_formats import WRITERS, CodeTable

    format = table_format(destination, format)
    if limit is not None and limit < 0:
        raise InputError(f"the limit is {limit}; give 0 or more, or none for every code")
    filters, best = filters or Filters(), best or pareto or all_sizes
    check_block_options(blocks, against, pareto, all_sizes, by)
    choices: dict[str, Any] = {"best": best, "pareto": pareto, "all_sizes": all_sizes, "blocks": blocks}
    choices |= {
        "by": None if by == "distance" else "free-distance",
        "against": against and Path(against).name,
    }
    origin = Origin.of(
        "export", catalog, as_flags(filters), **choices, limit=limit, format=format, caption=caption
    )
    if blocks:
        rows = catalog.best_blocks(filters, against=against)[:limit]
        with writing(destination) as stream:
            write_blocks(rows, stream, format, caption, origin, compared=against is not None)
        return len(rows)
    best_rows = catalog.best(filters, pareto=pareto, by=by, all_sizes=all_sizes)[:limit] if best else None
    codes = catalog.records(filters, limit=limit, by=by) if best_rows is None else best_rows
    written = 0

    def counted(rows: Iterable[Entry]) -> Iterator[Entry]:
        nonlocal written
        for row in rows:
            written += 1
            yield row

    table = CodeTable(counted(entries(catalog, codes)), best_rows, by, caption, origin)
    with writing(destination) as stream:
        WRITERS[format](table, stream)
    return written


def export_study(
    catalog: Catalog,
    destination: Destination | TextIO,
    *,
    format: TableFormat | None = None,
    caption: str | None = None,
    studies: Sequence[CensusStudy] | None = None,
) -> int:
    """Write the convergence study as a table with a row for each census, and return the number of rows.

    Args:
        catalog: Where the censuses are. One with none is refused.
        destination: A path or an open stream. A file is replaced whole or not at all.
        format: The format, as for `export_table`.
        caption: The title of a Markdown or LaTeX table.
        studies: What `study(catalog)` returned, if it has been called. The codes are then not read again.

    >>> from eaqcc.search import Family, search
    >>> from eaqcc.storage import Catalog
    >>> with Catalog("census.db", write=True) as catalog:
    ...     _ = search(Family(n=2, generators=1, memory=1, keep="all"), catalog, engine="inline")
    ...     export_study(catalog, "study.tex")
    1
    """
    from ...core.errors import InputError
    from ...search.convergence.study import study
    from .origin import Origin
    from .study_formats import write_study

    format, studies = table_format(destination, format), studies or study(catalog)
    if not studies:
        raise InputError(f'{catalog.name} holds no census; search a family with keep = "all" first')
    with writing(destination) as stream:
        write_study(
            studies, stream, format, caption, Origin.of("study", catalog, format=format, caption=caption)
        )
    return len(studies)


def table_format(destination: Destination | TextIO, format: TableFormat | None) -> TableFormat:
    """The format to write: the one given, or else that of the file's suffix, or CSV for a stream."""
    from ...core.errors import InputError

    if format is None and isinstance(destination, str | os.PathLike):
        format = _BY_SUFFIX.get(Path(destination).suffix.lower())
        if format is None:
            raise InputError(
                f"the name {destination} does not say which table to write; "
                f"end it in {', '.join(_BY_SUFFIX)}, or give --format"
            )
    if format not in (None, *_BY_SUFFIX.values()):
        raise InputError(f"format is {format!r}; use one of {', '.join(_BY_SUFFIX.values())}")
    return format or "csv"
