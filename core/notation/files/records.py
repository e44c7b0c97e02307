"""The readers of files whose structure says where the codes are: JSON and CSV records, and MatrixMarket."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from ...errors import InputError
from ..reading import ReadingOptions, excerpt
from .matrix_files import matrix_market_text

_JSON = re.compile(r'(?:\s++|(?:#|//|```).*\n)*+(\[\s*)?\{\s*"\w+"\s*:')
_BETWEEN_OBJECTS = re.compile(r"(?:[\s\[\],]++|(?:#|//|```).*)*+")
_CSV_HEADER = re.compile(
    r'^(?=[\w "]*([,;\t]))(?:[\w "]*\1)*?[ "]*code[ "]*(?:\1|\r?$)', re.IGNORECASE | re.MULTILINE
)
_MATRIX_MARKET = re.compile(r"\s*+%%?MatrixMarket", re.IGNORECASE)


@dataclass(frozen=True)
class Embedded:
    """A code's text inside a file, and the options to read it with. `place` names its position in errors."""

    text: str
    options: ReadingOptions
    place: str
    name: str | None = None
    notes: tuple[str, ...] = ()


def embedded_codes(text: str, options: ReadingOptions) -> Iterable[Embedded] | None:
    """The codes of a JSON, CSV or MatrixMarket file, or None for any other text."""
    if _JSON.match(text):
        return _from_json(text, options)
    if header := _CSV_HEADER.search(text, 0, 1000):
        return _from_csv(text, header, options)
    if _MATRIX_MARKET.match(text):
        rows, notes = matrix_market_text(text, options)
        return [Embedded(rows, options, "the MatrixMarket matrix", notes=notes)]
    return None


def _from_json(text: str, options: ReadingOptions) -> Iterator[Embedded]:
    """Yield the code in each JSON object of the text, which may be a list or have an object a line."""
    decoder, offset, line = json.JSONDecoder(), 0, 1
    while (gap := _BETWEEN_OBJECTS.match(text, offset)) and (start := gap.end()) < len(text):
        line += text.count("\n", offset, start)
        place = f"the record on line {line}"
        try:
            fields, offset = decoder.raw_decode(text, start)
        except (ValueError, RecursionError):
            raise InputError(f"{place}: this is not valid JSON; give one object a line") from None
        yield _from_fields(fields, options, place)
        line += text.count("\n", start, offset)


def _from_csv(text: str, header: re.Match[str], options: ReadingOptions) -> Iterator[Embedded]:
    """Yield the code in each row of a CSV table whose header has a column `code`."""
    lines = io.StringIO(text[header.start() :], newline=None)
    table, above = (
        csv.reader(lines, delimiter=header[1], skipinitialspace=True),
        text.count("\n", 0, header.start()),
    )
    notes = ("the lines above the header were skipped",) * bool(text[: header.start()].strip())
    try:
        keys = [key.strip().lower() for key in next(table)]
        for cells in table:
            place = f"the record on line {above + table.line_num}"
            if any(map(str.strip, cells[len(keys) :])):
                raise InputError(f"{place} has more cells than the header; put its code in quotes")
            if "".join(cells).strip() and not cells[0].startswith(("# ", "```")):
                yield replace(_from_fields(dict(zip(keys, cells, strict=False)), options, place), notes=notes)
                notes = ()
    except csv.Error as error:
        raise InputError(f"line {above + table.line_num} is not valid CSV: {error}") from None


def _from_fields(fields: Any, options: ReadingOptions, place: str) -> Embedded:
    """The code in the fields of one JSON or CSV record.

    The record has a `code` field, or else the stabilizers that `eaqcc block` prints or the generators that
    `eaqcc reduce` prints.
    """
    notes: tuple[str, ...] = ()
    match fields:
        case {"id": str(), "pauli": str()} if options.generator or options.additive:
            flag = "--generator" if options.generator else "--additive"
            raise InputError(f"{place}: a record holds a check matrix, which has one reading; drop {flag}")
        case {"code": str(text), "id": str(), "pauli": str(pauli)}:
            options = ReadingOptions(format="pauli" if text == pauli else "gf4")
        case {"code": str(text)}:
            generator = fields.get("generator", options.generator)
            if isinstance(generator, str):
                generator = {"true": True, "false": False}.get(generator.lower(), generator)
            if not isinstance(generator, bool):
                raise InputError(f'{place}: "generator" is {excerpt(repr(generator))}; write true or false')
            options = replace(options, generator=generator)
        case {"stabilizers": [str(), *_] as rows}:
            text = ";".join(map(str, rows))
            if isinstance(ebits := fields.get("ebits"), int) and ebits > 0:
                notes = (f"Bob's qubits, the first {ebits}, were read as if they were sent too",)
        case {"generators": list(rows)} if all(isinstance(row, list) for row in rows):
            text = ";".join(",".join(map(str, row)) for row in rows)
            options = ReadingOptions(options.generator, "binary", order="zx")
        case _:
            raise InputError(f'{place}: there is no "code" field with text in it; add one')
    name = fields.get("name")
    return Embedded(text, options, place, name if isinstance(name, str) else None, notes)
