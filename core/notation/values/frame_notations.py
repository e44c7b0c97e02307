"""The reading of rows that are written frame by frame, in Pauli letters or GF(4) symbols."""

from collections.abc import Callable, Iterator
from itertools import pairwise, zip_longest

from ...algebra import gf4
from ...algebra.minimal_basis import Row
from ...frame_text import GF4_SYMBOLS, PAULI_SYMBOLS
from ..limits import MAX_DEGREE, MAX_ROWS
from ..reading import Format, TextError, ambiguity, excerpt
from ..syntax.brackets import Group, Item, Items, count, split_at, strip
from ..syntax.layout import Rows
from ..syntax.names import bare, names_row
from ..syntax.tokens import TOO_MANY_ROWS, Token, exponent
from .expression import symbol_of
from .polynomial_notations import check_widths

FrameReader = Callable[[Items], list[int]]

PAULI_LETTERS = {
    **{letter: PAULI_SYMBOLS.index(letter.upper()) for letter in PAULI_SYMBOLS + PAULI_SYMBOLS.lower()},
    **{"_": 0, "\\_": 0},
}


def pauli_rows(rows: Rows, format_given: bool, notes: list[str]) -> list[Row]:
    """The rows [Z | X] that frames of Pauli letters spell.

    If the user named the format, spaces and commas inside a frame are ignored.
    """
    rows = _split_at_commas([_unbraced(row) for row in rows], _paulis, notes)
    if any(row[0].text == "-" for row in rows):
        notes.append("signs were dropped: they change no parameter of the code")
    if not format_given and len(rows) == 1 and not count(rows[0], "bar") and not count(rows[0], "dots"):
        parts = split_at(rows[0], "comma")
        if len(parts) > 1 and any(item.text == "," for item in rows[0]):
            letters = [_text(_paulis(part), PAULI_SYMBOLS) for part in parts]
            raise ambiguity(
                rows[0][0].start,
                f"one generator, {excerpt(''.join(letters))}: use --format pauli",
                f"{len(parts)} generators, {excerpt('; '.join(letters))}: write ; between them",
            )
    _check_not_bobs(rows)
    return [gf4.to_pauli(row) for row in _framed(rows, _paulis, PAULI_SYMBOLS, format_given)]


def _check_not_bobs(rows: Rows) -> None:
    """Refuse a bar with unequal sides, which in papers sets off Bob's qubits and not a frame."""
    if len(rows) < 2 or any(count(row, "bar") != 1 or count(row, "dots") for row in rows):
        return
    sides = [[_text(_paulis(side), PAULI_SYMBOLS) for side in split_at(row, "bar")] for row in rows]
    sizes = {(len(left), len(right)) for left, right in sides}
    left, right = min(sizes)
    if len(sizes) == 1 and left and right and left != right:
        first, second = (excerpt("; ".join(side)) for side in zip(*sides, strict=True))
        choices = [f"if Bob's come last, give {first}", f"if they come first, give {second}"]
        raise TextError(
            rows[0][0].start,
            f"the bar has {left} qubits on one side and {right} on the other, so those are not two frames. "
            "If one side is Bob's, leave it out, since the ebits follow from Alice's qubits:\n  "
            + "\n  ".join(choices if left > right else choices[::-1]),
        )


def gf4_rows(rows: Rows, format_given: bool, notes: list[str]) -> list[Row]:
    """The GF(4) rows that frames of the symbols 0, 1, w and W spell."""
    rows = [_unbraced(row) for row in rows]
    if format_given or all(count(row, "bar") for row in rows):
        rows = _split_at_commas(rows, _symbols, notes)
    return _framed(rows, _symbols, GF4_SYMBOLS, format_given)


def with_listed_frames(rows: Rows, items: Items, format: Format, notes: list[str]) -> Rows:
    """The rows with bars for their commas, if each row is a list of frames.

    That is so in a list of lists, as [[XX, XZ], [ZZ, ZY]], and where every row has a name, as g1 = XX, XZ.
    `items` are all the text's items, at any depth. A list of single symbols is one frame, and is kept.
    """
    lists = [item for item in items if isinstance(item, Group) and item.kind == "list"]
    # Round or curly brackets around a single list only wrap it.
    is_nested = any(count(outer.items, "list") > (outer.text != "[") for outer in lists)
    labels = [bare(item.text) for item in items if item.kind == "label"]
    # S1 may name a whole group, by a list of its generators.
    are_named = sum(names_row(label) and label[0] not in "Ss" for label in labels) == len(rows) > 1
    if not (is_nested or are_named) or count(items, "bar") or count(items, "dots"):
        return rows
    read_frame = _paulis if format == "pauli" else _symbols
    listed = [strip(_unbraced(row), "comma") for row in rows]
    cells = [
        cell for row in listed if any(item.text == "," for item in row) for cell in split_at(row, "comma")
    ]
    if not any(len(read_frame(cell)) > 1 for cell in cells):
        return rows
    notes.append("each list was read as the frames of one row; if those are rows, give one flat list")
    return [[item._replace(kind="bar") if item.kind == "comma" else item for item in row] for row in listed]


def _unbraced(items: Items) -> list[Item]:
    """The items without LaTeX's grouping braces, as in {\\bar\\omega} or \\mathrm{X}."""
    flat: list[Item] = []
    for item in items:
        if isinstance(item, Group) and item.text == "{" and (inner := _unbraced(item.items)):
            flat += [inner[0]._replace(gap=item.gap), *inner[1:]]
        else:
            flat.append(item)
    return flat


def _split_at_commas(rows: Rows, read_frame: FrameReader, notes: list[str]) -> Rows:
    """The rows, split at commas between whole generators, as in XZZXI, IXZZX, but not between symbols."""
    listed: Rows = []
    for row in (strip(row, "comma") for row in rows):
        parts = split_at(row, "comma")
        frames = [frame for part in parts for frame in split_at(part, "bar") if frame]
        whole = len(parts) > 1 and all(parts) and not count(row, "dots")
        if (
            whole
            and not any(item.text == "&" for item in row)
            and any(len(read_frame(frame)) > 1 for frame in frames)
        ):
            if len({bool(count(part, "bar")) for part in parts}) > 1:
                comma = row[len(parts[0])]
                raise ambiguity(comma.start, "the comma ends a row: write ;", "it is inside a frame: drop it")
            listed += parts
        else:
            listed.append(row)
    if len(listed) > MAX_ROWS:
        raise TextError(listed[MAX_ROWS][0].start, TOO_MANY_ROWS)
    if len(listed) > len(rows):
        notes.append("commas were read as separating rows; between frames, write |")
    return listed


def _framed(rows: Rows, read_frame: FrameReader, alphabet: str, format_given: bool) -> list[Row]:
    """The GF(4) rows that the rows' frames spell, with `read_frame` giving the symbols of each frame."""
    open_ended = [row[-1].kind == "bar" for row in rows]
    if any(open_ended[:-1]) and not all(open_ended):
        bar = rows[open_ended.index(True)][-1]
        raise ambiguity(bar.start, "the row goes on: join the lines", "the row ends: drop the bar")
    spelled = [_frames(row, read_frame, alphabet, format_given) for row in rows]
    boxed = all(row[0].kind == row[-1].kind == "bar" for row in rows)
    if boxed and not format_given and all(len(frames) > 1 and len(frames[0]) == 1 for frames in spelled):
        raise ambiguity(
            rows[0][0].start,
            "a table, with a qubit in each column: put a line |---| under its first row",
            "frames of one qubit: drop the outer bars",
        )
    check_widths(rows, [len(frames[0]) for frames in spelled], "symbols a frame")
    return [gf4.from_symbols(frames) for frames in spelled]


def _frames(row: Items, read_frame: FrameReader, alphabet: str, format_given: bool) -> list[list[int]]:
    """The symbols of each frame of one row. Raises TextError unless all frames have the same width."""
    content = strip(row[row[0].kind == "plus" and row[1:2] != [] :], "dots", "comma", "bar")
    if not content:
        raise TextError(row[0].start, "this row has no symbols; write every row out")
    if row[0].kind == "bar" and row[1].kind == "bar" and row[1].gap:
        raise TextError(row[0].start, "the first frame or cell is blank; write its symbols out")
    parts = split_at(content, "bar")
    if len(parts) > MAX_DEGREE + 1:
        raise TextError(row[0].start, f"degree {len(parts) - 1} passes the limit of {MAX_DEGREE}")
    frames = [read_frame(part) for part in parts]
    if not count(row, "bar"):
        frames = _without_bars(row, content, read_frame, alphabet, format_given)
        parts = [content] * len(frames)
    for index, (part, frame) in enumerate(zip(parts, frames, strict=True)):
        if not frame or len(frame) != len(frames[0]):
            raise TextError(
                (part or content)[0].start,
                f"ragged frames: frame {index + 1} has {len(frame)} symbols and the first has "
                f"{len(frames[0])}; give every frame one symbol for each qubit",
            )
    return frames


def _without_bars(
    row: Items, content: Items, read_frame: FrameReader, alphabet: str, format_given: bool
) -> list[list[int]]:
    """The symbols of each frame of a row that has no bar.

    Such a row is one frame, unless it has dots. It is refused if its spaces or commas may stand for bars.
    """
    runs = [read_frame(run) for run in _runs(content)]
    several = len(runs) > 1 and any(len(run) > 1 for run in runs)
    if count(row, "dots") and several:
        return runs
    if count(row, "dots"):
        raise TextError(row[0].start, "between dots, the size of a frame is unknown; write | between frames")
    if several and not format_given and (len(set(map(len, runs))) == 1 or count(content, "comma")):
        texts = [_text(run, alphabet) for run in runs]
        flag = "--format pauli" if alphabet == PAULI_SYMBOLS else "--format gf4"
        taps = "|".join(map("".join, zip_longest(*texts, fillvalue="0")))
        as_taps = [f"the taps of {len(runs)} polynomials, each from D^0 up: write {excerpt(taps)}"]
        raise ambiguity(
            content[0].start,
            *as_taps * (alphabet == GF4_SYMBOLS),
            f"one frame, {excerpt(''.join(texts))}: "
            + ("join them" if count(content, "comma") else f"use {flag}"),
            f"{len(runs)} frames, {excerpt('|'.join(texts))}: write | between them",
            f"{len(runs)} rows, {excerpt('; '.join(texts))}: write ; between them",
        )
    return [read_frame(content)]


def _runs(items: Items) -> Iterator[list[Item]]:
    """Yield the runs of items between a row's commas or, if it has none, between its spaces."""
    if count(items, "comma"):
        yield from split_at(items, "comma")
        return
    run = [items[0]]
    for before, item in pairwise(items):
        if item.gap and not {before.kind, item.kind} & {"tensor"} and item.kind != "power":
            yield run
            run = []
        run.append(item)
    yield run


def _text(symbols: list[int], alphabet: str) -> str:
    return "".join(alphabet[symbol] for symbol in symbols)


def _paulis(frame: Items) -> list[int]:
    """The letters of one frame, each as its index in `PAULI_SYMBOLS`. A sign in front is dropped."""
    letters = [
        item
        for item in frame[bool(frame) and frame[0].kind == "plus" :]
        if item.kind not in ("comma", "tensor")
    ]
    for item in letters:
        if item.text not in PAULI_LETTERS and item.kind != "empty":
            raise TextError(
                item.start, f"{item.text.rstrip('?')[:20]!r} is not a Pauli letter; use I, X, Y and Z"
            )
    rest = "".join(item.text for item in letters[1:])
    if letters and letters[0].text == "i" and rest.isupper():
        raise ambiguity(letters[0].start, "the phase i: drop it", "the identity: write I")
    return [PAULI_LETTERS.get(item.text, 0) for item in letters]


def power_in_frame(power: Token, *, spaced: bool) -> tuple[int, str]:
    """The exponent of a power of w inside a frame, and any digits after it that are further symbols.

    As in LaTeX, a power without braces has one digit, so w^210 is W10.

    If the symbols are `spaced`, only w^2 is cut short in this way, since w^10 then comes from a larger field.
    """
    bare = power.text.lstrip(".^* ")
    if bare.isascii() and bare.isdigit() and (bare[0] == "2" or not spaced):
        return int(bare[0]), bare[1:]
    return exponent(power), ""


def _symbols(frame: Items) -> list[int]:
    """The GF(4) symbols of a frame, numbered as 0, 1, w, W."""
    symbols: list[int] = []
    spaced = any(item.gap for item in frame[1:])
    for before, item in zip([None, *frame], frame, strict=False):
        root = symbol_of(before) if before and before.kind != "number" else None
        digits = item.text if item.kind in ("number", "empty") else ""
        if root and isinstance(item, Token) and item.kind == "power":
            power, digits = power_in_frame(item, spaced=spaced)
            symbols[-1] = (root - 1) * power % 3 + 1
        elif not digits and item.kind != "comma":
            if item.kind != "scalar" or (symbol := symbol_of(item)) is None:
                raise TextError(item.start, f"{item.text[:20]!r} is not a GF(4) symbol; use 0, 1, w and W")
            symbols.append(symbol)
        if root and digits.startswith("2"):
            raise ambiguity(
                item.start, "2 is part of a power: write W for w^2", "galois's digit 2: write w for it"
            )
        for digit in digits:
            if digit not in "0123":
                raise TextError(item.start, f"{digit!r} is not a GF(4) symbol; use 0, 1, w and W, or --octal")
            symbols.append(int(digit))
    return symbols
