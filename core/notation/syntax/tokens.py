"""Cutting text into tokens. All spellings of a symbol, such as w, ω and Z(4), give the same token."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..limits import MAX_COLUMNS, MAX_ROWS
from ..reading import TextError, ambiguity
from .program_dialect import Dialect


class Token(NamedTuple):
    """One symbol of a code's text, with its kind and its offset `start`.

    `gap` counts the spaces before the symbol, which may separate two entries.
    """

    kind: str
    text: str
    start: int
    gap: int


EXPECTED = "write Pauli frames (XXX|XZY), GF(4) frames (1W10|1101) or polynomials (1+D, w*D^2)"
TOO_MANY_ROWS = (
    f"a code has more than the limit of {MAX_ROWS} rows; if each line is a code, use --split lines"
)
MARKDOWN_PIPE = "¦"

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
_DTYPE = r"['\"]?(?:np\.|numpy\.)?(?:u?int|bool|float)\w{0,2}['\"]?"
_ARRAY = r"(?:array|tabular|[pbBv]?matrix|smallmatrix)"
_FONT = r"\\(?:tilde|hat|math[a-z]{2,3}|text(?:tt|bf|it|rm)?|boldsymbol|bm)"
_SIZE = r"\\(?:left|right|middle|[bB]igg?[lrm]?)\b"
_SUBSCRIPT = rf"\{{(?:[\w, ]{{1,9}}|{_FONT}\{{\w\}}|\\rm \w)\}}"
_NAME = (
    rf"(?:{_FONT}\{{\w\}}|[A-Za-z]\w{{0,30}})(?:_?(?<=_){_SUBSCRIPT}|_\w{{1,9}})?"
    r"(?:\^\{\(\d\)\}|(?<=[H}])\^\{?[XZxz]\}?)?"
)
_EQUALS = r"(?:[\s~$]|\\[,;:! \\])*+&? *+(?::?=|:)&?"
# Foreign letters are used by no notation and resemble no symbol. Two of them mark a word, not a mistyped row.
_FOREIGN = "[bce-hjkmnp-su-vA-CE-HJ-NP-V]"
_NATIVE = "[adilotw-zDIOW-Z]"
# A word in capitals needs three foreign letters. E is not one there, as some authors write it for I.
_WORD = (
    rf"(?:(?=(?:{_NATIVE}*+{_FOREIGN}){{2}})[A-Za-z][a-z]{{2,30}}+"
    r"|(?=(?:[DEIOW-Z]*+[A-Z]){3})(?![A-Z]*[XYZ]{2})[A-Z]{3,30}+|(?i:row|name|qubit|index|id))\b"
)
# One side of a heading such as (X(D)|Z(D)) or [H_X | H_Z], in any font and size.
_MARKUP = rf"(?:{_FONT}|{_SIZE}|\\[,;:! ]|[ {{}}_HS])*+"
_SIDE = rf"{_MARKUP}[XZxz]{_MARKUP}(?:\(D{_MARKUP}\){_MARKUP})?"

# Each kind of token, with its pattern. The first that matches wins. "nothing" is markup that is dropped
# and leaves no gap. A kind in `_SCALARS` stands for that field element.
_RULES = {
    "blank": r"\n(?:[ \t]*+\n)++",
    "newline": r"\n",
    "space": r"[ \t\f~`'\"$]+|\\[,;:! ]|\\$|\\q?quad\b|\\[\[\]()]|\\(?:hline|nonumber|notag|displaystyle)\b"
    r"|\\(?:(?:top|mid|bottom)rule|hdashline|centering)\b|\\begin\{table\*?\}(?:\[[!htbpH]+\])?"
    r"|\\(?:label|tag|hspace|cline|cmidrule(?:\(\w+\))?|h?phantom)\{[^{}]{0,200}\}"
    r"|\\(?:begin|end)\{(?:equation|align|aligned|gather|eqnarray|table|center)\*?\}",
    "label": rf"(?<!\w)(?:(?i:row|generator|stabili[sz]er|check) \d{{1,4}}|{_NAME}) *+"
    rf"(?:(?:{_SIZE})?\( *\w *(?:{_SIZE})?\))?{_EQUALS}"
    r"|(?<![^\n])[Hh]_?[XZxz](?=[ \t\f,]*+$)",
    "nothing": rf"\\(?:left|right)\.|{_SIZE}"
    r"|\\(?:math(?:rm|bf|tt|it|sf)|text(?:tt|bf|it)?)\b(?!\{[ghsGHSM]\}_)"
    r"|\.(?=[ \t\f]*(?:$|\$|\\(?:\\|\]|end|label)))(?<!\.\.)"
    r"|, ?(?:order ?= ?[\d^*]+|(?:field ?= ?)?GF\([^()]*\))(?=\))|(?<=\]), ?2(?=\))"
    rf"|,\s*+(?:dtype ?= ?[\w.'\"]{{1,20}}|{_DTYPE})(?=,?\s*+\))|(?<=\))\.astype\({_DTYPE}\)"
    r"|(?:(?<=\])|(?<=\] ))\* *(?:Z\(2\)(?:\^0)?|Z\((?:4|2\^2)\)\^0|One\(\w+(?:\(\d\))?\))(?= *(?:;|$))",
    "heading": rf"(?<!\w){_WORD}[^\n=:&]{{0,120}}+:(?!=)"
    rf"|\\caption\{{(?:[^{{}}]|\{{[^{{}}]{{0,99}}\}}){{0,999}}+\}}"
    rf"|[(\[]{_SIDE}(?:\||\\mid|\\vert){_SIDE}[)\]]{_EQUALS}",
    "open": rf"[Mm]atrix ?\(\s*(?:{_RING},\s*)?(?:\d{{1,9}} *,\s*){{0,2}}(?=\[)"
    r"|(?:np|numpy)\.(?:asarray|matrix)\((?=\s*\[)"
    r"|(?:(?:np|numpy|galois)\.)?(?:array|GF4?|gf|sym|vector)\((?=\s*\[)|(?:galois\.)?Poly\((?!\s*\[)"
    r"|poly2trellis\(\s*(?:\d+|\[[\d ,]+\]) *,|(?:stim\.)?PauliString\("
    rf"|\\begin\{{(?:array|tabular)\}}\s*+(?:\[[tcb]\])?\s*\{{(?:[^{{}}]|\{{[^{{}}]{{0,40}}\}}){{0,4000}}+\}}|\\begin\{{{_ARRAY}\}}"
    r"|\\langle|\\\{|[(\[{<]",
    "close": rf"\\end\{{{_ARRAY}\}}|\\rangle|\\\}}|[)\]}}>]",
    "row": r";|\\\\(?:\[[\d.]+(?:pt|ex|em|mm)\])?|\\cr\b",
    "dots": r"\.\.\.|\. \. \.|\* ?\* ?\*|[…⋮]|\\[cldv]?dots\b",
    "logical": rf"{_OVER} *\{{? *[XYZ]|[XYZ]\u0304|(?<!\w)(?:[XYZ]_\{{?L|[Ll]ogical\b)",
    "name": rf"(?<!\w)(?:\\\w{{1,9}}\{{{_FOREIGN}\}}|(?={_NATIVE}*+{_FOREIGN})[A-Za-z]{{1,20}}+)"
    r"(?:_\{\w{1,9}\}|_\w{1,9}|[0-9₀-₉]{1,4}|\^\{\(\d\)\}|(?<=[A-Za-z]{2}) \d{1,4}(?! ?\w))"
    r"(?:\^\{?[XZxz]\}?)?(?:\(D\))?(?!\w)",
    "word": rf"(?<!\w){_WORD}(?:[ -](?:{_WORD}|(?:of|the|for|in|on|an?|and|with)\b))*+",
    "conjugate": rf"{_OVER} *\{{ *{_W} *\}}|{_OVER} *{_W}|[wωα]\u0304|(?<![wω])¯ ?[wω]|[wω]¯(?! ?[wω])|W",
    "root": rf"{_W}|Z\((?:4|2\^2)\)|z2(?!\d)",
    "one": r"Z\(2\)",
    "power": r"(?:\.?\^|\*\*) *(?:\{ *+[-+]? *[0-9]+ *\}|\( *+[-+]? *[0-9]+ *\)|[-+]?[0-9]+)"
    rf"|[⁻⁺]?[{_SUPERSCRIPTS[:10]}]+",
    # NumPy prints whole numbers as 1.000e+00, or as `1.` all along a row.
    "decimal": r"[0-9](?:\.0++|(?:\.0*+)?[eE][-+]?0++)(?![\w.])|[0-9]\.(?=[ \t,]*+(?:[0-9]\.|[\]\n]|$))",
    "number": r"(?<!\w)0[xX][0-9a-fA-F]+\b|0b[01]+|(?:0o)?[0-9]+",
    "variable": r"x_1\b",
    "letter": r"[A-Za-z_]|\\_",
    "comma": rf"[,&{MARKDOWN_PIPE}]",
    "bar": r"\\?\||\\(?:[lr]?vert|mid|vline)\b",
    "plus": r"[-+]|\\oplus\b",
    "times": r"\.?\*|\\(?:cdot|times)\b",
    "over": r"\.?/",
    "fraction": r"\\[dt]?frac\b",
    "tensor": r"⊗|\\otimes\b",
    "other": r"\\[A-Za-z]{1,30}|.",
}
_SCALARS = {"one": "1", "root": "w", "conjugate": "W", "declared": "w"}
# Two tokens keep their spelling for later checks: W may be meant as w, and z2 may be z² copied from a PDF.
_OWN_SPELLINGS = {("conjugate", "W"): "W?", ("root", "z2"): "z2"}
_REST_OF_TITLE = re.compile(r'[ \t\f,"]*+$', re.MULTILINE)
_LINE_END = re.compile(r"[ \t\f]*\n")
_LONG_LIST = re.compile(rf"(?<![^;\n\[\\|])(?:[^,;\n\[\\|]*+,){{{2 * max(MAX_COLUMNS, MAX_ROWS)}}}")
_LONG_RUN = re.compile(rf"(?<!\w)\w{{{2 * MAX_COLUMNS + 1}}}")


def empty_cell(start: int) -> Token:
    """The token for a table's blank cell, which stands for I or 0."""
    return Token("empty", "0", start, 0)


def plain(text: str) -> str:
    """The text with look-alike characters and mathematical italics replaced by plain ones, one for one."""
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
    """The regular expression that matches one token, with a named group for each kind of token."""
    rules = list(_RULES.items())
    for kind, names in ("declared", dialect.scalars), ("named", dialect.variables):
        if names:
            rules.insert(list(_RULES).index("logical"), (kind, rf"\b(?:{'|'.join(sorted(names))})\b"))
    return re.compile("|".join(f"(?P<{kind}>{rule})" for kind, rule in rules), re.MULTILINE)


def tokenize(piece: str, dialect: Dialect) -> Iterator[Token]:
    """Yield the tokens of a text, which must already have passed through `plain`."""
    _check_text(piece)
    # In MATLAB, dots at the end of a line join it to the next. Beside frames they mean "and so on".
    joins_lines = "[" in piece and not re.search(r"\||\\", piece)
    gap, skip_to, last = 0, 0, "newline"
    for match in _pattern(dialect).finditer(piece):
        kind, spelling, offset = match.lastgroup or "", match[0], match.start()
        if kind == "nothing" or offset < skip_to:
            continue
        starts_line = last in ("newline", "blank")
        if (
            kind == "dots"
            and joins_lines
            and not starts_line
            and (rest := _LINE_END.match(piece, match.end()))
        ):
            gap, skip_to = gap + 1, rest.end()
        elif kind == "space":
            gap += len(spelling.replace("\t", "  ")) if spelling[0] != "\\" else 1
        elif kind == "other":
            raise _unknown(spelling, offset)
        elif kind == "logical":
            raise TextError(offset, "this row is a logical operator, not a generator; remove the whole row")
        else:
            if kind == "word" and starts_line and _REST_OF_TITLE.match(piece, match.end()):
                kind = "heading"
            elif kind == "decimal":
                kind, spelling = "number", spelling[0]
            if kind in _SCALARS:
                kind, spelling = "scalar", _OWN_SPELLINGS.get((kind, spelling), _SCALARS[kind])
            yield Token("variable" if kind == "named" else kind, spelling, offset, gap)
            gap, last = 0, kind


def _check_text(piece: str) -> None:
    """Raise TextError for text that is too large, is transposed, or has been mangled by a shell."""
    # The bound on the length of a word also keeps every number short enough for `int`.
    if run := _LONG_RUN.search(piece) or (None if "atrix(" in piece else _LONG_LIST.search(piece)):
        raise TextError(run.start(), f"a row is wider than the limit of {MAX_COLUMNS} qubits")
    # Without this limit, each paragraph of a megabyte of text would be tried as a code of its own.
    if len(re.findall(r"[^\s;][ \t\f]*+[;\n]", piece)) > 8 * MAX_ROWS:
        raise TextError(0, TOO_MANY_ROWS)
    if mark := re.search(r"\] *+\.?'" if piece.count("'") != 1 else "'(?!s\\b)", piece):
        raise TextError(mark.end() - 1, "' may transpose the matrix; write it out, a row at a time")
    if "&" in piece and "\\\\" not in piece and (mark := re.search(r"\\\s", piece)):
        raise TextError(mark.start(), "a shell may have halved a row's \\\\ here; use single quotes")


def _unknown(symbol: str, offset: int) -> TextError:
    """The error for a symbol that no notation uses."""
    if symbol == "¯":
        return ambiguity(offset, "ω̄ω: write Ww", "ωω̄: write wW")
    if symbol == "^":
        return TextError(offset, "a power must be a whole number, as in D^2 or D^{-1}")
    return TextError(offset, f"unknown symbol {symbol!r}; {EXPECTED}")


def exponent(token: Token) -> int:
    """The exponent that a `power` token spells. It is cut to 12 digits, which is still past every limit."""
    text = unicodedata.normalize("NFKC", token.text)
    digits = re.sub(r"\D", "", text).lstrip("0")[:12]
    return int(digits or 0) * (-1 if "-" in text or "−" in text else 1)
