"""The conversion of a public function's `Code | str` argument into a Code.

No other module of the mathematics uses `notation`, and this one imports it only when a text is given.
"""

from .code import Code
from .errors import InputError


def as_code(code: Code | str) -> Code:
    """The code itself, or the one that `parse` reads from a text.

    >>> as_code("1+D, W+D, 1, D")
    <Code 1W10|1101>
    """
    if isinstance(code, str):
        from .notation import parse

        return parse(code)
    if not isinstance(code, Code):
        raise InputError(f"{code!r} is not a code; give a Code, or text such as '111|1wW'")
    return code
