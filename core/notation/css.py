"""The reading of a CSS code that is given as two matrices, Hx and Hz."""

from collections.abc import Iterator

from ..algebra.minimal_basis import Row, row_degree, shifted_products
from ..frame_text import pauli_text
from .reading import Format, TextError, ambiguity, excerpt
from .syntax.brackets import Items
from .syntax.layout import NAMES
from .syntax.names import css_letter

AS_HALVES = "write (X|Z) = […] | […], with the X half first"


def letter_of(items: Items) -> str | None:
    """The letter X or Z if a matrix is named as Hx or as Hz, and otherwise None."""
    return next(filter(None, (css_letter(item.text) for item in items if item.kind in NAMES)), None)


def in_pairs(matrices: list[tuple[str | None, Items]]) -> Iterator[tuple[str | None, list[Items]]]:
    """Yield each code's name and its matrices: two for an Hx next to an Hz, and otherwise one."""
    has_both = {"X", "Z"} <= {letter_of(items) for _, items in matrices}
    remaining = iter(matrices)
    for name, items in remaining:
        if not (has_both and letter_of(items)):
            yield name, [items]
            continue
        _, partner = next(remaining, (None, ()))
        if letter_of(partner) in (None, letter_of(items)):
            raise TextError(
                items[0].start, "a CSS code is one Hx next to one Hz, but this matrix has no partner"
            )
        yield name if len(matrices) > 2 else None, [items, partner]


def css_generators(parts: list[Items], blocks: tuple[list[Row], list[Row]], *, classical: bool) -> list[Row]:
    """The rows [Z | X] of the CSS code whose two matrices have the texts `parts` and the values `blocks`.

    `classical` rows are over GF(4), and must be binary. Those of Hx come first, whichever was written first.
    Other rows are [Z | X] already, and are only checked.
    """
    generators: dict[str | None, list[Row]] = {"X": [], "Z": []} if classical else {}
    for items, rows in zip(parts, blocks, strict=True):
        letter, n = letter_of(items), len(rows[0]) // 2
        if any(any(row[1::2] if classical else row[:n] if letter == "X" else row[n:]) for row in rows):
            raise TextError(
                items[0].start,
                f"these rows do not give generators made of {letter} alone; write Hx and Hz as binary "
                "matrices with a column for each qubit, and drop any --order, --additive or --format binary",
            )
        if classical:
            rows = [(0,) * n + row[::2] if letter == "X" else row[::2] + (0,) * n for row in rows]
        generators[letter] = rows
    return [row for rows in generators.values() for row in rows]


def check_not_halves(generators: list[Row], start: int, format: Format) -> None:
    """Refuse Hx and Hz if they commute as the halves of one matrix [X | Z], and not as a CSS code.

    `generators` are the rows of Hx and then equally many of Hz. Two equal matrices, or two single rows of
    bits, commute as halves whatever they hold. That says nothing about what was meant, so they pass.
    """
    height, n = len(generators) // 2, len(generators[0]) // 2
    rows = [z[:n] + x[n:] for x, z in zip(generators[:height], generators[height:], strict=True)]
    if all(row[:n] == row[n:] for row in rows) or (height == 1 and max(rows[0]) < 2):
        return
    # The first two rows settle most large matrices at little cost.
    if _commute(rows[:2]) and _commute(rows) and not _commute(generators):
        raise ambiguity(
            start,
            f"the halves of one matrix, {excerpt(pauli_text(rows))}, which needs no ebits: {AS_HALVES}",
            f"a CSS code, {excerpt(pauli_text(generators))}, which needs ebits: use --format {format}",
        )


def _commute(rows: list[Row]) -> bool:
    """Whether the rows [Z | X] commute with each other at every shift."""
    return not any(map(any, shifted_products(rows, max(map(row_degree, rows)))))
