"""What a label or a heading says about the matrix that follows it."""

import re

from ..reading import Order

_MARKUP = re.compile(r"\\(?!mid\b|vert\b)[A-Za-z]+|\\[,;:! \\]|[{}&:=$~]")
_ROW = re.compile(r"(?:[ghsrSMK]|row) *(?:_|\^\()?\d|(?i:[a-z]+ \d+ *$)")
_GENERATOR = re.compile(r"^[Gg](?:mat|poly)?(?![A-Za-z])|\b(?i:gen(?:s|mat\w*|poly\w*|erat\w+)?)\b")
_CHECK = re.compile(r"(?i)check|parity|stab")
_ORDER_HEADING = re.compile(r"([XZ])[^XZ|]{0,12}(?:\||\\mid|\\vert)[^XZ|]{0,16}(?!\1)[XZ]", re.IGNORECASE)
_CSS_PART = re.compile(
    r"(?<![a-z])[HS][_^]?([XZ])(?![a-z])|\b([XZ])[-_ ](?:type[- ])?(?:parity|check|stabili|generator)",
    re.IGNORECASE,
)


def bare(name: str) -> str:
    r"""The name without LaTeX's fonts and braces or the sign after it: `\mathbf{g}_{1} =` gives `g_1`."""
    return _MARKUP.sub("", name).strip()


def names_row(name: str) -> bool:
    """Whether a name is that of one row, as g1, M_{0,1} and "Row 2" are, and not that of a matrix."""
    return bool(_ROW.match(bare(name)))


def names_generator(name: str) -> bool:
    """Whether a name is that of a classical generator matrix, as G, gen_poly and "Generator matrix" are."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_\d]", " ", bare(name))
    return bool(_GENERATOR.search(words)) and not _CHECK.search(name)


def names_checks(name: str) -> bool:
    """Whether a name is that of a check matrix, as H and "Parity checks" are."""
    return bool(_CHECK.search(name) or re.match(r"H(?![A-Za-z])", name)) and not _GENERATOR.search(name)


def css_letter(name: str) -> str | None:
    """The letter X or Z if a name is that of one check matrix of a CSS code, and otherwise None.

    Hx, H_Z and "X checks" are such names.
    """
    letters = {(first or second).upper() for first, second in _CSS_PART.findall(bare(name))}
    return letters.pop() if len(letters) == 1 else None


def order_in(heading: str) -> Order | None:
    """The order of a binary row's columns, "xz" or "zx", if a heading such as (X|Z) states it, or None."""
    found = _ORDER_HEADING.search(re.sub(r"[A-Za-z]{3,}(?<!mid)(?<!vert)|[{}]", "", heading))
    return None if found is None else "xz" if found[1] in "Xx" else "zx"
