"""The rewriting of tables that separate cells by Markdown's `|`, or by the `;` of some spreadsheets.

In a code's text those characters separate frames and rows. They are replaced one for one, so that every
offset stays as it was.
"""

import re

from ..reading import TextError
from ..syntax.tokens import MARKDOWN_PIPE

_RULE = re.compile(r"^(?=[^-\n]*+-)(?=[^|+\n]*+[|+])[-|+:= \t\f]++$", re.MULTILINE)
_PIPE = re.compile(r"(?<!\\)\|")
_EXCEL_HINT = re.compile(r'^"?sep=.?"?$', re.MULTILINE)
_NOT_IN_A_CELL = re.compile(r"[,&|\[\\\t=:]")
_WHOLE_ROW = re.compile(
    r"^[-+ \"(]*+(?:[IXYZixyz_⊗]{2,}+(?!\d)|[0-3wWωα]{2,}+)(?![a-z])|(?:[\d)]|\b[DIXYZxwWω]) +[\w(]"
)


def with_plain_separators(text: str, *, semicolons: bool) -> str:
    """The text with a Markdown or spreadsheet table's cell separators made to read as commas.

    `semicolons` says whether `;` may be such a separator.
    """
    text = _EXCEL_HINT.sub(lambda hint: "\f" * len(hint[0]), text)
    if "|" in text and _RULE.search(text):
        return _from_markdown(text)
    return text.replace(";", ",") if semicolons and _is_separated_by_semicolons(text) else text


def _from_markdown(text: str) -> str:
    """The text of a Markdown table with its rules blanked out, and `MARKDOWN_PIPE` between its cells."""
    lines, offset = [], 0
    for line in text.split("\n"):
        if _RULE.match(line):
            line = "\f" * len(line)
        elif _PIPE.search(line):
            if "," in line:
                raise TextError(
                    offset + line.index(","), "a cell of this table has a comma; give each entry its own cell"
                )
            line = re.sub(r"(?<![\w)])\*\*(\w[^*|]*)\*\*", r"  \1  ", line)
            line = re.sub(r"^(\s*)\||(?<!\\)\|(?=\s*$)", r"\1 ", line)
            line = _PIPE.sub(MARKDOWN_PIPE, line)
        lines.append(line)
        offset += len(line) + 1
    return "\n".join(lines)


def _is_separated_by_semicolons(text: str) -> bool:
    """Whether `;` separates cells: several lines have equally many, with one entry between each two.

    If `;` separated rows, such a code would have n = 1.
    """
    lines = [line for line in text.split("\n") if ";" in line]
    return (
        len(lines) > 1
        and len({line.count(";") for line in lines}) == 1
        and any(line.split(";", 1)[1].strip() for line in lines)
        and not any(map(_holds_rows, lines))
    )


def _holds_rows(line: str) -> bool:
    """Whether the parts between a line's semicolons look like whole rows, and not like single cells."""
    parts = [part for part in line.split(";") if part.strip(' "')]
    return bool(_NOT_IN_A_CELL.search(line) or (parts and all(map(_WHOLE_ROW.search, parts))))
