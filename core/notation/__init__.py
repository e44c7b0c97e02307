"""Reading codes from text."""

from .. import gf4
from ..code import Code
from ..frames import GF4_SYMBOLS, PAULI_SYMBOLS


def parse(text: str, *, generator: bool = False) -> Code:
    """The code that Pauli frames or GF(4) frames spell."""
    pauli = any(symbol in text for symbol in PAULI_SYMBOLS)
    symbols = PAULI_SYMBOLS if pauli else GF4_SYMBOLS
    rows = [
        gf4.from_symbols([[symbols.index(symbol) for symbol in frame] for frame in row.strip().split("|")])
        for row in text.split(";")
    ]
    if pauli:
        return Code.from_pauli_rows([gf4.to_pauli(row) for row in rows])
    return Code.from_gf4_rows(rows, generator=generator)
