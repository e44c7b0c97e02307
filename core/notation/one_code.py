"""Reading one code."""

from itertools import combinations, pairwise

from ..algebra import gf4
from ..algebra.minimal_basis import Row, independent_rows
from ..code import Code
from .reading import Format, Order, Reading, ReadingOptions, TextError, ambiguity, excerpt
from .syntax.brackets import Items, count, leaves
from .syntax.layout import NAMES, Rows
from .syntax.tokens import Token, exponent
from .tables.labels import names_checks, names_generator, order_in
from .tables.table import entry_rows, without_systematic_bar
from .values.detection import detect
from .values.expression import symbol_of
from .values.frame_notations import gf4_rows, pauli_rows, power_in_frame
from .values.polynomial_notations import binary_rows, octal_rows, polynomial_rows


def read_one(items: Items, source: str, options: ReadingOptions) -> Reading:
    """The code that all the items together spell. `source` is the text that their offsets count in."""
    marks = [item for item in leaves(items) if item.kind in (*NAMES, "name", "word", "list")]
    names = [item for item in marks if item.kind != "list"]
    calls = " ".join(item.text for item in marks if item.kind == "list")
    notes: list[str] = []
    rows = entry_rows(items, source, options, notes)
    start = rows[0][0].start
    if "poly2trellis" in calls:
        _check_trellis(rows, options, notes)
    order = _order(names, options, notes)
    format = options.format or ("polynomial" if options.octal else None)
    if not order and format not in ("pauli", "binary"):
        rows, format = without_systematic_bar(rows, format, options.generator, notes)
    settled = format is not None
    format = format or detect(rows, calls, order is not None and not options.generator, notes)
    if options.order and format != "binary":
        notes.append("--order changed nothing: it is for binary rows with two halves")

    if format in ("pauli", "binary"):
        _refuse_generator(format, options, start)
        matrix = pauli_rows(rows, settled, notes) if format == "pauli" else _binary(rows, order, notes)
        halves = "[X | Z]" if order == "xz" else "[Z | X]"
        notation = "Pauli frames" if format == "pauli" else f"a binary check matrix {halves}"
        return _of_generators(matrix, notation, start, notes)

    _check_names(names, options, notes)
    if options.octal:
        matrix, spelling = octal_rows(rows, options.octal), f"octal ({options.octal} first)"
    elif format == "gf4":
        matrix, spelling = gf4_rows(rows, settled, notes), "GF(4) frames"
    else:
        matrix, spelling = polynomial_rows(rows, options.additive, notes), "polynomials"
    if len(matrix[0]) == 2 and len(matrix) > 1 and not any(count(row, "bar") for row in rows):
        raise TextError(start, "each row has one entry; part the entries of a row by commas, and rows by ;")
    notes += _high_powers(rows, format)
    if options.additive:
        return _of_generators(list(map(gf4.to_pauli, matrix)), f"additive rows in {spelling}", start, notes)
    if not (settled or options.generator or any(count(row, "bar") for row in rows)) and _commute(matrix):
        notes.append(
            "the rows were read as a classical check matrix, but as two halves they commute; "
            "for symplectic rows, use --format binary, with --order xz if X comes first"
        )
    return _of_linear_code(matrix, spelling, options.generator, start, notes)


def _of_generators(matrix: list[Row], notation: str, start: int, notes: list[str]) -> Reading:
    _require_a_row(matrix, start)
    code = Code.from_pauli_rows(matrix)
    return Reading(code, notation, (*notes, *_dropped(len(matrix), len(code.rows))))


def _of_linear_code(
    matrix: list[Row], spelling: str, generator: bool, start: int, notes: list[str]
) -> Reading:
    _require_a_row(matrix, start)
    code = Code.from_gf4_rows(matrix, generator=generator)
    checks = len(code.rows) // 2
    if generator:
        notation = f"a generator matrix in {spelling}, with the check matrix"
        return Reading(code, notation, (*notes, *_dropped(len(matrix), code.n - checks)))
    notes += _dropped(len(matrix), checks)
    if checks < len(matrix) and checks < len(independent_rows(matrix)) < 2 * checks:
        notes.append("the code was taken to be linear; if each row is one Pauli generator, use --additive")
    return Reading(code, f"a check matrix in {spelling}", tuple(notes))


def _order(names: Items, options: ReadingOptions, notes: list[str]) -> Order | None:
    """Which half comes first, as the flag or a heading says."""
    order = options.order
    for heading in (item for item in names if item.kind == "heading"):
        if not (stated := order_in(heading.text)):
            notes.append(f"the heading {excerpt(heading.text, 60)!r} was skipped")
        elif order not in (None, stated):
            raise TextError(
                heading.start,
                f"this puts {stated[0].upper()} first, but the order is already {order}; give it once",
            )
        order = stated or order
    return order


def _binary(rows: Rows, order: Order | None, notes: list[str]) -> list[Row]:
    matrix = binary_rows(rows, notes)
    if order is None:
        notes.append("the first half was read as Z; where X comes first, as in most tables, use --order xz")
    n = len(matrix[0]) // 2
    return [row[n:] + row[:n] for row in matrix] if order == "xz" else matrix


def _refuse_generator(format: Format, options: ReadingOptions, start: int) -> None:
    if options.generator and format == "binary" and not options.format:
        raise ambiguity(
            start,
            "one generator matrix, which the bar only divides: remove the bar",
            "two frames of a generator matrix: use --format gf4",
            "Pauli generators [Z | X]: drop --generator",
        )
    if options.generator:
        raise TextError(start, "--generator is for classical codes, but these are Pauli generators; drop it")


def _check_trellis(rows: Rows, options: ReadingOptions, notes: list[str]) -> None:
    is_octal = not any(item.kind == "letter" for row in rows for item in leaves(row))
    if is_octal and (options.octal != "msb" or not options.generator):
        raise TextError(rows[0][0].start, "poly2trellis takes octal generators; add --generator --octal msb")
    if not is_octal and (options.octal or not options.generator):
        raise TextError(rows[0][0].start, "these are generator polynomials; use --generator, and no --octal")
    if not is_octal:
        notes.append("x was read as the delay; if its highest power is the newest bit, time is reversed")


def _check_names(names: Items, options: ReadingOptions, notes: list[str]) -> None:
    """Refuse a matrix that is named as a generator matrix but would be read as a check matrix.

    With `additive` the name G is right, since the rows are the code's Pauli generators.
    """
    for name in names:
        if names_generator(name.text) and not options.generator and not options.additive:
            raise ambiguity(
                name.start,
                "a generator matrix, as its name says: use --generator",
                "a check matrix, as eaqcc takes by default: name it H, and its rows h1, h2, …",
            )
    if options.generator and names and all(names_checks(name.text) for name in names):
        notes.append("the name is that of a check matrix, but --generator had it read as a generator matrix")


def _high_powers(rows: Rows, format: Format) -> list[str]:
    """A note if w has a power above 2, which suggests a field larger than GF(4)."""
    for row in rows:
        for base, power in pairwise(leaves(row)):
            if isinstance(power, Token) and power.kind == "power" and (symbol_of(base) or 0) > 1:
                value = power_in_frame(power, spaced=True)[0] if format == "gf4" else exponent(power)
                if value > 2:
                    return [
                        f"a power {value} was reduced with w^3 = 1; a print-out over GF(4) has none above 2, "
                        "so check that the field is not larger"
                    ]
    return []


def _commute(matrix: list[Row]) -> bool:
    """Whether the rows are bits that commute when cut into two halves."""
    if len(matrix[0]) % 4 or any(max(row) > 1 or any(row[1::2]) for row in matrix):
        return False
    n = len(matrix[0]) // 4
    halves = [divmod(int("".join(map(str, row[::2])), 2), 1 << n) for row in matrix]
    return not any((a & d ^ b & c).bit_count() & 1 for (a, b), (c, d) in combinations(halves, 2))


def _require_a_row(matrix: list[Row], start: int) -> None:
    if not any(map(any, matrix)):
        raise TextError(start, "every row of the code is zero; give at least one non-zero row")


def _dropped(given: int, kept: int) -> list[str]:
    if given == kept:
        return []
    return [f"dropped {given - kept} of {given} rows, as zero or dependent on earlier rows"]
