"""Writing a table of codes as CSV, JSON Lines, Markdown or LaTeX. Each row is written as it arrives."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import TextIO

from ...core.record import Rank
from ...storage import BestCode
from ..views.entries import (
    SHORT_ID,
    Entry,
    count_text,
    depth_text,
    distance_text,
    limit_kind,
    rank_text,
    states_text,
)
from ..views.legends import COLUMNS_LEGEND, SEARCH_LEGEND, best_legend, limit_legend
from .origin import Origin


@dataclass(frozen=True)
class CodeTable:
    """A table of codes, ready to be written in any format.

    Attributes:
        entries: The codes, which can be read only once.
        best_rows: In a table of best codes, the same codes as `Catalog.best` gave them. Otherwise None.
        rank: The distance that orders the codes.
        caption: The title, if one was given.
        origin: The version and the command that made the table.
    """

    entries: Iterable[Entry]
    best_rows: Sequence[BestCode] | None
    rank: Rank
    caption: str | None
    origin: Origin

    @property
    def best(self) -> bool:
        """Whether this is a table of best codes, which has columns for the limit and the status."""
        return self.best_rows is not None

    @property
    def legend(self) -> str:
        """The text that explains the columns, under a Markdown or LaTeX table."""
        statuses = (
            [best_legend(self.rank, self.best_rows), *limit_legend(self.best_rows)] if self.best_rows else []
        )
        return " ".join([COLUMNS_LEGEND, *statuses, SEARCH_LEGEND])


_CSV_COLUMNS = (
    *("id", "n", "k", "degree", "rate", "entanglement", "rate_decimal", "entanglement_decimal"),
    *("free_distance", "multiplicity", "distance"),
    *("free_distance_low", "free_distance_high", "distance_low", "distance_high"),
    *("least_expansion", "least_frame", "least_ebits", "least_ancillas", "least_information"),
    *("paper_outcome", "paper_max_frame", "paper_expansion", "paper_frame"),
    *("search", "family", "code", "pauli", "witness"),
)


def write_csv(table: CodeTable, stream: TextIO) -> None:
    # A column keeps its place from one release to the next, so new ones go at the end.
    columns = [
        *_CSV_COLUMNS,
        *["optimal", "status"] * table.best,
        *("logical_multiplicity", "finite_depth", "state_bits", "states", "css"),
        *["among", "distance_limit", "limit_among", "beaten_by"] * table.best,
    ]
    write_csv_table(stream, columns, map(_csv_cells, table.entries), table.origin)


def write_csv_table(
    stream: TextIO, columns: Sequence[str], rows: Iterable[Iterable[object]], origin: Origin
) -> None:
    """Write CSV. The origin is in the last columns, since a line of comment would break other programs."""
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow([*columns, *origin._fields])
    writer.writerows(map(_csv_cell, [*row, *origin]) for row in rows)


def _csv_cells(entry: Entry) -> tuple[object, ...]:
    record, least, paper = entry.record, entry.record.least, entry.record.paper
    return (
        *(record.id, record.n, record.k, record.degree, record.rate, record.entanglement),
        *(round(float(record.rate), 6), round(float(record.entanglement), 6)),
        *(record.free_distance, record.multiplicity, record.distance),
        *(record.free_distance_bounds or (None, None)),
        *(record.distance_bounds or (None, None)),
        *(least.expansion, least.frame, least.ebits, least.ancillas, least.information),
        *(paper.outcome, paper.max_frame, paper.expansion, paper.frame),
        *(entry.search, entry.run and entry.run.label, record.code, record.pauli, record.witness),
        *((entry.best.optimal, entry.best.status) if entry.best else ()),
        record.logical_multiplicity,
        *(record.finite_depth, record.state_bits, 2**record.state_bits, record.css),
        *(_proved_cells(entry.best) if entry.best else ()),
    )


def _proved_cells(row: BestCode) -> tuple[object, ...]:
    """A best code's CSV cells `among`, `distance_limit`, `limit_among` and `beaten_by`."""
    return row.proof and row.proof.among, row.distance_limit, row.limit and row.limit.among, row.beaten_by


def _csv_cell(value: object) -> object:
    """A value as a CSV cell. Text that a spreadsheet would take for a formula gets a quote first."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return json.dumps(value) if isinstance(value, bool) else value


def write_jsonl(table: CodeTable, stream: TextIO) -> None:
    stream.writelines(f"{json.dumps(entry.to_json())}\n" for entry in table.entries)


def _numbers(entry: Entry) -> list[str]:
    """A code's Markdown or LaTeX cells from its distance to its least frame."""
    record = entry.record
    return [
        distance_text(record.distance, record.distance_bounds),
        *([count_text(entry.best.distance_limit) + limit_kind(entry.best)] if entry.best else []),
        count_text(record.logical_multiplicity),
        distance_text(record.free_distance, record.free_distance_bounds),
        count_text(record.multiplicity),
        str(record.least.frame),
    ]


def _size(entry: Entry) -> list[str]:
    """A code's Markdown or LaTeX cells for n, k, degree and states."""
    record = entry.record
    return [str(record.n), count_text(record.k), str(record.degree), states_text(record)]


def write_markdown(table: CodeTable, stream: TextIO) -> None:
    headers = (
        *("Id", "n", "k", "Degree", "States", "Rate", "Ent.", "d", *["Limit"] * table.best, "Mult."),
        *("Free d", "Free mult.", "Frame", "Fin.", "Status" if table.best else "Search", "Code"),
    )
    alignment, rows = f"l{'r' * (11 + table.best)}lll", map(_markdown_cells, table.entries)
    write_markdown_table(stream, table.caption, alignment, headers, rows, table.legend, table.origin)


def write_markdown_table(
    stream: TextIO,
    caption: str | None,
    alignment: str,
    headers: Sequence[str],
    rows: Iterable[Iterable[str]],
    legend: str,
    origin: Origin,
) -> None:
    """Write a table whose `alignment` has an l or r for each column. The cells and legend must be escaped."""
    if caption:
        stream.write(f"**{markdown_text(caption)}**\n\n")
    rule = alignment.replace("l", "---|").replace("r", "--:|")
    stream.write(f"| {' | '.join(headers)} |\n|{rule}\n")
    stream.writelines(f"| {' | '.join(row)} |\n" for row in rows)
    stream.write(f"\n{legend}\n\n{markdown_text(str(origin))}\n")


def _markdown_cells(entry: Entry) -> list[str]:
    record = entry.record
    better = f" by {entry.best.beaten_by[:SHORT_ID]}" if entry.best and entry.best.beaten_by else ""
    return [
        *(record.id[:SHORT_ID], *_size(entry), str(record.rate), str(record.entanglement), *_numbers(entry)),
        *(depth_text(record), markdown_text(entry.status + better), markdown_code(record.code)),
    ]


def markdown_code(code: str) -> str:
    """A check matrix as a cell of a Markdown table."""
    return "`" + re.sub(r"[\s`]+", " ", code).replace("|", "\\|") + "`"


def markdown_text(text: str) -> str:
    """The text on one line, with Markdown's special characters escaped."""
    return re.sub(r"[\\`*_\[\]<>|&#~$!]", r"\\\g<0>", " ".join(text.split()))


# More rows than this do not fit a page, so the table has to be one that can break.
_FLOAT_LINES = 36
_LATEX_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "≤": r"$\le$", "≥": r"$\ge$", "ω": r"$\omega$"}
)


def write_latex(table: CodeTable, stream: TextIO) -> None:
    ranking = f": the best found by {rank_text(table.rank)}" if table.best else ""
    title = table.caption or f"Entanglement-assisted quantum convolutional codes{ranking}."
    names = (
        f"$n$ & $k$ & Deg. & States & Rate & Ent. & $d${' & Limit' * table.best} & Mult. & "
        "$d_\\mathrm{free}$ & Free mult. & Frame & Fin. & "
        f"{'Status' if table.best else 'Search'} & Checks"
    )
    alignment = "r" * (11 + table.best) + "lll"
    write_latex_table(
        stream, title, alignment, names, map(_latex_row, table.entries), table.legend, table.origin
    )


def write_latex_table(
    stream: TextIO, title: str, alignment: str, names: str, rows: Iterator[str], legend: str, origin: Origin
) -> None:
    """Write a float if the `rows` fit on a page, and otherwise a longtable. Only `title` is escaped here."""
    first = list(islice(rows, _FLOAT_LINES + 1))
    floats = sum(row.count("\\\\") for row in first) <= _FLOAT_LINES
    caption, columns = f"\\caption{{{latex_text(title)}}}", f"{{@{{}}{alignment}@{{}}}}"
    heading = f"\\toprule\n{names} \\\\\n\\midrule\n"
    legend = re.sub(r"\B'([\w ]+)'", r"`\1'", legend)
    small = "\\footnotesize\\setlength{\\tabcolsep}{3pt}"
    if floats:
        stream.write(f"% Needs \\usepackage{{booktabs}}.\n\\begin{{table*}}\n\\centering{small}\n{caption}\n")
        stream.write(f"\\begin{{tabular}}{columns}\n{heading}")
    else:
        stream.write(f"% Needs \\usepackage{{booktabs,longtable}}.\n\\begingroup{small}\n")
        stream.write(
            f"\\begin{{longtable}}{columns}\n{caption} \\\\\n{heading}\\endfirsthead\n{heading}\\endhead\n"
        )
    stream.writelines(chain(first, rows))
    stream.write(f"\\bottomrule\n\\end{{{'tabular' if floats else 'longtable'}}}\n")
    stream.write(f"\\par\\smallskip\\noindent\\parbox{{\\linewidth}}{{{legend}}}\n")
    stream.write("\\end{table*}\n" if floats else "\\endgroup\n")
    stream.write(f"% {origin}\n")


def _latex_row(entry: Entry) -> str:
    record = entry.record
    cells = [
        *(re.sub(r"2\^(\d+)", r"$2^{\1}$", cell).replace("-", "--") for cell in _size(entry)),
        *(f"${record.rate}$", f"${record.entanglement}$"),
        *("--" if cell == "-" else re.sub(r"\[.*\]|\d+", r"$\g<0>$", cell) for cell in _numbers(entry)),
        depth_text(record).replace("-", "--"),
        latex_text(entry.status.replace("<=", "≤")),
        latex_matrix(record.code),
    ]
    return f"{' & '.join(cells)} \\\\ % {record.id}\n"


def latex_matrix(code: str) -> str:
    """A check matrix as a cell of a LaTeX table, with a line for each row."""
    matrix = " \\\\ ".join(map(_latex_frames, code.split("; ")))
    return f"\\begin{{tabular}}[t]{{@{{}}l@{{}}}} {matrix} \\end{{tabular}}" if ";" in code else matrix


def _latex_frames(row: str) -> str:
    """One row of a check matrix as LaTeX, with w and W as ω and its conjugate."""
    if not re.fullmatch(r"[01wWIXYZ|]+", row):
        return latex_text(row)
    return "$" + row.replace("w", "{\\omega}").replace("W", "\\bar{\\omega}") + "$"


def latex_text(text: str) -> str:
    """The text on one line, with LaTeX's special characters escaped."""
    return " ".join(text.split()).translate(_LATEX_ESCAPES)


WRITERS = {"csv": write_csv, "jsonl": write_jsonl, "markdown": write_markdown, "latex": write_latex}
