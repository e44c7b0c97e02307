"""The recognition and removal of a table's header row and its column of labels."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import cast, get_args

from ..reading import LayoutError, Order, TextError, ambiguity, excerpt
from ..syntax.brackets import SEPARATORS, Item, Items, cells_of, count, leaves, strip
from ..syntax.layout import Rows
from ..syntax.tokens import MARKDOWN_PIPE, Token
from ..values.expression import is_variable

_PROSE = ("word", "name")
_BLANK = ("comma", "empty")
_INDEX = re.compile(r"[\d_^₀-₉].*")
# Names such as x1 and Z_2, whose letters are symbols too. Not w1, which is a frame.
_INDEXED = re.compile(r"([A-VX-Za-vx-z]+)_?(\d+)")
# In the text between two rows. `table_text` has turned a Markdown rule into a line of form feeds.
_RULE = re.compile(rf"\\(?:hline|c?midrule|cline|hdashline)|{MARKDOWN_PIPE}.*\n\f+\n")


@dataclass(frozen=True)
class Header:
    """The facts that a table's header row gives about its columns. The defaults stand for no header.

    Attributes:
        start: The header's offset in the text.
        columns: How many columns of entries the header names.
        has_corner: Whether the header has a first cell above the rows' labels.
        order: The order of a binary row's columns, if the header names them as in x1, x2, z1, z2.
    """

    start: int = 0
    columns: int | None = None
    has_corner: bool = False
    order: Order | None = None


def without_header(rows: Rows, notes: list[str]) -> tuple[Rows, Header]:
    """The rows after the first, and the `Header` that the first row makes."""
    cells = _indexed_names(rows[0]) or _entries(rows[0])
    notes.append(f"the header {_quoted(cells)} was skipped")
    if cells[-1].kind == "word":
        return rows[1:], Header()
    named = cells[cells[0].kind == "word" :]
    has_corner = len(named) < len(cells) or rows[0][0].kind in _BLANK
    return rows[1:], Header(cells[0].start, len(named), has_corner, _order_of(named))


def _order_of(names: Items) -> Order | None:
    """The order of a binary row's columns, if these names are x1, z1, x2, … in some order."""
    letters, n = [_stem(name).lower() for name in names], len(names) // 2
    if set(letters) != {"x", "z"}:
        return None
    spellings = ["z" * n + "x" * n, "x" * n + "z" * n, "zx" * n, "xz" * n]
    xs, zs = ([name.text[1:] for name in names if name.text[0] in letter] for letter in ("xX", "zZ"))
    if xs != zs or "".join(letters) not in spellings:
        raise TextError(names[0].start, "these columns do not pair up; give them as x1, x2, …, z1, z2, …")
    return cast(Order, get_args(Order)[spellings.index("".join(letters))])


def without_words(rows: Rows, notes: list[str]) -> tuple[Rows, Header]:
    """The rows without those at the top that hold only words and names, and the `Header` of the last such."""
    header = Header()
    while len(rows) > 1 and (top := _indexed_names(rows[0]) or _entries(rows[0])):
        # One name such as g1 is the label of the row on the next line.
        is_label = len(top) == 1 and top[0].kind == "name" and " " not in top[0].text
        if is_label or any(item.kind not in _PROSE for item in top):
            break
        rows, header = without_header(rows, notes)
    return rows, header


def _indexed_names(row: Items) -> list[Item]:
    """A token for each cell if the row is a header such as x1, x2, z1, z2, and otherwise an empty list.

    A word may stand before the names.

    The names must differ, and each letter's indices start at 0 or 1, which entries such as D2 and z2 do not.
    """
    text = "".join(" " if item.kind in SEPARATORS else " " * item.gap + item.text for item in _unbraced(row))
    cells = text.split()
    words = [cell for cell in cells[:1] if cell.isalpha()]
    names = {found.groups() for cell in cells if (found := _INDEXED.fullmatch(cell))}
    are_counted = all(names & {(stem, "0"), (stem, "1")} for stem, _ in names)
    if not (are_counted and 1 < len(names) == len(cells) - len(words)):
        return []
    return [Token("word" if cell in words else "name", cell, row[0].start, 0) for cell in cells]


def is_numbered(rows: Rows, header: Header, items: Items, source: str, octal: bool, notes: list[str]) -> bool:
    """Whether the first row is a header that numbers the columns, as 0, 1, 2 or 1, 2, 3 do.

    Those digits are also elements of GF(4). A rule under them makes them a header, and brackets around the
    matrix make them a row. With neither, they are refused above polynomials that use no such digits, unless
    the matrix looks typed and not exported. Otherwise they are kept as a row, with a note.
    """
    top = _entries(rows[0])
    numbers = top[1:] if top and top[0].kind in _PROSE else top
    if len(rows) < 2 or len(numbers) < 2 or not _count_up(numbers):
        return False
    labels = _first_column(rows[1:])
    if labels and all(item.kind == "name" for item in labels):
        return not (top[0].kind == "name" and _stem(top[0]) == _stem(labels[0]))
    is_indexed = bool(labels) and _count_up(labels)
    # pandas leaves the corner blank and counts from 0.
    is_pandas = is_indexed and rows[0][0].kind in _BLANK and numbers[0].text == labels[0].text == "0"
    has_corner = is_indexed and top[0].kind == "word" and len(numbers) > 2
    body = [row[is_indexed:] for row in rows[1:]]
    if has_corner or is_pandas or _cannot_be_entries(numbers, body, octal):
        return True
    if header.columns == len(numbers) or (len(numbers) == 2 and count(rows[0], "bar")):
        return False
    if _RULE.search(source, numbers[-2].start, rows[1][-1].start):
        return True
    if any(item.kind == "list" or item.text.endswith((";", "matrix}")) for item in items):
        return False
    symbols = [item for row in body for item in leaves(row)]
    is_typed = count(items, "label") or (len(numbers) == 2 and source.startswith(", ", numbers[0].start + 1))
    uses_digits = any(item.text in ("2", "3") for item in symbols)
    if any(map(is_variable, symbols)) and not uses_digits and not is_typed:
        raise ambiguity(
            top[0].start,
            f"{_quoted(top)} is a header that numbers the columns: remove that line",
            "it is the first row of the matrix: put the whole matrix in square brackets",
            kind=LayoutError,
        )
    notes.append(f"{_quoted(top)} was read as a row; if it is a header that numbers the columns, remove it")
    return False


def without_labels(rows: Rows, header: Header, octal: bool, notes: list[str]) -> Rows:
    """The rows without their first column, if it holds their names, or numbers that cannot be entries."""
    labels = _first_column(rows)
    if not labels:
        return rows
    rest = [_after_first_cell(row) for row in rows]
    if all(item.kind == "name" for item in labels):
        _check_one_kind(labels)
    elif not _count_up(labels):
        return rows
    elif header.columns:
        if not _is_outside_header(rows, header.columns, header.has_corner):
            return rows
    elif len(rows) < 2 or not (_has_bar_after_first_cell(rows) or _cannot_be_entries(labels, rest, octal)):
        return rows
    notes.append(f"the first column, {_quoted(labels)}, was read as the rows' labels")
    return [row for row in rest if strip(row, *SEPARATORS)]


def _is_outside_header(rows: Rows, columns: int, has_corner: bool) -> bool:
    """Whether the first column is not one of the header's `columns`. R and pandas may omit the corner."""
    if has_corner:
        return max(len(cells_of(row)) for row in rows) != columns
    widths = {1 + (count(row, "comma") or sum(item.gap > 0 for item in row[1:])) for row in rows}
    return widths == {columns + 1} and min(columns, len(rows)) > 1


def _entries(row: Items) -> list[Item]:
    """The items of a row without its separators, blank cells and braces."""
    return [item for item in _unbraced(row) if item.kind not in (*SEPARATORS, "empty")]


def _unbraced(items: Items) -> list[Item]:
    return [item for item in leaves(items) if item.text != "{"]


def _quoted(items: Items) -> str:
    """The items' text in quotes, shortened for a message."""
    return f"'{excerpt(' '.join(item.text for item in _entries(items)), 40)}'"


def _first_column(rows: Rows) -> list[Item]:
    """The first item of each row if each is a name or a number that stands alone, or else an empty list."""
    column = []
    for row in rows:
        first = _unbraced(row[:1])
        if len(first) != 1 or first[0].kind not in ("name", "number"):
            return []
        gap_separates = first[0].kind == "name" or not count(row, "comma")
        if len(row) > 1 and row[1].kind not in SEPARATORS and not (row[1].gap and gap_separates):
            return []
        column += first
    return column


def _after_first_cell(row: list[Item]) -> list[Item]:
    kinds = [item.kind for item in row[1:4]]
    if kinds == ["comma", "bar", "comma"]:
        return row[4:]
    return row[2:] if kinds[:1] in (["comma"], ["bar"]) else row[1:]


def _count_up(items: Items) -> bool:
    """Whether the items are the numbers 0, 1, 2, … or 1, 2, 3, … in order."""
    return any(all(item.text == str(n) for n, item in enumerate(items, first)) for first in (0, 1))


def _cannot_be_entries(numbers: Items, body: Rows, octal: bool) -> bool:
    """Whether these numbers cannot be entries in the notation that the table's body uses."""
    texts = {item.text for row in body for item in leaves(row) if item.kind in ("letter", "number", "scalar")}
    if texts <= set("IXYZ_") and texts & set("IYZ_"):
        return True
    last = int(numbers[-1].text)
    # The digits 2 and 3 can stand for w and W only in a table that does not use those letters.
    spelled = bool(texts & {"w", "W", "W?"}) and not texts & {"2", "3"}
    is_octal = octal or any(text.isdecimal() and int(text[:9]) > 3 for text in texts)
    return not is_octal and bool(texts) and last > (1 if spelled else 3)


def _has_bar_after_first_cell(rows: Rows) -> bool:
    return all(len(row) > 3 and row[1].kind == "bar" and row[3].kind == "comma" for row in rows)


def _check_one_kind(labels: Items) -> None:
    """Raise TextError unless all the rows' labels are the same name, apart from their indices."""
    for first, second in pairwise(labels):
        if _stem(first) != _stem(second):
            raise TextError(
                second.start,
                f"the labels {first.text} and {second.text} name rows of two kinds; "
                "keep only the generators, and give them one name or none",
            )


def _stem(name: Item) -> str:
    """The name without its index."""
    return _INDEX.sub("", name.text).strip()
