"""The removal of what Magma, Sage, GAP and MATLAB write around a matrix: comments and declarations."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..reading import TextError, ambiguity
from .names import css_letter, names_row

_COMMENT = re.compile(r"/\*(?s:.*?)(?:\*/|\Z)|(?:#|%|//).*|```\w*+(?=[ \t]*+$)", re.MULTILINE)
# A run of comment lines, or a title such as "X checks:". The group is the next line that is not blank.
_TITLE = re.compile(r"(?:^[ \t]*+(?:(?:#|%|//).*+|[XZ][- ][A-Za-z -]++:?)\n)++(?=\s*+(.*))", re.MULTILINE)
_SPREADSHEET_ERROR = re.compile(r"#(?:DIV/0!|N/A|NAME\?|REF!|VALUE!|NUM!|NULL!|ERROR!)")
_FIELD = r"(?:galois\.)?(?:GF|FiniteField|GaloisField)"
_ORDER = re.compile(rf"\b(?:{_FIELD} ?\(|Z\(|order ?=) ?(\d+(?: ?(?:\^|\*\*|,) ?\d+)?)")
_ORDERS = {"2", "4", "2^1", "2^2", "2**2", "2,1", "2,2"}
_RING = r"\w{0,20}(?:PolynomialRing|FunctionField|SeriesRing)\(|[\w(), '\"]{1,40}\[\]"
_DECLARATION = re.compile(
    r"(?:^|(?<=;)) {0,40}(?:sage: |gap> |>{1,3} )?(?:(?:"
    + "|".join(
        [
            rf"\w{{1,20}}\.?<(?P<variable>\w{{1,20}})> *:?= *(?:{_RING})[^;\n]*",
            rf"\w{{1,20}}(?:\.?<(?P<scalar>\w{{1,20}})>)? *:?= *{_FIELD} ?\(\d[^;\n]*",
            r"(?P<unknown>\w{1,20}) *:?= *(?:Indeterminate|X|polygen)\([^;\n]*",
            r"(?P<root>\w{1,20}(?= *:=)|z) *:?= *Z\((?:4|2\^2)\) *(?=;|$)",
            r"Display\(\w{1,20}\)(?=;)",
            rf"\w{{1,20}} *:?= *(?:{_RING})[^;\n]*",
            r"[wDx] *= *\w+\.(?:gen\(\)|primitive_element) *(?=;|$)",
            rf"\[\d+, \d+(?:, \d+)?\] [\w ]{{0,40}}Code over {_FIELD}\([\d^]+\)",
            r"(?:syms|import) [\w ]+(?=;|$)",
        ]
    )
    + r");*|(?P<prompt>sage: |gap> |>{1,3} ))",
    re.MULTILINE,
)
_DISPLAYED_ROW = re.compile(r"^[ \t\f]*+(?:(?:[01.]|z\^[12])(?:[ \t\f]++|$))++$", re.MULTILINE)
_NAME_ARGUMENT = re.compile(rf"{_FIELD}\(\d[\d^*]*, ?(?:names? ?= ?)?['\"](\w{{1,20}})['\"]")


@dataclass(frozen=True)
class Dialect:
    """The names that a program's text declares for w, in `scalars`, and for D, in `variables`."""

    scalars: frozenset[str] = frozenset()
    variables: frozenset[str] = frozenset()


def without_preamble(text: str) -> tuple[str, Dialect]:
    """The text with comments, prompts and declarations blanked out, and the names that it declared.

    Blanking keeps the offset of every other character.
    """
    if cell := _SPREADSHEET_ERROR.search(text):
        # Taken for a # comment, the cell would hide the rest of its row.
        raise TextError(cell.start(), f"{cell[0]} is a spreadsheet's error; type that cell again, as text")
    text = _with_zeros(_COMMENT.sub(_blank, _with_css_labels(text)))
    for order in _ORDER.finditer(text):
        if order[1].replace(" ", "") not in _ORDERS:
            raise TextError(order.start(), f"the field has order {order[1]}; give a code over GF(2) or GF(4)")
    declarations = list(_DECLARATION.finditer(text))

    def names(*groups: str) -> Iterator[str]:
        return (found[group] for found in declarations for group in groups if found[group])

    scalars = frozenset([*names("scalar", "root"), *_NAME_ARGUMENT.findall(text)])
    dialect = Dialect(scalars, frozenset(names("variable", "unknown")))
    if len(scalars | dialect.variables) > 16:
        raise TextError(
            declarations[0].start() if declarations else 0, "too many names; declare w and D once"
        )
    return _DECLARATION.sub(_blank, text) if declarations else text, dialect


def _with_zeros(text: str) -> str:
    """The text with 0 for each dot in rows such as `1 . 1`, which is how GAP displays a matrix.

    Dots are kept if a row has a 0, if they may all mean "and so on", or if GAP's line `z = Z(4)` is missing,
    without which z would be read as the delay.
    """
    found = list(_DISPLAYED_ROW.finditer(text)) if "." in text else []
    # Each row has one character for each entry. A line of dots alone is no sign of GAP.
    rows = {re.sub(r"\s|z\^", "", row[0]) for row in found if row[0].strip(". \t\f")}
    if any("0" in row for row in rows) or (any("z" in row[0] for row in found) and "Z(" not in text):
        return text
    if len(set(map(len, rows))) < len(rows) or any("." in row.replace("...", "")[:-1] for row in rows):
        return _DISPLAYED_ROW.sub(lambda row: row[0].replace(".", "0"), text)
    if last := next((row for row in found if re.search(r"\d\s+\.\s*$", row[0])), None):
        raise ambiguity(last.end() - 1, "the last dot is GAP's zero: write 0", "it is a full stop: drop it")
    return text


def _with_css_labels(text: str) -> str:
    """The text with titles such as `# Hx` and `# Hz` turned into the labels Hx and Hz, if it has both."""
    if not {"X", "Z"} <= set(map(_letter_above_row, _TITLE.finditer(text))):
        return text

    def labelled(title: re.Match[str]) -> str:
        letter = _letter_above_row(title)
        return f"H{letter}".ljust(len(title[0]) - 1, "\f") + "\n" if letter else title[0]

    return _TITLE.sub(labelled, text)


def _letter_above_row(title: re.Match[str]) -> str | None:
    """The letter X or Z if a title names the rows below it as Hx or Hz, and otherwise None.

    The result is None too if the rows have a name of their own or are in Pauli letters, as they need no
    label.
    """
    row = title[1]
    if re.match(r"$|[#%/]|.*Z(?!\()", row) or (re.match(r"[^[]*=", row) and not names_row(row)):
        return None
    return next(filter(None, map(css_letter, reversed(title[0].split("\n")))), None)


def _blank(match: re.Match[str]) -> str:
    """The matched text with every character but the line ends replaced by a form feed."""
    # A form feed is a space to the reader, but keeps a line that held a comment from counting as blank.
    return "\n".join("\f" * len(line) for line in match[0].split("\n"))
