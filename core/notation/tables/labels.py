"""What surrounds a table's entries: its header row, its column of labels, and what their names say."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

from ..reading import Order, TextError, excerpt
from ..syntax.brackets import SEPARATORS, Item, Items, cells_of, count, leaves, strip
from ..syntax.layout import Rows

_PROSE = ("word", "name")
_BLANK = ("comma", "empty")
_INDEX = re.compile(r"[\d_^₀-₉].*")
_HALVES = re.compile(r"([XZ])[^XZ|]{0,12}(?:\||\\mid|\\vert)[^XZ|]{0,16}(?!\1)[XZ]", re.IGNORECASE)
_GENERATOR = re.compile(
    r"^(?:\\\w+\{)?[Gg](?:mat|poly)?(?![A-Za-z])|\b(?i:gen(?:s|mat\w*|poly\w*|erat\w+)?)\b"
)
_CHECK = re.compile(r"(?i)check|parity|stab")


@dataclass(frozen=True)
class Header:
    """How many `columns` of entries a header names, and whether it leaves a corner above the rows' labels."""

    columns: int | None = None
    has_corner: bool = False

    @classmethod
    def of(cls, row: Items) -> Self:
        top = _entries(row)
        if top[-1].kind == "word":
            return cls()
        named = top[top[0].kind == "word" :]
        return cls(len(named), len(named) < len(top) or row[0].kind in _BLANK)


def without_words(rows: Rows, notes: list[str]) -> tuple[Rows, Header]:
    """The rows less those at the top that hold only words and names."""
    header = Header()
    while len(rows) > 1 and (top := _entries(rows[0])) and all(item.kind in _PROSE for item in top):
        if len(top) == 1 and top[0].kind == "name" and " " not in top[0].text:
            break  # A label such as g1, on the line above its row.
        notes.append(f"the header {_quoted(top)} was skipped")
        header, rows = Header.of(rows[0]), rows[1:]
    return rows, header


def without_numbers(rows: Rows, header: Header, octal: bool, notes: list[str]) -> tuple[Rows, Header]:
    """The rows less a first one that numbers the columns, where those numbers cannot be entries."""
    if not _numbers_the_columns(rows, octal):
        return rows, header
    notes.append(f"the header {_quoted(rows[0])} was skipped")
    return rows[1:], Header.of(rows[0])


def without_labels(rows: Rows, header: Header, octal: bool, notes: list[str]) -> Rows:
    """The rows less a first column that names them, or that numbers them and cannot hold entries."""
    labels = _first_column(rows)
    if not labels:
        return rows
    rest = [_after_first_cell(row) for row in rows]
    if all(item.kind == "name" for item in labels):
        _check_one_kind(labels)
    elif not _counts(labels):
        return rows
    elif header.columns:
        if not header.has_corner or max(len(cells_of(row)) for row in rows) == header.columns:
            return rows
    elif len(rows) < 2 or not (_is_ruled_off(rows) or _cannot_be_entries(labels, rest, octal)):
        return rows
    notes.append(f"the first column, {_quoted(labels)}, was read as the rows' labels")
    return [row for row in rest if strip(row, *SEPARATORS)]


def _numbers_the_columns(rows: Rows, octal: bool) -> bool:
    top = _entries(rows[0])
    numbers = top[1:] if top and top[0].kind in _PROSE else top
    if len(rows) < 2 or len(numbers) < 2 or not _counts(numbers):
        return False
    labels = _first_column(rows[1:])
    if labels and all(item.kind == "name" for item in labels):
        return True
    is_indexed = bool(labels) and _counts(labels)
    # pandas leaves the corner blank and counts from 0.
    if is_indexed and rows[0][0].kind in _BLANK and numbers[0].text == labels[0].text == "0":
        return True
    return _cannot_be_entries(numbers, [row[is_indexed:] for row in rows[1:]], octal)


def _entries(row: Items) -> list[Item]:
    return [item for item in _unbraced(row) if item.kind not in (*SEPARATORS, "empty")]


def _unbraced(items: Items) -> list[Item]:
    return [item for item in leaves(items) if item.text != "{"]


def _quoted(items: Items) -> str:
    return f"'{excerpt(' '.join(item.text for item in _entries(items)), 40)}'"


def _first_column(rows: Rows) -> list[Item]:
    """The first item of each row, or nothing unless each is a name or a number that stands alone."""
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


def _counts(items: Items) -> bool:
    """Whether the items are 0, 1, 2, … or 1, 2, 3, …"""
    return any(all(item.text == str(n) for n, item in enumerate(items, first)) for first in (0, 1))


def _cannot_be_entries(numbers: Items, body: Rows, octal: bool) -> bool:
    texts = {item.text for row in body for item in leaves(row) if item.kind in ("letter", "number", "scalar")}
    if texts <= set("IXYZ_") and texts & set("IYZ_"):
        return True
    last = int(numbers[-1].text)
    # The digits 2 and 3 can stand for w and W only in a table that does not use those letters.
    spelled = bool(texts & {"w", "W", "W?"}) and not texts & {"2", "3"}
    is_octal = octal or any(text.isdecimal() and int(text[:9]) > 3 for text in texts)
    return not is_octal and bool(texts) and last > (1 if spelled else 3)


def _is_ruled_off(rows: Rows) -> bool:
    return all(len(row) > 3 and row[1].kind == "bar" and row[3].kind == "comma" for row in rows)


def _check_one_kind(labels: Items) -> None:
    for first, second in pairwise(labels):
        if _INDEX.sub("", first.text).strip() != _INDEX.sub("", second.text).strip():
            raise TextError(
                second.start,
                f"the labels {first.text} and {second.text} name rows of two kinds; "
                "keep only the generators, and give them one name or none",
            )


def names_generator(name: str) -> bool:
    """Whether a name is that of a classical generator matrix, as G, gen_poly and "Generator matrix" are."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_\d]", " ", name)
    return bool(_GENERATOR.search(words)) and not _CHECK.search(name)


def names_checks(name: str) -> bool:
    return bool(_CHECK.search(name) or re.match(r"H(?![A-Za-z])", name)) and not _GENERATOR.search(name)


def order_in(heading: str) -> Order | None:
    """The order of the halves, if a heading such as (X|Z) states it."""
    found = _HALVES.search(re.sub(r"[A-Za-z]{3,}(?<!mid)(?<!vert)", "", heading))
    return None if found is None else "xz" if found[1] in "Xx" else "zx"
