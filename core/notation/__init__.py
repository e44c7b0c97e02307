"""Reading codes as people write them. docs/notations.md lists the notations.

`document` parts a text into codes, after `files` has turned other programs' files into text. `one_code` reads
each: `syntax` makes rows of it, `tables` reduces those to their entries, and `values` names their notation
and gives their values. `junk` cuts this short for a long non-code.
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

    The text is a check matrix unless `generator` is set. Text that could be two different codes raises
    InputError with both readings; `format` ("pauli", "gf4", "polynomial" or "binary") settles it.
    `octal` ("msb" or "lsb") says which bit of an octal entry is D^0. `order` ("zx", the default, or "xz")
    says which half of a binary row comes first. With `additive`, a GF(4) row is one Pauli generator, where
    otherwise it is a row of a linear code and gives two.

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
