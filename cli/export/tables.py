"""Exporting a catalog's codes as a table."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TextIO

from ..atomic_write import Destination, writing

if TYPE_CHECKING:
    from ...core.record import Rank
    from ...storage import Catalog, Filters
    from ..views.entries import Entry

TableFormat = Literal["csv", "jsonl", "markdown", "latex"]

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
    from ..arguments.options import check_block_options
    from ..views.entries import entries
    from .block_formats import write_blocks
    from .table_formats import WRITERS, CodeTable

    if format is None and isinstance(destination, str | os.PathLike):
        format = _BY_SUFFIX.get(Path(destination).suffix.lower())
        if format is None:
            raise InputError(
                f"the name {destination} does not say which table to write; "
                f"end it in {', '.join(_BY_SUFFIX)}, or give --format"
            )
    if format not in (None, *WRITERS):
        raise InputError(f"format is {format!r}; use one of {', '.join(WRITERS)}")
    if limit is not None and limit < 0:
        raise InputError(f"the limit is {limit}; give 0 or more, or none for every code")
    filters, best = filters or Filters(), best or pareto or all_sizes
    check_block_options(blocks, against, pareto, all_sizes, by)
    if blocks:
        rows = catalog.best_blocks(filters, against=against)[:limit]
        with writing(destination) as stream:
            write_blocks(rows, stream, format or "csv", caption, compared=against is not None)
        return len(rows)
    best_rows = catalog.best(filters, pareto=pareto, by=by, all_sizes=all_sizes)[:limit] if best else None
    codes = catalog.records(filters, limit=limit, by=by) if best_rows is None else best_rows
    written = 0

    def counted(rows: Iterable[Entry]) -> Iterator[Entry]:
        nonlocal written
        for row in rows:
            written += 1
            yield row

    table = CodeTable(counted(entries(catalog, codes)), best_rows, by, caption)
    with writing(destination) as stream:
        WRITERS[format or "csv"](table, stream)
    return written
