"""Reducing a table, with its labels, blanks and rules, to rows that hold only the matrix's entries."""

import re
from collections.abc import Sequence

from ..reading import Format, ReadingOptions, TextError
from ..syntax.brackets import SEPARATORS, Item, Items, count, leaves, split_at, strip
from ..syntax.layout import GRID_LINE, Rows, joined, rows_of
from ..syntax.tokens import EXPECTED, Token
from ..values.expression import is_variable
from ..values.polynomial_notations import entries_of
from .cells import holds_frames, with_blanks_filled
from .labels import Header, is_numbered, without_header, without_labels, without_words
from .spacing import check_spaces, with_tabs_as_commas

_OUTPUT = re.compile(r"[Gg](?:_?\{?|\^\{\()(\d+)")
_BETWEEN = ("newline", "blank", "row", "comma", "heading")


def entry_rows(items: Items, source: str, options: ReadingOptions, notes: list[str]) -> tuple[Rows, Header]:
    """A table's rows with only the matrix's entries left in them, and the table's header.

    There is at least one row. A sentence on each change is added to `notes`.
    """
    if are_outputs(items):
        return [_outputs_row(items, options, notes)], Header()
    octal = options.octal is not None
    rows, header = without_words(_without_grid(rows_of(items), options, notes), notes)
    if rows:
        rows = with_tabs_as_commas(rows, source, header.columns, octal, notes)
        if is_numbered(rows, header, items, source, octal, notes):
            rows, header = without_header(rows, notes)
        rows = without_labels(rows, header, octal, notes)
    _refuse_words_and_dots(rows)
    check_spaces(rows, source, notes)
    if not (rows := with_blanks_filled(rows, source, header.columns, octal, notes)):
        raise TextError(items[0].start, f"the matrix is empty; {EXPECTED}")
    return rows, header


def _without_grid(rows: Rows, options: ReadingOptions, notes: list[str]) -> Rows:
    """The rows with a grid's vertical rules turned into commas.

    Read as bars between frames, rules around every entry would give several generators on one qubit.
    """
    if not rows or not all(any(item.text == GRID_LINE for item in row) for row in rows):
        return rows
    if any(count(row, "dots") for row in rows) or (not options.octal and holds_frames(rows)):
        return rows
    is_table = any(item.text == "D" or item.kind in ("plus", "name", "empty") for item in leaves(rows[0]))
    if len(rows) == 1 and not (is_table or options.order or options.octal):
        notes.append("the rules were read as bars between frames; remove them if each column is a qubit")
        return rows
    notes.append("the rules between all the columns were read as a grid, and not as bars between frames")
    return [[item._replace(kind="comma") if item.text == GRID_LINE else item for item in row] for row in rows]


def _refuse_words_and_dots(rows: Rows) -> None:
    """Raise TextError if a row still holds a word, or dots that stand for missing entries."""
    for row in rows:
        for item in leaves(row):
            if item.kind in ("word", "name"):
                raise TextError(
                    item.start,
                    f"unknown word {item.text[:40]!r}; put # before a line of text, and {EXPECTED}",
                )
        if count(row, "dots") and count(strip(row, "dots", *SEPARATORS, "plus") or row, "dots"):
            raise TextError(
                next(item.start for item in row if item.kind == "dots"),
                "dots stand for rows, entries or terms that are missing; write them all out "
                "(NumPy prints a whole matrix after set_printoptions(threshold=sys.maxsize))",
            )


def are_outputs(items: Items) -> bool:
    """Whether the items are G1 = …, G2 = …, each with one polynomial, as the outputs of one encoder are."""
    labels = [_OUTPUT.match(item.text) for item in items if item.kind == "label"]
    indices = [int(found[1][:9]) if found else -1 for found in labels]
    if (
        len(labels) < 2
        or indices[0] not in (0, 1)
        or indices != list(range(indices[0], indices[0] + len(labels)))
    ):
        return False
    before, *entries = (strip(part, *_BETWEEN) for part in split_at(items, "label"))
    flat = [item for entry in entries for item in leaves(entry)]
    # x alone may be Pauli's, and digits up to 3 may be a row over GF(4).
    has_terms = any(
        item.text == "D" or (item.kind == "number" and item.text.strip("0123")) for item in flat
    ) or (any(map(is_variable, flat)) and any(item.kind == "number" for item in flat))
    return (
        not before
        and has_terms
        and not any(item.kind in (*_BETWEEN, "bar", "list", "array") for item in flat)
        and all(entry and len(entries_of(entry, True)) == 1 for entry in entries)
    )


def _outputs_row(items: Items, options: ReadingOptions, notes: list[str]) -> list[Item]:
    """The one row of a generator matrix whose entries are given as G1 = …, G2 = …."""
    entries = [strip(part, *_BETWEEN) for part in split_at(items, "label")[1:]]
    if not options.generator:
        raise TextError(entries[0][0].start, "these are the outputs of one encoder; add --generator")
    notes.append(f"the {len(entries)} polynomials were read as the outputs of one encoder, in one row")
    return joined(entries)


def without_systematic_bar(
    rows: Rows, format: Format | None, generator: bool, notes: list[str]
) -> tuple[Rows, Format | None]:
    """The rows without the bar of a systematic matrix, [I | P] or [P | I], and their format if now known.

    In a generator matrix that bar cannot separate two frames, since the code would then have no checks. In a
    check matrix with sides of equal width it may separate two frames, or Z from X, so it is kept.
    """
    if any(count(row, "bar") != 1 for row in rows) or (len(rows) == 1 and not generator):
        return rows, format
    sides = [[strip(side, "comma") for side in split_at(row, "bar")] for row in rows]
    if not all(map(all, sides)) or not any(map(_is_identity, zip(*sides, strict=True))):
        return rows, format
    has_commas = any(count(row, "comma") for row in rows)
    kinds = {item.kind for row in rows for item in leaves(row) if item.text != "{"}
    are_symbols = kinds <= {"number", "scalar", "power", "bar"}
    if not generator and len({_width(side, are_symbols) for side in sides[0]}) == 1:
        if has_commas or any(item.gap for item in sides[0][0][1:]):
            notes.append("if the bar only sets off the identity of a systematic matrix, remove it")
        return rows, format
    notes.append("the bar was taken to set off the identity of a systematic matrix")
    comma = [Token("comma", "&", rows[0][0].start, 0)] * has_commas
    whole = [[*left, *comma, right[0]._replace(gap=2), *right[1:]] for left, right in sides]
    return whole, format or ("gf4" if are_symbols else None)


def _is_identity(block: Sequence[Items]) -> bool:
    """Whether the rows of a block spell an identity matrix."""
    return all(
        "".join(item.text for item in side if item.kind != "comma")
        == "0" * index + "1".ljust(len(block) - index, "0")
        for index, side in enumerate(block)
    )


def _width(side: Items, are_symbols: bool) -> int:
    """The number of columns on one side of a row's bar. `are_symbols` says that each symbol is a column."""
    if are_symbols:
        return sum(
            len(item.text) if item.kind == "number" else item.kind == "scalar" for item in leaves(side)
        )
    return len(side[0].text) if len(side) == 1 and side[0].kind == "number" else len(entries_of(side, True))
