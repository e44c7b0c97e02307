"""The conversion between rows and their text frame by frame, such as `XXX|XZY` or `1W10|1101`."""

from collections.abc import Iterable

from .algebra import gf4
from .algebra.minimal_basis import Row, row_degree

# The GF(4) symbol a + w·b and its Pauli letter both stand at index a + 2b.
GF4_SYMBOLS = "01wW"
PAULI_SYMBOLS = "IYXZ"


def gf4_text(rows: Iterable[Row]) -> str:
    """GF(4) rows as text, such as `1W10|1101`."""
    return _text(rows, GF4_SYMBOLS)


def pauli_text(rows: Iterable[Row]) -> str:
    """Pauli rows [Z | X] as text, such as `XXX|XZY`."""
    return _text(map(gf4.from_pauli, rows), PAULI_SYMBOLS)


def rows_from_text(text: str, symbols: str) -> list[Row]:
    """The GF(4) rows that a text spells in `symbols`. `code.read_frames` checks the text first."""
    rows = (row.split("|") for row in text.split("; "))
    return [gf4.from_symbols([list(map(symbols.index, frame)) for frame in row]) for row in rows]


def _text(rows: Iterable[Row], symbols: str) -> str:
    return "; ".join(
        "|".join(
            "".join(symbols[a >> t & 1 | (b >> t & 1) << 1] for a, b in zip(row[::2], row[1::2], strict=True))
            for t in range(max(row_degree(row), 0) + 1)
        )
        for row in rows
    )
