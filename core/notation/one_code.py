"""Reading one code."""

import re

from ..code import Code
from .brackets import Items, count, leaves
from .detection import detect
from .entries import binary_rows, octal_rows, polynomial_rows
from .framed import gf4_rows, pauli_rows
from .layout import rows_of
from .reading import Reading, ReadingOptions, TextError, ambiguity


def read_one(items: Items, options: ReadingOptions) -> Reading:
    """The code that all the items together spell."""
    rows = rows_of(items)
    if not rows:
        raise TextError(items[0].start, "the matrix is empty; give at least one row")
    start = rows[0][0].start
    marks = [item for item in leaves(items) if item.kind in ("label", "list")]
    calls = " ".join(item.text for item in marks if item.kind == "list")
    notes: list[str] = []
    if "poly2trellis" in calls and (options.octal != "msb" or not options.generator):
        raise TextError(start, "poly2trellis takes octal generators; add --generator --octal msb")
    format = options.format or ("polynomial" if options.octal else detect(rows, calls, notes))
    settled = options.format is not None

    if format in ("pauli", "binary"):
        if options.generator:
            raise TextError(
                start, "--generator is for classical codes, but these are Pauli generators; drop it"
            )
        matrix = pauli_rows(rows, settled, notes) if format == "pauli" else binary_rows(rows, notes)
        _require_a_row(matrix, start)
        code = Code.from_pauli_rows(matrix)
        notation = "Pauli frames" if format == "pauli" else "a binary check matrix [Z | X]"
        return Reading(code, notation, (*notes, *_dropped(len(matrix), len(code.rows))))

    for label in marks:
        if (
            label.kind == "label"
            and re.match(r"(\\\w+\{)?[Gg](?![A-Za-z])", label.text)
            and not options.generator
        ):
            raise ambiguity(
                label.start,
                "a generator matrix, as its name says: use --generator",
                "a check matrix, as eaqcc takes by default: name it H",
            )
    if options.octal:
        matrix, spelling = octal_rows(rows, options.octal), f"octal ({options.octal} first)"
    elif format == "gf4":
        matrix, spelling = gf4_rows(rows, settled, notes), "GF(4) frames"
    else:
        matrix, spelling = polynomial_rows(rows, notes), "polynomials"
    if len(matrix[0]) == 2 and len(matrix) > 1 and not any(count(row, "bar") for row in rows):
        raise TextError(start, "each row has one entry; part the entries of a row by commas, and rows by ;")
    _require_a_row(matrix, start)
    code = Code.from_gf4_rows(matrix, generator=options.generator)
    checks = len(code.rows) // 2
    if options.generator:
        notation, kept = f"a generator matrix in {spelling}, with the check matrix", code.n - checks
    else:
        notation, kept = f"a check matrix in {spelling}", checks
    return Reading(code, notation, (*notes, *_dropped(len(matrix), kept)))


def _require_a_row(matrix: list[tuple[int, ...]], start: int) -> None:
    if not any(map(any, matrix)):
        raise TextError(start, "every row of the code is zero; give at least one non-zero row")


def _dropped(given: int, kept: int) -> list[str]:
    if given == kept:
        return []
    return [f"dropped {given - kept} of {given} rows, as zero or dependent on earlier rows"]
