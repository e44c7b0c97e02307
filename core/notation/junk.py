"""Refusing a long text that is no code as soon as that shows, since reading all of it would take seconds."""

import re
from collections.abc import Callable, Iterable, Iterator

from ..errors import InputError
from .limits import MAX_COLUMNS, MAX_DEGREE, MAX_ENTRY_SYMBOLS, MAX_ROWS
from .reading import TextError
from .syntax.tokens import EXPECTED, TOO_MANY_ROWS, TOO_WIDE, Token, unknown
from .values.expression import OPERANDS, VARIABLES
from .values.frame_notations import PAULI_LETTERS

# Below this a text is read in full, which gives the more exact message.
_LONG = 2**14
# A table's labels and headers look odd too, but there are not this many.
_MAX_ODDITIES = 2 * (MAX_ROWS + MAX_COLUMNS)

_FIRST_LINES = re.compile(r"(?:\s*+.++\n){16}")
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


def check_first_lines(text: str, read: Callable[[str], object]) -> None:
    """Refuse a long text for a fault that `read` finds early in its first lines, where each is a row."""
    head = _FIRST_LINES.match(text) if len(text) > 4 * _LONG else None
    if not head or head.end() > len(text) // 4 or "\\\\" in text:
        return
    lines = head[0].splitlines()
    # Brackets may run on past the cut, and the one bar of [I | P] is known only with the last row.
    if any(head[0].count(left) != head[0].count(right) for left, right in ("[]", "()", "{}", "<>")):
        return
    if sum(line.count("|") == 1 for line in lines) > len(lines) // 2:
        return
    try:
        read(head[0])
    except InputError as error:
        if type(error) is TextError and error.offset < head.end() // 2:
            raise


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
    if token.kind in ("word", "name", "label", "heading", "dots"):
        return before.kind == token.kind
    if token.kind == "number" and before.kind in ("number", "comma") and not set(token.text).isdisjoint("89"):
        return True
    if before.kind in OPERANDS and token.kind in OPERANDS and not token.gap:
        texts = {before.text, token.text}
        return bool(texts & _ONLY_PAULI) and not texts <= PAULI_LETTERS.keys()
    return False


def _within_limits(tokens: Iterable[Token]) -> Iterator[Token]:
    """Bound an entry's symbols, and a line's entries, frames and rows, each with room to spare."""
    symbols = entries = bars = barred = lists = 0
    has_value, before = False, "newline"
    for token in tokens:
        kind = token.kind
        ends_line = kind == "label" or (kind in _LINE_ENDS and before not in _OPERATORS)
        spaced = token.gap and kind in OPERANDS and before in (*OPERANDS, "power", "close")
        if has_value and (ends_line or spaced or kind in ("comma", "bar")):
            symbols, has_value, entries = 0, False, entries + bool(spaced)
        if ends_line or token.text == "[":
            entries, bars, barred, lists = 0, 0, 0, 0 if ends_line else lists + 1
        elif kind == "bar":
            entries, bars = 0, bars + 1
        elif kind == "comma":
            entries, bars, barred = 0, 0, barred + bool(bars)
        symbols, has_value, before = symbols + 1, has_value or kind in OPERANDS, kind
        if symbols > MAX_ENTRY_SYMBOLS:
            raise TextError(
                token.start, f"an entry passes the limit of {MAX_ENTRY_SYMBOLS} symbols; {EXPECTED}"
            )
        if entries > 4 * MAX_COLUMNS:
            raise TextError(token.start, TOO_WIDE)
        if max(lists, barred) > 4 * MAX_ROWS:
            raise TextError(token.start, TOO_MANY_ROWS)
        if bars > 2 * MAX_DEGREE:
            raise TextError(token.start, f"the degree passes the limit of {MAX_DEGREE}")
        yield token
