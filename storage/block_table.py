"""A user's table of the known distances of block codes, read from a CSV file."""

import csv
import io
import os
import re
from collections.abc import Iterator
from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

from ..core.errors import InputError
from ..core.system.text_encoding import encoding_of

_COLUMNS = ("n", "k", "c", "lower")
_FORM = "give a CSV file whose heading names the columns n, k, c, lower and perhaps upper"
# A spreadsheet may write 5 as 5.00, 5,0 or 5E+00. With three zeros it could be five thousand.
_NUMBER = re.compile(r"[0-9]{1,6}([.,][0-9]{1,2})?([eE]\+?0?[0-9])?")


class TableEntry(NamedTuple):
    """What a table says of one size of block code.

    Attributes:
        lower: The distance that the table's best code reaches.
        upper: The table's upper bound, or None.
        listed: Whether the table has a line for this size. Otherwise `lower` is that of its best code with no
            more qubits or ebits, and no fewer information qubits.
    """

    lower: int
    upper: int | None
    listed: bool


class BlockTable:
    """The table in the CSV file at `path`. `entries` holds its lines by (n, k, c)."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.entries: dict[tuple[int, int, int], TableEntry] = {}
        for place, cells in _lines(Path(path)):
            n, k, c, lower = (_number(cells, name, place) for name in _COLUMNS)
            entry = TableEntry(lower, _number(cells, "upper", place) if cells.get("upper") else None, True)
            if max(k, lower) > n or (entry.upper is not None and entry.upper < lower):
                raise InputError(
                    f"{place}: no code has n = {n}, k = {k} and a distance from {lower} to "
                    f"{n if entry.upper is None else entry.upper}; check the line and the heading"
                )
            if self.entries.setdefault((n, k, c), entry) != entry:
                raise InputError(f"{place}: n = {n}, k = {k}, c = {c} has other bounds above; keep one line")
        if not self.entries:
            raise InputError(f"{path} lists no code; {_FORM}, and then a line for each size")

    def entry(self, n: int, k: int, ebits: int) -> TableEntry | None:
        """What the table says of this size, or None if none of its codes implies one."""
        if listed := self.entries.get((n, k, ebits)):
            return listed
        known = [each.lower for (m, j, c), each in self.entries.items() if m <= n and j >= k and c <= ebits]
        return TableEntry(max(known), None, False) if known else None


def _lines(path: Path) -> Iterator[tuple[str, dict[str, str]]]:
    """Each line of data, as its place for messages and its cells by the names of their columns."""
    try:
        data = path.read_bytes()
        # Only ASCII matters here, so a column of notes may be in any code page.
        text = data.decode(encoding_of(data), "replace").replace("\ufeff", "")
        rows = next(filter(None, (_from_heading(text, delimiter) for delimiter in ",;\t")), [])
    except (OSError, csv.Error) as error:
        raise InputError(
            f"cannot read the table {path}: {getattr(error, 'strerror', error)}; {_FORM}"
        ) from None
    names = rows[0][1] if rows else []
    for name in ("lower", "n", "k", "c", "upper"):
        if names.count(name) > 1 or (name not in names and name in _COLUMNS):
            raise InputError(f"{path} has {names.count(name) or 'no'} columns named {name}; {_FORM}")
    for line, row in rows[1:]:
        if any(row[len(names) :]):
            raise InputError(f"{path}, line {line}: it has more cells than there are columns; remove some")
        yield f"{path}, line {line}", dict(zip(names, row, strict=False))


def _from_heading(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    """The numbered rows from the first with a cell "lower" on, without empty rows and comments."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    rows = ((reader.line_num, [cell.strip().lower() for cell in row]) for row in reader)
    # A comment has a space after its #, unlike a spreadsheet's #N/A.
    kept = ((line, row) for line, row in rows if any(row) and not row[0].startswith("# "))
    return list(dropwhile(lambda each: "lower" not in each[1], kept))


def _number(cells: dict[str, str], name: str, place: str) -> int:
    cell = cells.get(name, "")
    if not _NUMBER.fullmatch(cell) or (number := float(cell.replace(",", "."))) % 1:
        raise InputError(f"{place}: {name} is {cell[:40]!r}; give a whole number, 0 or more")
    return int(number)
