"""Reading codes from text."""

from .. import gf4
from ..code import Code
from ..frames import GF4_SYMBOLS, PAULI_SYMBOLS
from .reading import BitOrder, Format, Reading, Split


def read_codes(
    text: str,
    *,
    generator: bool = False,
    format: Format | None = None,
    octal: BitOrder | None = None,
    split: Split = "auto",
) -> tuple[Reading, ...]:
    return (Reading(parse(text, generator=generator), "frames"),)


def parse(text: str, *, generator: bool = False) -> Code:
    """The code that plain frames or polynomials spell."""
    if "," in text:
        rows = []
        for line in text.split(";"):
            row: list[int] = []
            for entry in line.replace(" ", "").split(","):
                a = b = 0
                for term in entry.split("+"):
                    scalar, variable, power = term.partition("D")
                    symbol = GF4_SYMBOLS.index(scalar.rstrip("*") or "1")
                    t = int(power[1:] or 1) if variable else 0
                    a, b = a ^ (symbol & 1) << t, b ^ (symbol >> 1) << t
                row += a, b
            rows.append(tuple(row))
        return Code.from_gf4_rows(rows, generator=generator)
    pauli = any(symbol in text for symbol in PAULI_SYMBOLS)
    symbols = PAULI_SYMBOLS if pauli else GF4_SYMBOLS
    rows = [
        gf4.from_symbols([[symbols.index(symbol) for symbol in frame] for frame in line.strip().split("|")])
        for line in text.split(";")
    ]
    if pauli:
        return Code.from_pauli_rows([gf4.to_pauli(row) for row in rows])
    return Code.from_gf4_rows(rows, generator=generator)
