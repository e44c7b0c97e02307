"""Finding the codes in a text that may hold many."""

import re
import reprlib
from collections.abc import Iterator
from dataclasses import replace

from ..errors import InputError
from .css import AS_HALVES, in_pairs
from .files.matrix_files import foreign_format
from .files.records import Embedded, embedded_codes
from .limits import MAX_CODE_CHARACTERS, MAX_FILE_BYTES
from .one_code import read_one
from .reading import (
    BitOrder,
    Format,
    LayoutError,
    Order,
    Reading,
    ReadingOptions,
    Split,
    TextError,
    ambiguity,
    excerpt,
)
from .seed_notation import holds_seed, read_seeds
from .syntax.brackets import Group, Item, Items, count, nest, split_at, strip
from .syntax.layout import NAMES, Rows, lines_of, rows_of
from .syntax.names import bare, names_row
from .syntax.program_dialect import Dialect, without_preamble
from .syntax.tokens import EXPECTED, plain, tokenize
from .tables.table import are_outputs
from .tables.table_text import with_plain_separators

_RULE = r"^[ \t]*(?:-{3,}|={3,})[ \t\f]*$"
_FILLER = ("newline", "blank", "row", "comma")
_TOO_LONG = (
    f"one code's text passes the limit of {MAX_CODE_CHARACTERS >> 20} MB; "
    "if each line is a code, use --split lines"
)


def read_codes(
    text: str,
    *,
    generator: bool = False,
    format: Format | None = None,
    octal: BitOrder | None = None,
    split: Split = "auto",
    order: Order | None = None,
    additive: bool = False,
) -> tuple[Reading, ...]:
    r"""A `Reading` for each code in a text: the code, its notation, and what the reader assumed.

    A line of `---` or a name, as in `H1 = …`, starts a new code. JSON Lines and CSV with a `code` field hold
    one code a line. `Hx = …` next to `Hz = …` is one CSS code.

    Args:
        text: Matrices in any notations of docs/guide/notations.md.
        generator: Whether the matrices are classical generator matrices, and not check matrices.
        format: "pauli", "gf4", "polynomial" or "binary". By default it is detected for each code.
        octal: Read the entries as octal numbers, whose highest ("msb") or lowest ("lsb") bit is D^0.
        split: What else separates codes: the ends of "lines", "blank" lines, or "none". With "auto", blank
            lines separate codes only where the rows cannot form one matrix.
        order: The order of a binary row's columns: "zx" for [Z | X], the default, or "xz" for [X | Z], or
            "zxzx" or "xzxz" for two columns for each qubit in turn.
        additive: Whether each GF(4) row is one Pauli generator, and not a row of a linear code.

    Raises:
        InputError: The text holds no code, or a part of it cannot be read in exactly one way.

    >>> [str(reading.code) for reading in read_codes("1+D, w\n---\nx|z")]
    ['1w|10', 'X|Z']
    """
    options = ReadingOptions(generator, format, octal, split, order, additive)
    if not isinstance(text, str):
        raise InputError(
            f"{reprlib.repr(text)} is not a code written as text, such as '111|1wW'. For a list of strings "
            "or of stim.PauliString, use parse('; '.join(map(str, rows))), and for an array, "
            "parse(str(array.tolist()))"
        )
    if len(text) > MAX_FILE_BYTES:
        raise InputError(f"the text is larger than the limit of {MAX_FILE_BYTES >> 20} MB; split it up")
    text = text.removeprefix("\ufeff")
    records = embedded_codes(text, options)
    readings = tuple(_from_text(text, options) if records is None else map(_from_record, records))
    if not readings:
        raise InputError(f"there is no code in the text; {EXPECTED}")
    return readings


def _from_record(record: Embedded) -> Reading:
    """The reading of the one code in a record of a JSON, CSV or MatrixMarket file."""
    try:
        readings = list(_from_text(record.text, replace(record.options, split="none")))
        if len(readings) != 1:
            raise InputError(f"its text holds {len(readings)} codes; give each record one")
    except InputError as error:
        raise InputError(f"{record.place}: {error}") from None
    return replace(readings[0], name=record.name, notes=(*record.notes, *readings[0].notes))


def _from_text(text: str, options: ReadingOptions) -> Iterator[Reading]:
    """Yield the reading of each code in plain text. An error gets the line and column of its fault."""
    try:
        text = plain(text)
        content, dialect = without_preamble(text)
        separators = {"lines": rf"{_RULE}|\n", "blank": rf"{_RULE}|\n[ \t]*\n"}.get(options.split, _RULE)
        start = 0
        for separator in re.finditer(
            rf"(?:(?:{separators})(?:\n(?=[ \t]*[-=]{{3}}))?)++|\Z", content, re.MULTILINE
        ):
            if separator.start() - start > MAX_CODE_CHARACTERS:
                raise TextError(start, _TOO_LONG)
            if (piece := content[start : separator.start()]).strip():
                try:
                    yield from _from_piece(piece, dialect, options)
                except TextError as error:
                    raise TextError(start + error.offset, foreign_format(piece) or str(error)) from None
            start = separator.end()
    except TextError as error:
        line, column = text.count("\n", 0, error.offset) + 1, error.offset - text.rfind("\n", 0, error.offset)
        place = f"line {line}, column {column}" if "\n" in text else f"column {column}"
        raise InputError(f"{place}: {error}") from None


def _from_piece(piece: str, dialect: Dialect, options: ReadingOptions) -> Iterator[Reading]:
    """Yield the readings of the codes in a piece of text between two separators.

    The offsets in errors count from the start of the piece.
    """
    if holds_seed(piece):
        yield from read_seeds(piece, options)
        return
    source = with_plain_separators(piece, semicolons=options.split == "auto")
    for name, parts in in_pairs(_named(nest(tokenize(source, dialect)))):
        yield from (replace(reading, name=name) for reading in _one_or_many(parts, source, options))


def _named(items: Items) -> list[tuple[str | None, Items]]:
    """The name and the items of each matrix. A text with only one matrix gives it no name.

    A name such as H1, or a heading, starts a matrix. A name such as g1 or S_2 only labels a row.
    """
    matrices: list[tuple[str | None, list[Item]]] = [(None, [])]
    for before, item in zip([None, *items], items, strict=False):
        if item.kind in NAMES:
            _check_name(item, before)
            if item.kind == "heading" or not names_row(item.text):
                name = " ".join(re.sub(r"\\(?:left|right|\W)|[&:=$]", "", item.text).split())
                matrices.append((name.replace(" ", "") if item.kind == "label" else name, []))
        matrices[-1][1].append(item)
    named: list[tuple[str | None, list[Item]]] = []
    # The kind of the previous name, if no rows have followed it.
    rowless = ""
    for title, part in matrices:
        # A heading and a name in a row, in either order, belong to the same matrix.
        if rowless and "heading" in (rowless, part[0].kind):
            named[-1][1].extend(part)
        elif strip(part, *_FILLER):
            named.append((title, part))
        rowless = part[0].kind if part and part[0].kind in NAMES and not _has_rows(part) else ""
    if rowless == "heading" and len(named) > 1:
        caption = named.pop()[1]
        named[-1][1].extend(caption)
    if len(named) > 1 and not are_outputs(items):
        return [*named]
    return [(None, items)] if named else []


def _check_name(name: Item, before: Item | None) -> None:
    """Refuse a name that is spelled like a symbol of the matrix, or that stands in the middle of a row."""
    beside_heading = before is not None and "heading" in (name.kind, before.kind)
    allowed = (*_FILLER, *NAMES, "array") if beside_heading else _FILLER
    is_symbol = re.fullmatch(r"(?i:[IXYZw_]+|D)[\d_]*(\(.\))?", bare(name.text).replace(" ", ""))
    if is_symbol and re.fullmatch(r"[XZ](\(.\))?", is_symbol[0]):
        raise TextError(
            name.start,
            f"{name.text!r} cannot name a code here. X and Z are usually the two halves of one matrix: "
            f"{AS_HALVES}. Name them Hx and Hz only for a CSS code, where each of their rows is a generator",
        )
    starts_row = name.gap and name.kind == "label" and names_row(name.text)
    if is_symbol or (before and before.kind not in allowed and not starts_row):
        raise TextError(
            name.start, f"{name.text!r} cannot name a code here; write H = …, or Hx = … and Hz = … for CSS"
        )


def _has_rows(items: Items) -> bool:
    return any(item.kind not in (*_FILLER, *NAMES) for item in items)


def _one_or_many(matrices: list[Items], source: str, options: ReadingOptions) -> list[Reading]:
    """The readings of a matrix's text: as one code, or as a code for each paragraph or line.

    Text that could be either is refused.
    """
    if options.split != "auto" or len(matrices) > 1:
        return [read_one(matrices, source, options)]
    items = lines_of(matrices[0])
    parts, flag = _parts(items, "blank"), "blank"
    if len(parts) < 2 or any(map(_has_line_with_many_rows, parts)):
        parts, flag = _parts(items, "blank", "newline"), "lines"
        if not _has_line_with_many_rows(items):
            return [read_one([items], source, options)]
    try:
        whole = read_one([items], source, options)
    except LayoutError:
        raise
    except InputError:
        readings = [read_one([part], source, options) for part in parts]
        note = f"the rows do not form one matrix, so they were read as {len(parts)} codes"
        return [replace(readings[0], notes=(note, *readings[0].notes)), *readings[1:]]
    try:
        readings = [read_one([part], source, options) for part in parts]
    except InputError:
        return [whole]
    # Both readings work. Blank lines inside a matrix are common, so one code is preferred. But dependent rows
    # or a rate of 0 suggest that several codes were stacked, and then the user must choose.
    independent = _rank(whole, options) == sum(_rank(reading, options) for reading in readings)
    one_row_a_line = all(len(rows_of(line)) == 1 for line in _parts(items, "blank", "newline"))
    if one_row_a_line and independent and (options.generator or whole.code.rate):
        note = f"blank lines were skipped, so this is one code; for {len(parts)} codes, use --split blank"
        return [replace(whole, notes=(note, *whole.notes))]
    raise ambiguity(
        parts[1][0].start,
        f"one code, {excerpt(str(whole.code))}: use --split none",
        f"{len(parts)} codes, starting with {excerpt(str(readings[0].code))}: use --split {flag}",
    )


def _rank(reading: Reading, options: ReadingOptions) -> int:
    """The number of independent rows in a reading, for telling whether stacking matrices lost any."""
    return (reading.code.k or 0) if options.generator else len(reading.code.rows)


def _parts(items: Items, *separators: str) -> Rows:
    """The non-empty runs of items between separators of the given kinds."""
    return [content for part in split_at(items, *separators) if (content := strip(part, *_FILLER[:3]))]


def _has_line_with_many_rows(items: Items) -> bool:
    """Whether there are several lines, and one of them holds several rows."""
    lines = _parts(items, "blank", "newline")
    return len(lines) > 1 and any(
        count(line, "row") or (Group in map(type, line) and len(rows_of(line)) > 1) for line in lines
    )
