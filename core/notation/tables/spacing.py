"""The reading of tables with tabs or spaces between cells, where only alignment shows a blank cell."""

import re
from itertools import pairwise

from ..reading import LayoutError, TextError, ambiguity
from ..syntax.brackets import Item, Items, count
from ..syntax.layout import Rows
from ..syntax.tokens import Token
from ..values.expression import OPERANDS
from .cells import SPACER_NOTE, holds_frames, writes_zeros

_ENTRY = re.compile(r"\S+(?: [-+] \S+)*")
_PAULI_RUNS = re.compile(r"(?=.*[XYZ]{2})[XYZ| ]+")


def with_tabs_as_commas(rows: Rows, source: str, columns: int | None, octal: bool, notes: list[str]) -> Rows:
    """The rows with each tab as a comma if two adjacent tabs mean a blank cell, and otherwise unchanged.

    `columns` is the number of columns in the header, if there is one.
    """
    if source.find("\t", source.rfind("\n", 0, rows[0][0].start) + 1, _line_end(rows[-1], source)) < 0:
        return rows
    if (indents := _indents(rows, source)) is None:
        return rows
    tabbed = [_tabbed(row, indent, source) for row, indent in zip(rows, indents, strict=True)]
    if any(map(_has_spaced_entries, tabbed)) or (not octal and holds_frames(tabbed)):
        return rows
    starts = [_cell_starts(row) for row in tabbed]
    rectangular = len({count(row, "comma") for row in tabbed}) == 1
    if columns and rectangular and min(map(len, starts)) < columns:
        return tabbed
    if _is_regular(starts):
        if rectangular and 1 < len(starts[0]) <= count(tabbed[0], "comma") and not writes_zeros(rows):
            notes.append(SPACER_NOTE)
        return rows
    if len(set(map(len, starts))) > 1:
        return tabbed if rectangular or not writes_zeros(rows) else rows
    # All rows have equally many entries, so the tabs may be there only to line them up.
    lined_up = any(
        len({tuple(_column(start, source, size) for start in row.values()) for row in starts}) == 1
        for size in (4, 8)
    )
    if rectangular and not lined_up:
        return tabbed
    if writes_zeros(rows) or (lined_up and not rectangular):
        return rows
    raise _blank_or_spacing(rows)


def check_spaces(rows: Rows, source: str, notes: list[str]) -> None:
    """Refuse columns that are lined up with spaces and have gaps, which papers may print in place of I."""
    if len(rows) < 2 or (indents := _indents(rows, source)) is None:
        return
    lines = [
        indent + source[row[0].start : _line_end(row, source)].rstrip(" \f])};,.\\")
        for row, indent in zip(rows, indents, strict=True)
    ]
    if any("\t" in line or "&" in line for line in lines) or not any(" " in line.strip() for line in lines):
        return
    as_printed = [
        " " * _column(row[0].start, source, 8) + line.lstrip() for row, line in zip(rows, lines, strict=True)
    ]
    if _has_holes(lines) and _has_holes(as_printed) and not writes_zeros(rows):
        # In a program's string, every line but the first has the program's indent.
        hangs = len(set(indents[1:])) == 1 and not indents[0] and len(indents[1]) in range(4, 41, 4)
        if not hangs or any("  " in line.strip() for line in lines):
            raise _blank_or_spacing(rows)
        notes.append("the indent was skipped; if it stands for blank cells, write I or 0 in each")


def _has_holes(lines: list[str]) -> bool:
    """Whether the alignment of the lines suggests blank cells.

    It does if all lines have m entries, for some m, but the entries line up in more than m columns.
    """
    if all(_PAULI_RUNS.fullmatch(line) for line in lines):
        # In rows such as XZZX, ignore the indent. A space that only some rows have is a blank cell.
        letters = [[found.start() for found in re.finditer(r"\S", line.strip())] for line in lines]
        bars = {line.find("|") for line in lines}
        return len(bars) == len(set(map(len, letters))) == 1 and any(row != letters[0] for row in letters)
    spans = [[found.span() for found in _ENTRY.finditer(line)] for line in lines]
    gaps = {right[0] - left[1] for row in spans for left, right in pairwise(row)}
    if len(set(map(len, spans))) > 1 or (len(gaps) == 1 and len({row[0][0] for row in spans}) == 1):
        return False
    columns: list[list[int]] = []
    reach = -1
    for start, end, row in sorted((*span, row) for row, entries in enumerate(spans) for span in entries):
        if start > reach:
            columns.append([])
        columns[-1].append(row)
        reach = max(reach, end)
    return len(columns) > len(spans[0]) and all(len(set(column)) == len(column) for column in columns)


def _blank_or_spacing(rows: Rows) -> TextError:
    """The error for wide gaps that may be either blank cells or mere spacing."""
    return ambiguity(
        rows[0][0].start,
        "the wider gaps are blank cells: write I or 0 in each",
        "they are only spacing: separate the entries by commas",
        kind=LayoutError,
    )


def _line_end(row: Items, source: str) -> int:
    """The offset of the end of the line on which a row ends."""
    end = source.find("\n", row[-1].start)
    return len(source) if end < 0 else end


def _column(offset: int, source: str, tab_size: int) -> int:
    """The column in which an editor with this tab size shows the character at `offset`."""
    return len(source[source.rfind("\n", 0, offset) + 1 : offset].expandtabs(tab_size))


def _indents(rows: Rows, source: str) -> list[str] | None:
    """The white space before each row, or None unless each row has a line to itself and no commas."""
    begins = [source.rfind("\n", 0, row[0].start) + 1 for row in rows]
    if len(set(begins)) < len(rows) or any(
        count(row, "comma") or "\n" in source[row[0].start : row[-1].start] for row in rows
    ):
        return None
    before = [source[begin : row[0].start].rstrip("\"'$") for begin, row in zip(begins, rows, strict=True)]
    # In source code, as under `H = [`, an indent does not stand for a blank cell.
    is_source = re.search(r";|\\\\", source[rows[0][-1].start : rows[-1][0].start])
    if is_source or len({bool(text.strip(' \t\f"')) for text in before}) > 1:
        return [""] * len(rows)
    return [text[len(text.rstrip(' \t\f"')) :] for text in before]


def _tabbed(row: Items, indent: str, source: str) -> list[Item]:
    """The row with a comma for each tab in its indent and in its line."""

    def commas(start: int, tabs: int) -> list[Item]:
        return [Token("comma", "\t", start, 0)] * tabs

    tabbed = commas(row[0].start, indent.count("\t"))
    for item, end in zip(row, [*(item.start for item in row[1:]), _line_end(row, source)], strict=True):
        tabbed += [item, *commas(item.start, source.count("\t", item.start, end))]
    return tabbed


def _has_spaced_entries(row: Items) -> bool:
    """Whether two values in the row have only white space between them."""
    return any(
        right.gap and left.kind in OPERANDS and right.kind in OPERANDS for left, right in pairwise(row)
    )


def _cell_starts(row: Items) -> dict[int, int]:
    """The offset of each cell that is not blank, by its column."""
    starts: dict[int, int] = {}
    column = 0
    for item in row:
        if item.kind == "comma":
            column += 1
        else:
            starts.setdefault(column, item.start)
    return starts


def _is_regular(starts: list[dict[int, int]]) -> bool:
    """Whether all rows fill the same, evenly spaced columns."""
    steps = {right - left for left, right in pairwise(starts[0])}
    return len(steps) < 2 and all(row.keys() == starts[0].keys() for row in starts)
