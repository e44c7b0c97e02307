"""Refusing a long text that is no code as soon as that shows, since reading all of it would take seconds."""

import re
from collections.abc import Iterable, Iterator

from .expression import OPERANDS, VARIABLES
from .framed import PAULI_LETTERS
from .limits import MAX_COLUMNS, MAX_DEGREE, MAX_ENTRY_SYMBOLS, MAX_ROWS
from .reading import TextError
from .tokens import EXPECTED, TOO_MANY_ROWS, TOO_WIDE, Token, unknown

# Below this a text is read in full, which gives the more exact message.
_LONG = 2**14
# A table's labels and headers look odd too, but there are not this many.
_MAX_ODDITIES = 2 * (MAX_ROWS + MAX_COLUMNS)

_STRAY = re.compile(r"[^\w\s\"#$%&'()*+,\-./;<=>\[\]^`{|}~¦¯⊗…⋮⁻⁺\u0304]")
_LETTERS = {*PAULI_LETTERS, *VARIABLES, "a"}
_ONLY_PAULI = {*PAULI_LETTERS} - VARIABLES
_OPERATORS = ("plus", "times", "over", "tensor")
_LINE_ENDS = ("newline", "blank", "row")


def screened(tokens: Iterable[Token], text: str) -> Iterable[Token]:
    """The tokens of the text, cut short by an error once they cannot be a code's."""
    if len(text) < _LONG:
        return tokens
    # Headings and LaTeX commands may hold any character.
    if ":" not in text and "\\" not in text and (stray := _STRAY.search(text)):
        raise unknown(stray[0], stray.start())
    return _within_limits(_without_many_oddities(tokens))


def _without_many_oddities(tokens: Iterable[Token]) -> Iterator[Token]:
    oddities: list[Token] = []
    before = Token("newline", "\n", 0, 0)
    for token in tokens:
        if _is_odd(before, token):
            oddities.append(token)
            if len(oddities) > _MAX_ODDITIES:
                first = oddities[0]
                raise TextError(first.start, f"{first.text[:20]!r} cannot stand here; {EXPECTED}")
        yield token
        before = token


def _is_odd(before: Token, token: Token) -> bool:
    """Whether no notation has these two side by side."""
    if token.kind == "letter" and token.text not in _LETTERS:
        return True
    if token.kind in ("times", "over", "power", "tensor"):
        return before.kind not in (*OPERANDS, "power", "close", *_LINE_ENDS) or before.kind == token.kind
    if before.kind in _OPERATORS:
        return token.kind in ("plus", "close", "row") or (
            before.kind != "plus" and token.kind in ("comma", "bar")
        )
    if token.kind in ("word", "name", "label", "heading", "dots", "close"):
        return before.kind in (token.kind, "open") and (token.kind, before.kind) not in _NESTED
    if token.kind == "number" and before.kind in ("number", "comma") and not set(token.text).isdisjoint("89"):
        return True
    if before.kind in OPERANDS and token.kind in OPERANDS and not token.gap:
        texts = {before.text, token.text}
        return bool(texts & _ONLY_PAULI) and not texts <= PAULI_LETTERS.keys()
    return False


_NESTED = {("close", "close"), ("dots", "open"), ("name", "open"), ("word", "open"), ("label", "open")}


def _within_limits(tokens: Iterable[Token]) -> Iterator[Token]:
    """Count the bars, entries and lists of each line, and the symbols of each entry."""
    symbols = entries = bars = lists = 0
    has_value, before = False, "newline"
    for token in tokens:
        kind = token.kind
        ends_line = kind in _LINE_ENDS and before not in _OPERATORS
        spaced = token.gap and kind in OPERANDS and before in (*OPERANDS, "power", "close")
        if has_value and (ends_line or spaced or kind in ("comma", "bar")):
            symbols, has_value, entries = 0, False, entries + bool(spaced)
        if ends_line:
            entries = bars = lists = 0
        elif kind in ("bar", "comma"):
            entries, bars = 0, bars + (kind == "bar")
        elif kind == "open":
            lists += token.text == "["
        symbols, has_value, before = symbols + 1, has_value or kind in OPERANDS, kind
        if symbols > MAX_ENTRY_SYMBOLS:
            raise TextError(
                token.start, f"an entry passes the limit of {MAX_ENTRY_SYMBOLS} symbols; {EXPECTED}"
            )
        if entries > 4 * MAX_COLUMNS:
            raise TextError(token.start, TOO_WIDE)
        if lists > 4 * MAX_ROWS:
            raise TextError(token.start, TOO_MANY_ROWS)
        if bars > 16 * MAX_DEGREE:
            raise TextError(
                token.start, f"the degree passes the limit of {MAX_DEGREE}; put each row on its own line"
            )
        yield token
