"""Writing a table of block codes as CSV, JSON Lines, Markdown or LaTeX."""

import csv
import json
from collections.abc import Sequence
from typing import TextIO

from ...storage import BestBlock
from ..views.blocks import block_cells, block_headers, block_legend
from .table_formats import (
    latex_matrix,
    markdown_code,
    never_a_formula,
    write_latex_table,
    write_markdown_caption,
)

_CSV_COLUMNS = (
    *("id", "n", "k", "distance", "ebits", "distance_limit", "limit_by", "optimal"),
    *("frames", "tail_biting", "code", "witness", "stabilizers"),
)
_TABLE_COLUMNS = ("table_distance", "table_upper", "table_listed")


def write_blocks(
    rows: Sequence[BestBlock], stream: TextIO, format: str, caption: str | None, *, compared: bool
) -> None:
    """Write the block codes in one of the four formats, with a table's columns if they are `compared`."""
    headers, legend = block_headers(compared=compared), block_legend(rows, compared=compared)
    if format == "jsonl":
        stream.writelines(f"{json.dumps(row.to_json(compared=compared))}\n" for row in rows)
    elif format == "csv":
        columns, writer = _CSV_COLUMNS + _TABLE_COLUMNS * compared, csv.writer(stream, lineterminator="\n")
        writer.writerow(columns)
        for values in (row.to_json(compared=compared) for row in rows):
            writer.writerow(_csv_cell(values[name]) for name in columns)
    elif format == "markdown":
        write_markdown_caption(caption, stream)
        stream.write(f"| {' | '.join(headers)} | Code |\n|{'--:|' * len(headers)}---|\n")
        for row in rows:
            stream.write(
                f"| {' | '.join(block_cells(row, compared=compared))} | {markdown_code(row.code)} |\n"
            )
        stream.write(f"\n{legend}\n")
    else:
        lines = (
            f"{' & '.join(block_cells(row, compared=compared))} & {latex_matrix(row.code)} \\\\ % {row.id}\n"
            for row in rows
        )
        title = caption or "Entanglement-assisted block codes: the best found."
        write_latex_table(
            stream, title, "r" * len(headers) + "l", " & ".join([*headers, "Checks"]), lines, legend
        )


def _csv_cell(value: object) -> object:
    """A JSON value as a CSV cell. Pauli strings lose their plus signs, which would start a formula."""
    if isinstance(value, list):
        value = "; ".join(value)
    if isinstance(value, str):
        return never_a_formula(value.replace("+", "").replace("_", "I"))
    return json.dumps(value) if isinstance(value, bool) else value
