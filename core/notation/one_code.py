"""The reading of one code, from the tokens of its matrix to a `Reading`."""

from dataclasses import replace
from itertools import combinations, pairwise

from ..algebra import gf4
from ..algebra.minimal_basis import Row, independent_rows
from ..code import Code
from ..errors import InputError
from ..frame_text import gf4_text
from ..rational import Rational
from .css import AS_HALVES, check_not_halves, css_generators
from .reading import Format, Order, Reading, ReadingOptions, TextError, ambiguity, excerpt
from .syntax.brackets import Items, count, leaves
from .syntax.layout import NAMES, Rows
from .syntax.names import css_letter, names_checks, names_generator, order_in
from .syntax.tokens import Token, exponent
from .tables.labels import Header
from .tables.table import entry_rows, without_systematic_bar
from .values.detection import detect
from .values.expression import symbol_of
from .values.frame_notations import gf4_rows, pauli_rows, power_in_frame, with_listed_frames
from .values.polynomial_notations import binary_rows, octal_rows, polynomial_rows

_COLUMNS = {"zx": "[Z | X]", "xz": "[X | Z]", "zxzx": "[z1 x1 z2 x2 …]", "xzxz": "[x1 z1 x2 z2 …]"}


def read_one(parts: list[Items], source: str, options: ReadingOptions) -> Reading:
    """The reading of one matrix, or of the two matrices Hx and Hz. `source` is the text of their tokens."""
    items = [item for part in parts for item in leaves(part)]
    names = [item for item in items if item.kind in (*NAMES, "name", "word")]
    calls = " ".join(item.text for item in items if item.kind == "list")
    notes: list[str] = []
    tables = [entry_rows(part, source, options, notes) for part in parts]
    rows = [row for table, _ in tables for row in table]
    start = rows[0][0].start
    if "poly2trellis" in calls:
        _check_trellis(rows, options, notes)
    order = _order(names, tables[0][1], options, notes)
    format = options.format or ("polynomial" if options.octal else None)
    if not order and format not in ("pauli", "binary"):
        rows, format = without_systematic_bar(rows, format, options.generator, notes)
    format_given = format is not None
    format = format or detect(rows, calls, order is not None and not options.generator, notes)
    if options.order and format != "binary":
        notes.append("--order changed nothing: it is for binary rows with two halves")
    is_pauli = format in ("pauli", "binary")
    if is_pauli or len(parts) > 1:
        _refuse_generator(format, options, start)
    elif not options.generator and not options.additive:
        _check_is_check_matrix(names, notes)
    elif options.generator and names and all(names_checks(name.text) for name in names):
        notes.append("the name is that of a check matrix, but --generator had it read as a generator matrix")

    options = replace(options, order=order)
    if format == "pauli" or options.format == "gf4":
        rows = with_listed_frames(rows, items, format, notes)
    matrix, notation = _values(rows, format, format_given, options, notes)
    if not any(map(any, matrix)):
        raise TextError(start, "every row of the code is zero; give at least one non-zero row")
    if len(parts) > 1:
        cut = len(tables[0][0])
        if format in ("pauli", "gf4"):  # In these notations, commas may divide a line into several rows.
            cut = len(_values(rows[:cut], format, format_given, options, [])[0])
        classical = not is_pauli and not options.additive
        matrix = css_generators(parts, (matrix[:cut], matrix[cut:]), classical=classical)
        if classical and 2 * cut == len(matrix):
            if not options.format:
                check_not_halves(matrix, start, format)
            notes.append(f"Hx and Hz were read as one CSS code; for the halves of one matrix, {AS_HALVES}")
        return _of_generators(matrix, f"a CSS code in {notation}" if classical else notation, notes)
    if is_pauli or options.additive:
        return _of_generators(matrix, notation, notes)
    has_bar = any(count(row, "bar") for row in rows)
    if not (format_given or options.generator or has_bar) and _commute_as_z_and_x(matrix):
        notes.append(
            "the rows were read as a classical check matrix, but as two halves they commute; "
            "for symplectic rows, use --format binary, with --order xz if X comes first"
        )
    return _of_linear_code(matrix, notation, options.generator, notes)


def _values(
    rows: Rows, format: Format, format_given: bool, options: ReadingOptions, notes: list[str]
) -> tuple[list[Row], str]:
    """The matrix that the rows spell in this format, and the name of the notation in words.

    Pauli generators give rows [Z | X], and all other notations give GF(4) rows.
    """
    if format == "pauli":
        return pauli_rows(rows, format_given, notes), "Pauli frames"
    if format == "binary":
        order = options.order or "zx"
        matrix = binary_rows(rows, notes, order)
        if not options.order:
            notes.append(
                "the first half was read as Z; where X comes first, as in most tables, use --order xz"
            )
        return matrix, f"a binary check matrix {_COLUMNS[order]}"
    if options.octal:
        matrix, notation = octal_rows(rows, options.octal), f"octal ({options.octal} first)"
    elif format == "gf4":
        matrix, notation = gf4_rows(rows, format_given, notes), "GF(4) frames"
    else:
        matrix, notation = polynomial_rows(rows, options.additive, notes), "polynomials"
    if len(matrix[0]) == 2 and len(matrix) > 1 and not any(count(row, "bar") for row in rows):
        raise TextError(rows[0][0].start, "each row has one entry; separate entries by commas, and rows by ;")
    notes += _high_powers(rows, format)
    if options.additive:
        return list(map(gf4.to_pauli, matrix)), f"additive rows in {notation}"
    return matrix, notation


def _of_generators(matrix: list[Row], notation: str, notes: list[str]) -> Reading:
    """The reading of rows [Z | X] as Pauli generators."""
    code = Code.from_pauli_rows(matrix)
    return Reading(code, notation, (*notes, *_dropped(len(matrix), len(code.rows))))


def _of_linear_code(matrix: list[Row], notation: str, generator: bool, notes: list[str]) -> Reading:
    """The reading of GF(4) rows as the check matrix or the generator matrix of a classical code."""
    taps = _as_taps(matrix) if generator else []
    try:
        code = Code.from_gf4_rows(matrix, generator=generator)
    except InputError as error:
        raise InputError("\n  ".join([str(error), *taps])) from None
    checks = len(code.rows) // 2
    if generator:
        notation = f"a generator matrix in {notation}, with the check matrix"
        return Reading(code, notation, (*notes, *taps, *_dropped(len(matrix), code.n - checks)))
    notes += _dropped(len(matrix), checks)
    if checks < len(matrix) and checks < len(independent_rows(matrix)) < 2 * checks:
        notes.append("the code was taken to be linear; if each row is one Pauli generator, use --additive")
    return Reading(code, f"a check matrix in {notation}", tuple(notes))


def _as_taps(matrix: list[Row]) -> list[str]:
    """A list with one note if a generator matrix has no D, so that its rows may be an encoder's taps."""
    if len(matrix) < 2 or max(map(max, matrix)) > 1:
        return []
    row = tuple(sum(bit << t for t, bit in enumerate(taps[part::2])) for taps in matrix for part in (0, 1))
    text = gf4_text([row]) if any(row[1::2]) else ", ".join(str(Rational.from_bits(f)) for f in row[::2])
    return [
        "the matrix was read as a block code; if each row lists the taps of one output, from D^0 up, "
        f"write {excerpt(text)}"
    ]


def _order(names: Items, header: Header, options: ReadingOptions, notes: list[str]) -> Order | None:
    """The order of a binary row's columns, as the flag, a heading or the table's header gives it."""
    stated = [(name.start, order_in(name.text), name.text) for name in names if name.kind == "heading"]
    order = options.order
    for start, own, heading in [*stated, (header.start, header.order, "")]:
        if heading and not own and not css_letter(heading):
            notes.append(f"the heading {excerpt(heading, 60)!r} was skipped")
        if own and order not in (None, own):
            raise TextError(
                start,
                f"this puts {own[0].upper()} first, as {own}, but the order is already {order}; give it once",
            )
        order = own or order
    return order


def _refuse_generator(format: Format, options: ReadingOptions, start: int) -> None:
    """Raise an error if --generator was given for rows that are Pauli generators."""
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
    """Raise an error unless the options fit MATLAB's poly2trellis, which takes a generator matrix."""
    is_octal = not any(item.kind == "letter" for row in rows for item in leaves(row))
    if is_octal and (options.octal != "msb" or not options.generator):
        raise TextError(rows[0][0].start, "poly2trellis takes octal generators; add --generator --octal msb")
    if not is_octal and (options.octal or not options.generator):
        raise TextError(rows[0][0].start, "these are generator polynomials; use --generator, and no --octal")
    if not is_octal:
        notes.append("x was read as the delay; if its highest power is the newest bit, time is reversed")


def _check_is_check_matrix(names: Items, notes: list[str]) -> None:
    """Refuse a matrix that would be read as one classical check matrix, though its names say otherwise."""
    letters = {css_letter(name.text): name.start for name in names}
    if "X" in letters and "Z" in letters:
        raise TextError(
            max(letters["X"], letters["Z"]),
            "Hx and Hz are both named inside one matrix; for a CSS code, give two, as Hx = … and Hz = …",
        )
    if "X" in letters or "Z" in letters:
        notes.append("this matrix alone was read as a classical code; for a CSS code, put Hx next to Hz")
    for name in names:
        if names_generator(name.text):
            raise ambiguity(
                name.start,
                "a generator matrix, as its name says: use --generator",
                "a check matrix, as eaqcc takes by default: name it H, and its rows h1, h2, …",
            )


def _high_powers(rows: Rows, format: Format) -> list[str]:
    """A list with one note if the rows raise w to a power above 2, which suggests a larger field."""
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


def _commute_as_z_and_x(matrix: list[Row]) -> bool:
    """Whether the matrix holds only bits, and its rows would commute if they were read as [Z | X]."""
    if len(matrix[0]) % 4 or any(max(row) > 1 or any(row[1::2]) for row in matrix):
        return False
    n = len(matrix[0]) // 4
    pairs = [divmod(int("".join(map(str, row[::2])), 2), 1 << n) for row in matrix]
    return not any((a & d ^ b & c).bit_count() & 1 for (a, b), (c, d) in combinations(pairs, 2))


def _dropped(given: int, kept: int) -> list[str]:
    """A list with one note if fewer rows were kept than given, and otherwise an empty list."""
    if given == kept:
        return []
    return [f"dropped {given - kept} of {given} rows, as zero or dependent on earlier rows"]
