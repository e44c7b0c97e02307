"""Cutting text into tokens. Here the many spellings of a symbol become one."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from .dialect import Dialect
from .limits import MAX_COLUMNS
from .reading import TextError, ambiguity


class Token(NamedTuple):
    """`gap` counts the spaces before the token, since a space may part two entries."""

    kind: str
    text: str
    start: int
    gap: int


_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("∣│┃❘", "|"),
    **dict.fromkeys("·⋅×∗∙", "*"),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff", "\f"),
    **dict.fromkeys("\u2028\u2029\x85", "\n"),
    **{"⊕": "+", "∕": "/", "⁄": "/", "⟨": "<", "⟩": ">", "⋯": "…", "\u0305": "\u0304", "ˉ": "¯", "‾": "¯"},
}

_W = r"(?:\\omega|\\alpha|[wωα])"
_OVER = r"\\(?:bar|overline)"
_RING = r"[A-Za-z]\w{0,30}(?:\([^\[\]\n]{0,60}\))?(?:\[[^\[\]\n]{0,9}\])?"
_ARRAY = r"(?:array|tabular|[pbBv]?matrix|smallmatrix)"
_NAME = r"(?:\\(?:tilde|hat|mathbf|mathcal)\{\w\}|[A-Za-z]\w{0,30})(?:(?<=_)\{\w{1,9}\}|_\{?\w{1,9}\}?)?"

# The first rule that matches wins. A kind in `_SCALARS` stands for that field element.
_RULES = {
    "blank": r"\n(?:[ \t]*\n)+",
    "newline": r"\n",
    "space": r"[ \t\f~`\"$]+|\\[,;:!]|\\q?quad\b|\\[\[\]()]|\\(?:hline|nonumber|notag|displaystyle)\b"
    r"|\\(?:label|tag|hspace)\{[^{}]*\}|\\(?:begin|end)\{(?:equation|align|aligned|gather|eqnarray)\*?\}",
    "nothing": r"\\(?:left|right)\.|\\(?:left|right|middle|[bB]igg?[lrm]?)\b"
    r"|\\(?:math(?:rm|bf|tt|it|sf)|text(?:tt)?)\b"
    r"|\.(?=[ \t\f]*(?:$|\$|\\(?:\\|\]|end|label)))(?<!\.\.)"
    r"|, ?(?:order ?= ?[\d^*]+|(?:field ?= ?)?GF\([^()]*\)|dtype=\w+)(?=\))|(?<=\]), ?2(?=\))"
    r"|(?:(?<=\])|(?<=\] ))\* *(?:Z\(2\)(?:\^0)?|Z\((?:4|2\^2)\)\^0|One\(\w+(?:\(\d\))?\))(?= *(?:;|$))",
    "label": rf"(?<![\w\\]){_NAME} *(?:(?:\\left)?\( *\w *(?:\\right)?\))? *&? *(?::?=|: )&?",
    "open": rf"[Mm]atrix ?\(\s*(?:{_RING},\s*)?(?:\d{{1,9}} *,\s*){{0,2}}(?=\[)"
    r"|(?:(?:np|numpy|galois)\.)?(?:array|GF4?|gf|sym|vector)\((?=\s*\[)|(?:galois\.)?Poly\((?!\s*\[)"
    r"|poly2trellis\(\s*(?:\d+|\[[\d ,]+\]) *,|(?:stim\.)?PauliString\("
    rf"|\\begin\{{(?:array|tabular)\}}\s*(?:\[[tcb]\])?\s*\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}}|\\begin\{{{_ARRAY}\}}"
    r"|\\langle|\\\{|[(\[{<]",
    "close": rf"\\end\{{{_ARRAY}\}}|\\rangle|\\\}}|[)\]}}>]",
    "row": r";|\\\\(?:\[[\d.]+(?:pt|ex|em|mm)\])?|\\cr\b",
    "dots": r"\.\.\.|\. \. \.|\* ?\* ?\*|…|\\[cl]?dots\b",
    "conjugate": rf"{_OVER} *\{{ *{_W} *\}}|{_OVER} *{_W}|[wωα]\u0304|(?<![wω])¯ ?[wω]|[wω]¯(?! ?[wω])|W",
    "root": rf"{_W}|Z\((?:4|2\^2)\)|z2(?!\d)",
    "one": r"Z\(2\)",
    "power": r"(?:\.?\^|\*\*) *(?:\{ *[-+]? *[0-9]+ *\}|\( *[-+]? *[0-9]+ *\)|[-+]?[0-9]+)"
    rf"|[⁻⁺]?[{_SUPERSCRIPTS[:10]}]+",
    "number": r"(?:0o)?[0-9]+",
    "variable": r"x_1\b",
    "letter": r"[A-Za-z_]|\\_",
    "comma": r"[,&]",
    "bar": r"\\?\||\\(?:[lr]?vert|mid|vline)\b",
    "plus": r"[-+]|\\oplus\b",
    "times": r"\.?\*|\\(?:cdot|times)\b",
    "over": r"\.?/",
    "fraction": r"\\[dt]?frac\b",
    "tensor": r"⊗|\\otimes\b",
    "other": r"\\[A-Za-z]{1,30}|.",
}
_SCALARS = {"one": "1", "root": "w", "conjugate": "W", "declared": "w"}
_LONG_RUN = re.compile(rf"(?<!\w)\w{{{2 * MAX_COLUMNS + 1}}}")


def plain(text: str) -> str:
    """The text with look-alikes and mathematical italics replaced, character for character."""
    text = re.sub(r"\r\n?", "\n", text)
    if text.isascii():
        return text
    return text.translate({ord(character): _plain_character(character) for character in set(text)})


def _plain_character(character: str) -> str:
    if character in _LOOKALIKES:
        return _LOOKALIKES[character]
    # Only another font or width is the same symbol: ² and ₂ are not 2.
    if unicodedata.decomposition(character).startswith(("<font>", "<wide>", "<noBreak>")):
        return unicodedata.normalize("NFKC", character)[0]
    return " " if character.isspace() and character not in "\n\t\f" else character


@lru_cache(maxsize=16)
def _pattern(dialect: Dialect) -> re.Pattern[str]:
    rules = list(_RULES.items())
    for kind, names in ("declared", dialect.scalars), ("named", dialect.variables):
        if names:
            rules.insert(list(_RULES).index("conjugate"), (kind, rf"\b(?:{'|'.join(sorted(names))})\b"))
    return re.compile("|".join(f"(?P<{kind}>{rule})" for kind, rule in rules), re.MULTILINE)


def tokenize(text: str, start: int, end: int, dialect: Dialect) -> Iterator[Token]:
    """The tokens of text[start:end], which `plain` has been applied to."""
    if run := _LONG_RUN.search(text, start, end):
        raise TextError(run.start(), f"a frame is wider than the limit of {MAX_COLUMNS} qubits")
    piece = text[start:end]
    # In MATLAB, dots at the end of a line join it to the next. Beside frames they mean "and so on".
    joins_lines = "[" in piece and not re.search(r"\||\\", piece)
    gap, skip_to = 0, start
    for match in _pattern(dialect).finditer(text, start, end):
        kind, spelling, offset = match.lastgroup or "", match[0], match.start()
        if kind == "nothing" or offset < skip_to:
            continue
        if kind == "dots" and joins_lines and (rest := _LINE_END.match(text, match.end(), end)):
            gap, skip_to = gap + 1, rest.end()
        elif kind == "space":
            gap += len(spelling.replace("\t", "  ")) if spelling[0] != "\\" else 1
        elif kind == "other":
            _refuse_unless_space(text, match, piece)
            gap += 1
        else:
            if kind in _SCALARS:
                # A bare W is kept apart from ω̄, since some people's W is our w.
                spelling = "W?" if (kind, spelling) == ("conjugate", "W") else _SCALARS[kind]
                kind, spelling = "scalar", "z2" if match[0] == "z2" else spelling
            yield Token("variable" if kind == "named" else kind, spelling, offset, gap)
            gap = 0


_LINE_END = re.compile(r"[ \t\f]*\n")


def _refuse_unless_space(text: str, match: re.Match[str], piece: str) -> None:
    symbol, offset = match[0], match.start()
    if symbol == "'":
        if text.endswith(("]", "]."), 0, offset) or (piece.find("'") == piece.rfind("'")):
            raise TextError(offset, "' may transpose the matrix; write the matrix out, a row at a time")
    elif symbol == "\\" and text[offset + 1 : offset + 2].isspace():
        if "&" in piece and "\\\\" not in piece:
            raise TextError(offset, "a lone \\ may be a row's \\\\ that a shell halved; use single quotes")
    elif symbol == "¯":
        raise ambiguity(offset, "ω̄ω: write Ww", "ωω̄: write wW")
    else:
        raise TextError(offset, f"unknown symbol {symbol!r}; {EXPECTED}")


EXPECTED = "write Pauli frames (XXX|XZY), GF(4) frames (1W10|1101) or polynomials (1+D, w*D^2)"


def exponent(token: Token) -> int:
    """The value of a `power` token. One too long to convert is past every limit anyway."""
    text = unicodedata.normalize("NFKC", token.text)
    digits = re.sub(r"\D", "", text).lstrip("0")[:12]
    return int(digits or 0) * (-1 if "-" in text or "−" in text else 1)
