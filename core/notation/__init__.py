"""Reading codes as people write them. docs/guide/notations.md lists the notations.

`files` turns other programs' files into text, `document` splits a text into matrices, and `css` pairs Hx with
Hz. `one_code` then reads each code in three steps: `syntax` finds its rows, `tables` removes everything but
their entries, and `values` detects the notation and evaluates the entries.
"""

from ..code import Code
from ..errors import InputError
from .document import read_codes
from .reading import BitOrder, Format, Order, Reading

__all__ = ["Reading", "parse", "read_codes"]


def parse(
    text: str,
    *,
    generator: bool = False,
    format: Format | None = None,
    octal: BitOrder | None = None,
    order: Order | None = None,
    additive: bool = False,
) -> Code:
    """The one code that a text spells, as frames, polynomials, binary [Z | X] or octal.

    By default the text is a check matrix, with `;` or a line end between its rows.

    Args:
        text: A matrix in any notation of docs/guide/notations.md.
        generator: Whether the matrix is a classical generator matrix, and not a check matrix.
        format: "pauli", "gf4", "polynomial" or "binary". By default it is detected from the text.
        octal: Read the entries as octal numbers, whose highest ("msb") or lowest ("lsb") bit is D^0.
        order: The order of a binary row's columns: "zx" for [Z | X], the default, or "xz" for [X | Z], or
            "zxzx" or "xzxz" for two columns for each qubit in turn.
        additive: Whether each GF(4) row is one Pauli generator. By default it is a row of a linear code,
            and gives two.

    Raises:
        InputError: The text is not exactly one code. If it has several readings, the message gives each.

    >>> parse("1+D, W+D, 1, D")
    <Code 1W10|1101>
    >>> parse("0, D, D | 1+D, 1, 1+D")
    <Code XXX|XZY>
    >>> parse("1 1 | 0 0", order="xz"), parse("1111; ww00", additive=True)
    (<Code XX>, <Code YYYY; XXII>)
    """
    readings = read_codes(
        text, generator=generator, format=format, octal=octal, order=order, additive=additive
    )
    if len(readings) > 1:
        raise InputError(f"the text holds {len(readings)} codes; use read_codes to get them all")
    return readings[0].code
