"""Writing a table of block codes as CSV, JSON Lines, Markdown or LaTeX."""

import json
from collections.abc import Sequence
from typing import TextIO

from ...storage import BestBlock
from ..views.blocks import block_cells, block_headers, block_legend
from .origin import Origin
from .table_formats import (
    latex_matrix,
    markdown_code,
    write_csv_table,
    write_latex_table,
    write_markdown_table,
)

_CSV_COLUMNS = (
    *("id", "n", "k", "distance", "ebits", "distance_limit", "limit_by", "optimal"),
    *("frames", "tail_biting", "code", "witness", "stabilizers"),
)
_TABLE_COLUMNS = ("table_distance", "table_upper", "table_listed")


def write_blocks(
    rows: Sequence[BestBlock],
    stream: TextIO,
    format: str,
    caption: str | None,
    origin: Origin,
    *,
    compared: bool,
) -> None:
    """Write the block codes in one of the four formats, with a table's columns if they are `compared`."""
    headers, legend = block_headers(compared=compared), block_legend(rows, compared=compared)
    alignment = "r" * len(headers) + "l"
    if format == "jsonl":
        stream.writelines(f"{json.dumps(row.to_json(compared=compared))}\n" for row in rows)
    elif format == "csv":
        columns = _CSV_COLUMNS + _TABLE_COLUMNS * compared
        objects = (row.to_json(compared=compared) for row in rows)
        write_csv_table(
            stream, columns, ([_csv_cell(each[name]) for name in columns] for each in objects), origin
        )
    elif format == "markdown":
        cells = ([*block_cells(row, compared=compared), markdown_code(row.code)] for row in rows)
        write_markdown_table(stream, caption, alignment, [*headers, "Code"], cells, legend, origin)
    else:
        lines = (
            f"{' & '.join(block_cells(row, compared=compared))} & {latex_matrix(row.code)} \\\\ % {row.id}\n"
            for row in rows
        )
        title = caption or "Entanglement-assisted block codes: the best found."
        write_latex_table(stream, title, alignment, " & ".join([*headers, "Checks"]), lines, legend, origin)


def _csv_cell(value: object) -> object:
    """A JSON value as a CSV cell. Pauli strings lose their plus signs, which would start a formula."""
    if isinstance(value, list):
        value = "; ".join(value)
    return value.replace("+", "").replace("_", "I") if isinstance(value, str) else value
