"""The evaluation of one matrix entry by recursive descent. The text is never run as Python."""

from ..reading import TextError, ambiguity
from ..syntax.brackets import Group, Item, Items
from ..syntax.tokens import EXPECTED, Token, exponent
from .gf4_rational import GF4Rational

VARIABLES = frozenset("DdxXzt")
OPERANDS = ("number", "scalar", "letter", "variable", "group", "fraction")

_CONSTANTS = [GF4Rational.from_symbols([symbol]) for symbol in range(4)]
_D = GF4Rational.from_symbols([0, 1])
_SYMBOLS = {"0": 0, "1": 1, "2": 2, "3": 3, "w": 2, "z2": 2, "a": 2, "W": 3, "W?": 3}


def is_variable(item: Item) -> bool:
    """Whether an item names the delay D, under any of its names."""
    return item.kind == "variable" or (item.kind == "letter" and item.text in VARIABLES)


def symbol_of(item: Item) -> int | None:
    """The element of GF(4) that a token names, as 0, 1, 2 or 3 for 0, 1, w or W, or None for other tokens."""
    return _SYMBOLS.get(item.text) if item.kind in ("number", "scalar", "letter", "empty") else None


def evaluate(items: Items, start: int) -> GF4Rational:
    """The rational function over GF(4) that an entry's items spell. Errors point to the offset `start`."""
    if len(items) == 1 and (symbol := symbol_of(items[0])) is not None:
        return _CONSTANTS[symbol]
    try:
        return _Parser(items, start).sum()
    except ZeroDivisionError:
        raise TextError(start, "this entry divides by zero; check its denominator") from None
    except OverflowError as error:
        raise TextError(start, f"in this entry, {error}") from None


class _Parser:
    """A recursive-descent parser that evaluates one entry as a sum of products of powers.

    Each of `sum`, `product`, `power` and `atom` reads one such.
    """

    def __init__(self, items: Items, start: int) -> None:
        self.items = [item for item in items if item.kind not in ("newline", "blank")]
        self.index = 0
        self.start = start

    def peek(self) -> str:
        return self.items[self.index].kind if self.index < len(self.items) else "end"

    def take(self) -> Item:
        if self.peek() == "end":
            where = self.items[-1].start if self.items else self.start
            raise TextError(where, "an entry is empty or ends too soon; write 0 for a zero entry")
        self.index += 1
        return self.items[self.index - 1]

    def sum(self) -> GF4Rational:
        # In characteristic 2 a minus changes nothing. A leading plus is refused: it suggests a broken line.
        if self.peek() == "plus" and self.items[0].text == "-":
            self.take()
        total = self.product()
        while self.peek() != "end":
            if (item := self.take()).kind != "plus":
                raise _unexpected(item)
            total += self.product()
        return total

    def product(self) -> GF4Rational:
        left = self.index
        value, divided = self.power(), False
        while (kind := self.peek()) in ("times", "over", *OPERANDS):
            if kind in OPERANDS:
                _check_side_by_side(self.items[left], self.items[self.index], divided)
            else:
                self.take()
            left, divided = self.index, kind == "over"
            factor = self.power()
            if divided and self.items[left].text == "1" and self.peek() == "plus":
                raise ambiguity(self.items[left].start, "a/(1+…): add the brackets", "a+…: drop the /1")
            value *= factor**-1 if divided else factor
        return value

    def power(self) -> GF4Rational:
        base = self.take()
        value = self.atom(base)
        if self.peek() == "power" and isinstance(raised := self.take(), Token):
            return value ** exponent(raised)
        return value

    def atom(self, item: Item) -> GF4Rational:
        if item.kind == "fraction":
            return self.atom(self.braced(item)) * self.atom(self.braced(item)) ** -1
        if isinstance(item, Group) and item.kind == "group":
            return _Parser(item.items, item.start).sum()
        if is_variable(item):
            return _D
        if (symbol := symbol_of(item)) is None:
            raise _unexpected(item)
        return _CONSTANTS[symbol]

    def braced(self, fraction: Item) -> Item:
        if self.peek() != "group":
            raise TextError(fraction.start, "\\frac needs two arguments in braces, as \\frac{1}{1+D}")
        return self.take()


def _check_side_by_side(left: Item, right: Item, divided: bool) -> None:
    """Refuse two factors with no * between them, if a comma, caret or bar may have been lost there."""
    for item in left, right:
        if item.kind == "letter" and not is_variable(item) and symbol_of(item) is None:
            raise _unexpected(item)
    if divided:
        raise ambiguity(right.start, "a/(b*c): add the brackets", "(a/b)*c: add the *")
    bracketed = ("group", "fraction")
    if right.kind == "number" or (left.kind == "number" and (right.gap or left.text in ("0", "1"))):
        plain = False
    elif left.kind in bracketed or right.kind in bracketed:
        plain = not right.gap or symbol_of(right) is None
    else:
        plain = is_variable(left) != is_variable(right) and (is_variable(right) or not right.gap)
    if not plain:
        raise TextError(
            right.start,
            "two values stand side by side; put , between entries, * between factors or ^ before a power",
        )


def _unexpected(item: Item) -> TextError:
    """The error for an item that cannot stand at its place in an entry."""
    if item.kind == "letter":
        return TextError(item.start, f"unknown symbol {item.text!r}; {EXPECTED}")
    if item.kind == "number":
        return TextError(item.start, f"{item.text[:20]} is not in GF(4); write coefficients as 0, 1, w or W")
    if item.kind == "dots":
        return TextError(item.start, "dots leave terms or entries open; write them all out")
    return TextError(item.start, f"{item.text.rstrip('?')!r} cannot stand here; {EXPECTED}")
