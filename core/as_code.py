"""The conversion of a public function's `Code | str` argument into a Code.

No other module of the mathematics uses `notation`, and this one imports it only for what is not yet a Code.
"""

from .code import Code


def as_code(code: Code | str) -> Code:
    """The code itself, or the one that `parse` reads from a text.

    >>> as_code("1+D, W+D, 1, D")
    <Code 1W10|1101>
    """
    if isinstance(code, Code):
        return code
    from .notation import parse

    return parse(code)
