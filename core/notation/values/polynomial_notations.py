"""The reading of rows of polynomials: over GF(4), as binary [Z | X], and in octal."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...algebra.minimal_basis import Row
from ..limits import MAX_COLUMNS
from ..reading import BitOrder, Order, TextError, ambiguity
from ..syntax.brackets import Group, Item, Items, count, leaves, split_at, strip
from ..syntax.layout import Rows
from ..syntax.tokens import Token
from .expression import OPERANDS, evaluate, is_variable, symbol_of
from .gf4_rational import GF4Rational, cleared


def polynomial_rows(rows: Rows, additive: bool, notes: list[str]) -> list[Row]:
    """The GF(4) rows that polynomial entries spell, with commas or spaces between the entries."""
    for row in rows:
        if bars := [item for item in row if item.kind == "bar"]:
            raise TextError(bars[0].start, "a bar belongs to frames or [Z | X]; write , between entries")
    rows = _prepared(rows, notes)
    uses_stars = any(item.kind == "times" or item.text == "z2" for row in rows for item in leaves(row))
    return _evaluated(rows, [entries_of(row, uses_stars) for row in rows], 1, notes, additive=additive)


def binary_rows(rows: Rows, notes: list[str], order: Order = "zx") -> list[Row]:
    """The rows [Z | X] that binary entries spell, with their columns in the given order.

    A bar between Z and X is optional.
    """
    rows = _prepared(rows, notes)
    for item in (item for row in rows for item in leaves(row)):
        if (symbol_of(item) or 0) > 1:
            raise TextError(
                item.start,
                "entries with one bar are a binary [Z | X], which has no w; if it separates two frames, "
                "use --format gf4, and if it only divides one matrix, remove it",
            )
    cells = []
    for row in rows:
        sides = [_bits(side) or entries_of(side, True) for side in _sides(row)]
        sizes = [len(side) for side in sides]
        if len(sides) > 1 and order not in ("zx", "xz"):
            raise TextError(row[0].start, f"in the order {order} a row has no halves; remove its bar")
        if sum(sizes) % 2 or sizes[0] != sizes[-1]:
            found = " and ".join(map(str, sizes))
            raise TextError(row[0].start, f"[Z | X] needs two halves of one size, but this row has {found}")
        cells.append([entry for side in sides for entry in side])
    matrix, n = [row[::2] for row in _evaluated(rows, cells, 2, notes)], len(cells[0]) // 2
    if order not in ("zx", "xz"):
        matrix = [row[::2] + row[1::2] for row in matrix]
    return [row[n:] + row[:n] for row in matrix] if order[0] == "x" else matrix


def octal_rows(rows: Rows, order: BitOrder) -> list[Row]:
    """The GF(4) rows of the binary polynomials that octal entries spell.

    With the order `msb`, the highest bit of a row's longest entry is D^0, as in MATLAB.
    """
    rows = _without_last_commas(rows)
    values = []
    for row in rows:
        entries = entries_of(row, True)
        for entry in entries:
            if len(entry) != 1 or not re.fullmatch(r"(0o)?[0-7]+", entry[0].text):
                raise TextError(
                    (entry or row)[0].start,
                    "an octal entry has only the digits 0 to 7; for anything else, drop --octal",
                )
        numbers = [int(entry[0].text, 8) for entry in entries]
        bits = [f"{number:0{max(numbers).bit_length()}b}" for number in numbers]
        values.append([list(map(int, text if order == "msb" else text[::-1])) for text in bits])
    check_widths(rows, [len(row) for row in values], "entries")
    return _cleared(rows, [list(map(GF4Rational.from_symbols, row)) for row in values], additive=False)


def check_widths(rows: Rows, widths: Sequence[int], unit: str) -> None:
    """Raise TextError unless all rows have the same width, within the limit. `unit` names what is counted."""
    for row, width in zip(rows, widths, strict=True):
        if width > MAX_COLUMNS:
            raise TextError(row[0].start, f"n is {width}, which passes the limit of {MAX_COLUMNS}")
        if width != widths[0]:
            raise TextError(
                row[0].start,
                f"ragged rows: this one has {width} {unit} and the first has {widths[0]}; "
                "make them equal, or use --split lines if each line is a code",
            )


def entries_of(row: Items, uses_stars: bool) -> Rows:
    """A row's entries, split at its commas or, if it has none, at its spaces.

    `uses_stars` says that products are known to be written with *, so that `w D` is two entries.
    """
    if count(row, "comma"):
        return split_at(row, "comma")
    entries = [list(row[:1])]
    for index, (left, right) in enumerate(pairwise(row), 1):
        after_value = left.kind in (*OPERANDS, "power") and left.kind != "fraction"
        is_sign = right.kind == "plus" and index + 1 < len(row) and not row[index + 1].gap
        if right.gap and after_value and is_sign:
            raise ambiguity(right.start, "a sum: drop the space", "two entries: add commas")
        in_fraction = index > 1 and row[index - 2].kind == "fraction"
        if right.gap and after_value and right.kind in OPERANDS and not in_fraction:
            base = row[index - 2] if left.kind == "power" and index > 1 else left
            is_coefficient = base.kind == "group" or (base.kind != "number" and (symbol_of(base) or 0) > 1)
            if (
                right.gap == 1
                and not uses_stars
                and is_coefficient
                and (is_variable(right) or right.kind == "group")
            ):
                raise ambiguity(right.start, "one product: add a *", "two entries: add commas")
            if (
                right.gap == 1
                and right.kind == "number"
                and right.text not in ("0", "1")
                and is_variable(left)
            ):
                raise ambiguity(right.start, "a power: add ^", "two entries: add commas")
            entries.append([])
        entries[-1].append(right)
    return entries


def _sides(row: Items) -> Rows:
    """The items on each side of a binary row's bar, or the whole row if it has no bar."""
    sides = [strip(side, "comma") for side in split_at(row, "bar")]
    if len(sides) > 2 or not all(sides):
        raise TextError(row[0].start, "a row [Z | X] has one bar, with entries on both sides")
    return sides


def _bits(side: Items) -> Rows:
    """A token for each bit if the items are one run of bits, such as 10010, and otherwise an empty list."""
    if len(side) == 1 and re.fullmatch("[01]+", side[0].text):
        return [[Token("number", bit, side[0].start + index, 0)] for index, bit in enumerate(side[0].text)]
    return []


def _evaluated(
    rows: Rows, cells: Sequence[Rows], per_qubit: int, notes: list[str], *, additive: bool = False
) -> list[Row]:
    """The GF(4) rows whose entries are the values of `cells`, cleared of denominators.

    `per_qubit` is the number of entries that a row has for each qubit.
    """
    check_widths(rows, [len(row) // per_qubit for row in cells], "entries" if per_qubit == 1 else "qubits")
    values = [
        [evaluate(entry, (entry or row)[0].start) for entry in entries]
        for row, entries in zip(rows, cells, strict=True)
    ]
    if any(entry.bottom.degree() > entry.delay for row in values for entry in row):
        notes.append("each row with fractions was multiplied by its common denominator")
    return _cleared(rows, values, additive=additive)


def _cleared(rows: Rows, values: list[list[GF4Rational]], *, additive: bool) -> list[Row]:
    """The result of `cleared`, with an overflow reported as a TextError at the start of the matrix."""
    try:
        return cleared(values, additive=additive)
    except OverflowError as error:
        raise TextError(rows[0][0].start, f"in this matrix, {error}") from None


def _without_last_commas(rows: Rows) -> Rows:
    """The rows without a comma at their ends. A comma that may continue a row is refused."""
    ends = [row[-1].kind == "comma" for row in rows]
    if any(ends[:-1]) and not all(ends):
        comma = rows[ends.index(True)][-1]
        raise ambiguity(comma.start, "the row goes on: join the lines", "the row ends: drop the comma")
    return [row[:-1] if end else row for row, end in zip(rows, ends, strict=True)]


def _prepared(rows: Rows, notes: list[str]) -> Rows:
    """The rows without trailing commas and with lost powers restored, once their symbols are checked."""
    rows = _without_last_commas(rows)
    if not any(item.kind == "power" for row in rows for item in leaves(row)):
        rows = _with_lost_powers(rows, notes)
    _check_names([item for row in rows for item in leaves(row)], notes)
    return rows


def _with_lost_powers(rows: Rows, notes: list[str]) -> Rows:
    """The rows with D2 read as D², since copying from a PDF loses superscripts.

    D-1 is refused where it may be either D⁻¹ or a difference.
    """
    raised = [_with_powers(row) for row in rows]
    lost = raised != rows
    items = [item for row in rows for item in leaves(row)]
    for before, variable, sign, number in zip([None, *items], items, items[1:], items[2:], strict=False):
        tight = sign.text == "-" and number.kind == "number" and not sign.gap and not number.gap
        in_sum = before is not None and before.kind == "plus"
        if is_variable(variable) and tight and (lost or in_sum or number.text != "1"):
            term = f"{variable.text}^-{number.text[:9]}"
            raise ambiguity(sign.start, f"a power: write {term}", "a difference: write + for the minus")
    if lost:
        notes.append("a number straight after D or w was read as its power")
    return raised


def _with_powers(items: Items) -> list[Item]:
    """The items with each number above 1 that directly follows D or w made into a power."""
    raised: list[Item] = []
    for item in items:
        if isinstance(item, Group):
            item = item._replace(items=tuple(_with_powers(item.items)))
        elif item.kind == "number" and not item.gap and raised and raised[-1].text in ("D", "w"):
            item = item._replace(kind="power") if item.text[0] != "0" and item.text != "1" else item
        raised.append(item)
    return raised


def _check_names(items: Items, notes: list[str]) -> None:
    """Raise TextError if the entries mix names for the delay, or use a name or digit with two meanings."""
    variables = [item for item in items if is_variable(item)]
    for item in variables:
        if item.text.lower() != variables[0].text.lower():
            raise TextError(
                item.start, f"both {variables[0].text} and {item.text} appear; write D for the delay"
            )
    if variables and variables[0].text == "z":
        for item, after in zip(items, [*items[1:], None], strict=True):
            if item.text == "z2":
                raise ambiguity(item.start, "z squared: write z^2", "Sage's root of GF(4): write w")
            if item.text == "z" and after and after.kind == "power" and re.search("[-⁻]", after.text):
                raise ambiguity(
                    item.start, "z^-1 is the delay: write D for it", "z is the delay: write D for z"
                )
    digits = [item for item in items if item.kind == "number" and item.text in ("2", "3")]
    if digits:
        if any(item.kind != "number" and symbol_of(item) for item in items):
            digit = int(digits[0].text)
            raise ambiguity(
                digits[0].start,
                f"galois's digit for {'wW'[digit - 2]}: write {'wW'[digit - 2]}",
                f"an integer, which is {digit % 2} modulo 2: write {digit % 2}",
            )
        notes.append("the digits 2 and 3 were read as galois numbers them: w and W")
