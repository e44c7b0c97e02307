"""The reading of a table's blank cells, which stand for I or 0 and keep the entries in their columns."""

import re
from itertools import pairwise

from ..reading import TextError, ambiguity
from ..syntax.brackets import SEPARATORS, Item, Items, cells_of, count, leaves, split_at, strip
from ..syntax.layout import Rows
from ..syntax.tokens import Token, empty_cell

SPACER_NOTE = "a column with only blank cells was skipped; write I or 0 in it if it is a qubit"

_SEVERAL_SYMBOLS = re.compile(r"[-+]?(?:[IXYZixyz_]{2,}|(?:[0-3wW]\??){2,})")


def with_blanks_filled(rows: Rows, source: str, columns: int | None, octal: bool, notes: list[str]) -> Rows:
    """The rows with an `empty` token in each blank cell, without the columns that are only spacing.

    `columns` is the number of columns in the header, if there is one.
    """
    if not any(map(_has_blank, rows)):
        return rows
    rows = _with_signs_attached(rows)
    if _only_end_in_commas(rows, source) or _are_stray_commas(rows):
        return rows
    if not octal and holds_frames(rows):
        is_list = all(item.text == "," for row in rows for item in row if item.kind == "comma")
        return rows if is_list else [_without_last_blanks(row) for row in _without_spacers(rows, True, [])]
    if not _has_space_after_comma(rows, source) and not writes_zeros(rows):
        rows = _padded(rows)
    if any(len(cells_of(row)) != columns for row in rows):
        rows = _without_spacers(rows, bool(columns) or writes_zeros(rows), notes)
    rows = list(map(_filled, rows))
    if any(count(row, "empty") for row in rows):
        notes.append("blank cells were read as I or 0")
    return rows


def holds_frames(rows: Rows) -> bool:
    """Whether some cell holds a whole frame, such as XZY. A blank cell is then not just one I or 0."""
    texts = {"".join(item.text for item in leaves(cell)) for row in rows for cell in cells_of(row)}
    is_octal = any(re.fullmatch(r"\d*[4-7]\d*", text) for text in texts)
    return not is_octal and any(_SEVERAL_SYMBOLS.fullmatch(text.replace("{", "")) for text in texts)


def writes_zeros(rows: Rows) -> bool:
    """Whether I or 0 is written out somewhere, which suggests that blank cells are only spacing."""
    items = (item for row in rows for item in leaves(row) if item.kind != "empty")
    return any(item.text in ("0", "I", "i", "_", "\\_") for item in items)


def _is_blank(cell: Items) -> bool:
    return not cell or cell[0].kind == "empty"


def _has_blank(row: Items) -> bool:
    """Whether a row has a blank cell."""
    marks = "".join(["," if item.kind in SEPARATORS else "x" for item in row]) if count(row, "comma") else "x"
    return ",," in f",{marks}," or count(row, "empty") > 0


def _with_signs_attached(rows: Rows) -> Rows:
    """The rows with a leading sign moved into the next cell. In a column of signs, a blank means +."""
    firsts = [split_at(row, "comma")[0] for row in rows]
    signed = [len(cell) == 1 and cell[0].kind == "plus" for cell in firsts]
    is_column = any(signed) and all(
        sign or _is_blank(cell) for sign, cell in zip(signed, firsts, strict=True)
    )
    attached = []
    for row, cell, sign in zip(rows, firsts, signed, strict=True):
        rest = row[len(cell) + 1 :] if sign or is_column else row
        if sign and (not rest or rest[0].kind == "comma"):
            rest = [empty_cell(cell[0].start), *rest]
        attached.append(cell * sign + rest)
    return list(filter(None, attached))


def _are_stray_commas(rows: Rows) -> bool:
    """Whether the blanks come from stray commas: zeros are written, and rows have equally many entries."""
    table = [cells_of(row) for row in rows]
    entries = {sum(not _is_blank(cell) for cell in cells) for cells in table}
    is_ruled = any(count(row, "empty") for row in rows)
    return len(entries) == 1 < len(set(map(len, table))) and not is_ruled and writes_zeros(rows)


def _only_end_in_commas(rows: Rows, source: str) -> bool:
    """Whether the only blanks follow commas that end lines, in text that is not from a spreadsheet."""
    table = [cells_of(row) for row in rows]
    if any(_is_blank(cell) for cells in table for cell in cells[:-1]):
        return False
    all_do = all(row[-1].text == "," for row in rows)
    return len(set(map(len, table))) > 1 or (_has_space_after_comma(rows, source) and not all_do)


def _has_space_after_comma(rows: Rows, source: str) -> bool:
    """Whether a comma is followed by a space, as people type it and spreadsheets do not."""
    return any(source.startswith(", ", item.start) for row in rows for item in row[:-1])


def _without_last_blanks(row: list[Item]) -> list[Item]:
    """A row of whole frames without the blank cells at its end.

    A blank cell elsewhere in the row may mean a delay, and is refused.
    """
    row = list(row)
    while row and row[-1].kind in ("comma", "empty"):
        row.pop()
    for item in row:
        if item.kind == "empty" or (item is row[0] and item.kind == "comma"):
            raise TextError(item.start, "a blank cell stands among whole frames; write its symbols out")
    return row


def _padded(rows: Rows) -> Rows:
    """The rows padded to one width with blank cells, since editors trim those from the ends of lines."""
    widths = [len(cells_of(row)) for row in rows]
    if len(set(widths)) == 1 or any(count(row, "bar") or row[-1].kind == "comma" for row in rows):
        return rows
    content = [cells_of(strip(row, "comma")) for row in rows]
    if len(set(map(len, content))) == 1 and all(map(all, content)):
        raise ambiguity(
            next(row[0].start for row in rows if row[0].kind == "comma"),
            "the row starts with a blank cell: write I or 0 in every blank cell",
            "the row starts with a stray separator: remove it",
        )
    return [
        row + [Token("comma", ",", row[-1].start, 0)] * (max(widths) - width)
        for row, width in zip(rows, widths, strict=True)
    ]


def _without_spacers(rows: Rows, zeros_written: bool, notes: list[str]) -> Rows:
    """The rows without the columns that are only spacing.

    A column that is blank in every row is spacing if the table writes its zeros. Otherwise it may be a qubit.
    """
    table = [cells_of(row) for row in rows]
    longest = max(rows, key=lambda row: len(cells_of(row)))
    separators = [item for item in longest if item.kind in SEPARATORS]
    # `ruled` adds to `written` the columns whose blank cells LaTeX or Markdown marks out.
    written = {index for cells in table for index, cell in enumerate(cells) if not _is_blank(cell)}
    ruled = {index for cells in table for index, cell in enumerate(cells) if cell}
    bars = {index for index, item in enumerate(separators) if item.kind == "bar"}
    blank = set(range(len(separators) + 1)) - (written if zeros_written else ruled)
    # In `1 & | & 0` the bar has a cell to itself.
    spacers = {index for index in blank if index in ruled or not bars & {index - 1, index}}
    inner = {index for index in spacers if min(written, default=0) < index < max(written, default=0)}
    leaves_zeros_blank = not zeros_written and any(
        _is_blank(cell) for cells in table for index, cell in enumerate(cells) if index in written
    )
    if leaves_zeros_blank:
        unclear, spacers, blank = spacers - inner, set(), blank - inner
    elif len(rows) == 1:
        unclear = inner | (spacers & {0})
    else:
        unclear = set() if zeros_written else inner
    if unclear:
        raise ambiguity(
            separators[min(*unclear, len(separators) - 1)].start,
            f"column {min(unclear) + 1}, which is empty in every row, is a qubit: write I or 0 in it",
            "it is only spacing: remove it",
        )
    if spacers:
        notes.append(SPACER_NOTE)
    return [kept for row in rows if (kept := _without_columns(row, blank))]


def _without_columns(row: Items, columns: set[int]) -> list[Item]:
    """The row without these columns. Where a bar and a comma then meet, the bar is kept."""
    kept: list[Item] = []
    between: list[Item] = []
    started = False
    separators = [item for item in row if item.kind in SEPARATORS]
    for index, cell in enumerate(cells_of(row)):
        if index not in columns:
            kept += [item for item in between if item.kind == "bar"] or between[:started]
            kept += cell
            between, started = [], True
        between += separators[index : index + 1]
    return kept + [item for item in between if item.kind == "bar"]


def _filled(row: list[Item]) -> list[Item]:
    """The row with an `empty` token in each blank cell."""
    filled: list[Item] = []
    for left, right in pairwise([None, *row, None]):
        sides = [item for item in (left, right) if item]
        if all(item.kind in SEPARATORS for item in sides) and (len(sides) == 2 or sides[0].kind == "comma"):
            filled.append(empty_cell(sides[-1].start))
        filled += [right] if right else []
    return filled
