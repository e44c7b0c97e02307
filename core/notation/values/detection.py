"""Telling which notation a matrix is in, and refusing it where two would fit."""

import re
from itertools import pairwise
from typing import get_args

from ...frame_text import gf4_text, pauli_text
from ...rational import Rational
from ..reading import BitOrder, Format, TextError, ambiguity, excerpt
from ..syntax.brackets import Item, Items, cells_of, count, leaves, split_at
from ..syntax.layout import Rows
from .expression import is_variable, symbol_of
from .frame_notations import PAULI_LETTERS, gf4_rows
from .polynomial_notations import binary_rows, octal_rows

_OPERATORS = {"plus", "times", "over", "fraction"}


def detect(rows: Rows, brackets: str, order_given: bool, notes: list[str]) -> Format:
    """The notation that the rows are written in. Raises TextError if two notations would fit.

    `brackets` holds the opening brackets around the rows, with any call such as `GF(`.
    `order_given` says that the order of Z and X was given, so that binary entries are [Z | X] or [X | Z].
    """
    items = [item for row in rows for item in leaves(row) if item.text != "{"]
    kinds = {item.kind for item in items}
    _check_capital(items)
    letters = [item for item in items if item.kind == "letter"]
    paulis = sum(item.text in PAULI_LETTERS for item in letters)
    if paulis and not kinds & {"number", "scalar", "variable", "power", "times", "over", "group"}:
        if {item.text for item in letters} <= {"x", "X"} and _has_entries(rows) and "dots" not in kinds:
            raise ambiguity(
                items[0].start,
                "x is the variable D: use --format polynomial, or --format binary for [Z | X]",
                "x is the Pauli X: use --format pauli",
            )
        return "pauli"
    bars = max(count(row, "bar") for row in rows)
    if order_given and bars < 2 and all(map(_is_binary, items)):
        return "binary"
    if not kinds & (_OPERATORS | {"comma"}) and any(_has_frame(row) for row in rows):
        if 2 * paulis > len(items) - count(items, "bar"):
            return "pauli"
        if letters and bars:
            return "gf4"
    if kinds & {*_OPERATORS, "group"} or any(map(is_variable, items)):
        signs_only = not any(map(is_variable, items)) and all(
            _has_no_operator_but_a_sign(row) for row in rows
        )
        if not signs_only:
            return "binary" if bars else "polynomial"
    return _format_of_constants(rows, items, bars, brackets, notes)


def _is_binary(item: Item) -> bool:
    return not item.text.strip("01") if item.kind == "number" else (symbol_of(item) or 0) < 2


def _has_no_operator_but_a_sign(row: Items) -> bool:
    return not any(
        item.kind in (*_OPERATORS, "group") and item.text != "{" for item in row[row[0].kind == "plus" :]
    )


def _has_frame(row: Items) -> bool:
    """Whether three or more symbols stand side by side with no gap, as they do only in a frame."""
    return any(
        len("".join(item.text[:1] if item.kind != "number" else item.text for item in part)) > 2
        and not any(item.gap or item.kind == "power" for item in part[1:])
        and not any(item.text == "D" for item in part[:1])
        for part in split_at(row, "bar")
    )


def _has_entries(rows: Rows) -> bool:
    """Whether the rows have commas, and no two letters side by side, so that each letter is an entry."""
    return any(count(row, "comma") for row in rows) and not any(
        left.kind == right.kind == "letter" for row in rows for left, right in pairwise(row)
    )


def _check_capital(items: Items) -> None:
    """Refuse a power of W in a text that has no w, since its W may then stand for w."""
    if not any(item.text == "w" for item in items):
        for item, after in pairwise(items):
            if item.text == "W?" and after.kind == "power":
                raise ambiguity(
                    item.start,
                    "W is ω, the root of GF(4): write w for it",
                    "W is ω² = w+1, as eaqcc prints it: name the notation with --format",
                )


def _format_of_constants(rows: Rows, items: Items, bars: int, brackets: str, notes: list[str]) -> Format:
    """The notation of rows that have no variable, which are frames or a block code's matrix.

    Rows that may be octal are refused, since octal is read only with --octal.
    """
    values = [item for item in items if item.kind not in ("comma", "bar", "dots")]
    numeric = all(item.kind in ("number", "empty") for item in values)
    commas = any(count(row[:-1], "comma") for row in rows)
    single_symbols = all(_is_single(cell) for row in rows for cell in cells_of(row))
    if count(items, "dots") or not values:
        return "gf4"
    if not bars:
        apart = any(count(row, "number") + count(row, "empty") > 1 for row in rows) or any(
            set(item.text) - set("0123") for item in values
        )
        field_is_named = re.search(r"\b(?:GF4?|gf)\(", brackets.replace("atrix(GF(", ""))
        if numeric and apart and not field_is_named and any(item.text not in ("0", "1") for item in values):
            raise _octal_refusal(rows, values)
        if not commas and any(item.text == "a" for item in values):
            return "polynomial"
        return "polynomial" if commas and single_symbols else "gf4"
    if bars > 1 or not all(count(row, "bar") for row in rows):
        return "gf4"
    if commas:
        return "binary" if single_symbols else "gf4"
    if numeric and not any(set(item.text) - set("01") for item in values):
        return _bits_with_one_bar(rows, values, bool(brackets), notes)
    return "gf4"


def _is_single(cell: Items) -> bool:
    """Whether a cell holds at most one symbol, apart from its sign and its power."""
    values = [item for item in cell if item.kind not in ("power", "plus")]
    return len(values) <= 1 and all(item.kind != "number" or symbol_of(item) is not None for item in values)


def _bits_with_one_bar(rows: Rows, values: Items, bracketed: bool, notes: list[str]) -> Format:
    """The notation of rows of bits with one bar each.

    eaqcc prints 10|01 for two frames, and 1 | 0 for [Z | X]. In papers, [10|01] and 1 0|0 1 may be either.
    """
    spaced = all(len(item.text) == 1 for item in values)
    if spaced and all(len(row) == 3 for row in rows):
        return "binary" if all(row[1].gap and row[2].gap for row in rows) else "gf4"
    if spaced or bracketed:
        raise ambiguity(
            values[0].start,
            f"GF(4) frames, {excerpt(gf4_text(gf4_rows(rows, True, [])))}: use --format gf4",
            f"binary [Z | X], which is {excerpt(pauli_text(binary_rows(rows, [])))}: use --format binary",
        )
    notes.append("the bits were read as two frames over GF(4); for a matrix [Z | X], use --format binary")
    return "gf4"


def _octal_refusal(rows: Rows, values: list[Item]) -> TextError:
    """The error for numbers that may be octal, which lists each way in which they could be read."""
    are_bits = all(re.fullmatch("(0b)?[01]+", item.text) for item in values)
    taps = _readings_as_taps(rows, 2) if are_bits else []
    if taps and any(item.text.startswith("0b") for item in values):
        return TextError(values[0].start, "\n  ".join(["bit strings are not read as they are:", *taps]))
    seed = _reading_as_seed(values) if len(rows) == 1 else []
    masks = _readings_as_masks(rows, values)
    for item in values:
        if not re.fullmatch(r"(0o)?[0-7]+", item.text):
            fault = f"{item.text[:20]} is neither octal nor in GF(4); write polynomials in D"
            return TextError(item.start, "\n  ".join([fault, *masks, *seed]))
    readings = taps + [
        f"octal, {bit} bit first, {_polynomials(rows, order)}: use --octal {order}"
        for order, bit in zip(get_args(BitOrder), ("highest", "lowest"), strict=True)
    ]
    if all(symbol_of(item) is not None for item in values):
        readings.append(f"galois's digits, {excerpt(gf4_text(gf4_rows(rows, True, [])))}: use --format gf4")
    elif not any(set(item.text) - set("0123") for item in values):
        readings.append("GF(4) frames: write | between frames, ; between rows and nothing between symbols")
    return ambiguity(values[0].start, *readings, *masks, *seed)


def _reading_as_seed(values: Items) -> list[str]:
    """A list with one hint, for an error message, if the values could be a seed transformation.

    They could be one on q qubits if they are 2q distinct non-zero numbers below 4^q. Otherwise the list is
    empty.
    """
    numbers = {int(item.text) for item in values if item.text.isdecimal()} - {0}
    qubits = len(values) // 2
    if qubits < 2 or not len(numbers) == len(values) == 2 * qubits or max(numbers) >= 4**qubits:
        return []
    example = f"seed(m=1, k=1, a=0, c={qubits - 2}): {excerpt(', '.join(item.text for item in values))}"
    return [
        f"perhaps a seed transformation on {qubits} qubits: give its memory, information, ancilla and ebit "
        f"counts, as in {example}"
    ]


def _readings_as_masks(rows: Rows, values: Items) -> list[str]:
    """Hints, for an error message, on reading numbers as decimal or hexadecimal masks of taps."""
    texts = [item.text.lower() for item in values]
    if all(map(str.isdecimal, texts)):
        # Below 8, a number is the same in octal.
        differs = max(map(int, texts)) > 7
        return [*_readings_as_taps(rows, 10), "hexadecimal masks: put 0x before each"] if differs else []
    return _readings_as_taps(rows, 16) if all(re.fullmatch(r"0x\w+|\d", text) for text in texts) else []


def _readings_as_taps(rows: Rows, base: int) -> list[str]:
    """Hints, for an error message, on reading numbers in base 2, 10 or 16 as a shift register's taps.

    An entry that is shorter than the others is taken to have lost its leading zeros.
    """
    entries = [[item.text for item in row if item.kind != "comma"] for row in rows]
    table = [
        [text.removeprefix("0b") if base == 2 else f"{int(text, base):b}" for text in row] for row in entries
    ]
    name = {2: "bit strings", 10: "decimal masks", 16: "hexadecimal masks"}[base]
    readings: dict[str, str] = {}
    for side, step in ("left", -1), ("right", 1):
        padded = ([bits.zfill(max(map(len, row)))[::step] for bits in row] for row in table)
        text = "; ".join(", ".join(str(Rational.from_bits(int(bits, 2))) for bits in row) for row in padded)
        readings.setdefault(text, f"taps as {name}, with D^0 on the {side}: write {excerpt(text)}")
    return list(readings.values())


def _polynomials(rows: Rows, order: BitOrder) -> str:
    """The polynomials that octal rows spell in this bit order, as text for a message."""
    matrix = octal_rows(rows, order)
    return excerpt("; ".join(", ".join(str(Rational.from_bits(bits)) for bits in row[::2]) for row in matrix))
