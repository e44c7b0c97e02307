"""Finding the codes in a text that may hold many."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..errors import InputError
from .brackets import Item, Items, count, nest, split_at, strip
from .dialect import without_preamble
from .layout import Rows, lines_of, rows_of
from .limits import MAX_CODE_CHARACTERS, MAX_FILE_BYTES
from .one_code import read_one
from .reading import BitOrder, Format, Reading, ReadingOptions, Split, TextError, ambiguity, excerpt
from .tokens import EXPECTED, plain, tokenize

_RULE = r"^[ \t]*(?:-{3,}|={3,})[ \t\f]*$"
_ROW_LABEL = re.compile(r"(?:[ghsrSMK]|row)_?\{?\d")
_JSON = re.compile(r'(?:\s|(?:#|//|```).*\n)*+(\[\s*)?\{\s*"\w+"\s*:')
_FILLER = ("newline", "blank", "row", "comma")


def read_codes(
    text: str,
    *,
    generator: bool = False,
    format: Format | None = None,
    octal: BitOrder | None = None,
    split: Split = "auto",
) -> tuple[Reading, ...]:
    r"""Every code in a text, each with how it was read. The options are those of `parse`.

    Codes are parted by a line of `---`, by names as in `H1 = …`, or as `split` says: at "lines", at "blank"
    lines, or at neither ("none"). JSON Lines with a `code` field, as eaqcc prints them, hold one a line.

    >>> [str(reading.code) for reading in read_codes("1+D, w\n---\nx|z")]
    ['1w|10', 'X|Z']
    """
    options = ReadingOptions(generator, format, octal, split)
    if len(text) > MAX_FILE_BYTES:
        raise InputError(f"the text is larger than the limit of {MAX_FILE_BYTES >> 20} MB; split it up")
    text = text.removeprefix("\ufeff")
    readings = tuple(_from_json(text, options) if _JSON.match(text) else _from_text(text, options))
    if not readings:
        raise InputError(f"there is no code in the text; {EXPECTED}")
    return readings


def _from_json(text: str, options: ReadingOptions) -> Iterator[Reading]:
    decoder, skip = json.JSONDecoder(), re.compile(r"(?:[\s\[\],]|(?:#|//|```).*)*+")
    offset = 0
    while (gap := skip.match(text, offset)) and (start := gap.end()) < len(text):
        try:
            fields, offset = decoder.raw_decode(text, start)
            yield _from_fields(fields, options)
        except (ValueError, RecursionError) as error:
            cause = (
                error if isinstance(error, InputError) else "this is not valid JSON; give one object a line"
            )
            raise InputError(f"the record on line {text.count(chr(10), 0, start) + 1}: {cause}") from None


def _from_fields(fields: Any, options: ReadingOptions) -> Reading:
    """The code in what `--json` prints: a record, `block`'s stabilizers or `reduce`'s generators."""
    match fields:
        case {"code": str(code), "id": str(), "pauli": str(pauli)} if not options.generator:
            text, options = code, ReadingOptions(format="pauli" if code == pauli else "gf4")
        case {"id": str(), "pauli": str()}:
            raise InputError("a record holds a check matrix; drop --generator")
        case {"code": str(text)}:
            generator = fields.get("generator", options.generator)
            if not isinstance(generator, bool):
                raise InputError(f'"generator" is {excerpt(repr(generator))}; write true or false')
            options = replace(options, generator=generator)
        case {"stabilizers": [str(), *_] as rows}:
            text = ";".join(map(str, rows))
        case {"generators": list(rows)} if all(isinstance(row, list) for row in rows):
            text = ";".join(",".join(map(str, row)) for row in rows)
            options = ReadingOptions(options.generator, "binary")
        case _:
            raise InputError('there is no "code" field with text in it; add one')
    readings = list(_from_text(text, replace(options, split="none")))
    if len(readings) != 1:
        raise InputError(f"its text holds {len(readings)} codes; give each record one")
    name = fields.get("name")
    return replace(readings[0], name=name if isinstance(name, str) else None)


def _from_text(text: str, options: ReadingOptions) -> Iterator[Reading]:
    text = plain(text)
    try:
        if options.split in ("auto", "none") and "---" not in text and "===" not in text:
            _check_length(0, len(text))
        content, dialect = without_preamble(text)
        separators = {"lines": rf"{_RULE}|\n", "blank": rf"{_RULE}|\n[ \t]*\n"}.get(options.split, _RULE)
        start = 0
        for separator in re.finditer(rf"{separators}|\Z", content, re.MULTILINE):
            _check_length(start, separator.start())
            if content[start : separator.start()].strip():
                for name, items in _named(nest(tokenize(content, start, separator.start(), dialect))):
                    yield from (replace(reading, name=name) for reading in _one_or_many(items, options))
            start = separator.end()
    except TextError as error:
        line, column = text.count("\n", 0, error.offset) + 1, error.offset - text.rfind("\n", 0, error.offset)
        place = f"line {line}, column {column}" if "\n" in text else f"column {column}"
        raise InputError(f"{place}: {error}") from None


def _check_length(start: int, end: int) -> None:
    if end - start > MAX_CODE_CHARACTERS:
        raise TextError(
            start,
            f"one code's text passes the limit of {MAX_CODE_CHARACTERS >> 20} MB; "
            "if each line is a code, use --split lines",
        )


def _named(items: Items) -> Iterator[tuple[str | None, list[Item]]]:
    """A name such as H1 starts a code. One such as g1 or S_2 labels a row."""
    statements: list[tuple[str | None, list[Item]]] = [(None, [])]
    for before, item in zip([None, *items], items, strict=False):
        if item.kind == "label":
            name = re.sub(r"\\left|\\right|[\s&:=]", "", item.text)
            if re.fullmatch(r"(?i:[IXYZw_]+|D)[\d_{}]*(\(.\))?", name) or (
                before and before.kind not in _FILLER
            ):
                raise TextError(
                    item.start, f"{item.text!r} cannot name a code here; give one matrix, as H = …"
                )
            if not _ROW_LABEL.match(name):
                statements.append((name, []))
        statements[-1][1].append(item)
    named = [(name, part) for name, part in statements if strip(part, *_FILLER)]
    return iter(named if len(named) > 1 else [(None, part) for _, part in named])


def _one_or_many(items: Items, options: ReadingOptions) -> list[Reading]:
    """Blank lines, and lines that each hold several rows, may or may not part codes."""
    if options.split != "auto":
        return [read_one(items, options)]
    items = lines_of(items)
    parts, flag = _parts(items, "blank"), "blank"
    if len(parts) < 2 or any(map(_has_crowded_lines, parts)):
        parts, flag = _parts(items, "blank", "newline"), "lines"
        if not _has_crowded_lines(items):
            return [read_one(items, options)]
    try:
        whole = read_one(items, options)
    except InputError:
        readings = [read_one(part, options) for part in parts]
        note = f"the rows do not form one matrix, so they were read as {len(parts)} codes"
        return [replace(readings[0], notes=(note, *readings[0].notes)), *readings[1:]]
    try:
        readings = [read_one(part, options) for part in parts]
    except InputError:
        return [whole]
    # Blank lines inside a matrix are common. A list of codes shows itself by rows that are too many for one.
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
    return (reading.code.k or 0) if options.generator else len(reading.code.rows)


def _parts(items: Items, *separators: str) -> Rows:
    return [content for part in split_at(items, *separators) if (content := strip(part, *_FILLER[:3]))]


def _has_crowded_lines(items: Items) -> bool:
    """Whether there are several lines, and one holds more than a row."""
    lines = _parts(items, "blank", "newline")
    return len(lines) > 1 and any(count(line, "row") or len(rows_of(line)) > 1 for line in lines)
