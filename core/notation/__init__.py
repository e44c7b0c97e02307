"""Reading codes as people write them. docs/notations.md lists the notations.

The text passes through `dialect`, `tokens`, `brackets` and `layout` to become rows. `detection` names
their notation, and `framed` or `entries` gives their values. `document` parts a text into codes.
"""

from ..code import Code
from ..errors import InputError
from .document import read_codes
from .reading import BitOrder, Format, Reading

__all__ = ["Reading", "parse", "read_codes"]


def parse(
    text: str, *, generator: bool = False, format: Format | None = None, octal: BitOrder | None = None
) -> Code:
    """The one code that a text spells, as frames, polynomials, binary [Z | X] or octal.

    The text is a check matrix unless `generator` is set. Text that could be two different codes raises
    InputError with both readings; `format` ("pauli", "gf4", "polynomial" or "binary") settles it.
    `octal` ("msb" or "lsb") says which bit of an octal entry is D^0.

    >>> parse("1+D, W+D, 1, D")
    <Code 1W10|1101>
    >>> parse("0, D, D | 1+D, 1, 1+D")
    <Code XXX|XZY>
    """
    readings = read_codes(text, generator=generator, format=format, octal=octal)
    if len(readings) > 1:
        raise InputError(f"the text holds {len(readings)} codes; use read_codes to get them all")
    return readings[0].code
