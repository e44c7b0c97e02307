"""The nesting of tokens by their brackets, and helpers for lists of tokens and groups."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from operator import attrgetter, countOf
from typing import NamedTuple

from ..limits import MAX_NESTING
from ..reading import TextError
from .tokens import Token


class Group(NamedTuple):
    """A pair of brackets with the items between them.

    `text` is the opening bracket, with any call such as `Matrix(P, 2, 3,`.

    The kind is `array` for a LaTeX array, `list` for other brackets around rows, and `group` for brackets
    that may belong to an expression.
    """

    kind: str
    text: str
    start: int
    gap: int
    items: tuple[Item, ...]


Item = Token | Group
Items = Sequence[Item]

SEPARATORS = ("comma", "bar")

_KIND = attrgetter("kind")
_CLOSERS = {"[": "]", "{": "}", "<": ">", "\\{": "\\}", "\\langle": "\\rangle"}
_STRUCTURE = {"comma", "bar", "row", "dots", "list", "array"}


def nest(tokens: Iterable[Token]) -> list[Item]:
    """The tokens with each pair of brackets and its content made into a `Group`."""
    openers: list[Token] = []
    levels: list[list[Item]] = [[]]
    for token in tokens:
        if token.kind == "open":
            if len(openers) == MAX_NESTING:
                raise TextError(token.start, f"brackets nest deeper than the limit of {MAX_NESTING}")
            openers.append(token)
            levels.append([])
        elif token.kind == "close":
            if not openers or token.text != _closer(openers[-1]):
                wanted = f"; {_closer(openers[-1])} is due first" if openers else "; remove it"
                raise TextError(token.start, f"{token.text} closes nothing{wanted}")
            opener, items = openers.pop(), tuple(levels.pop())
            levels[-1].append(Group(_kind(opener, items), opener.text, opener.start, opener.gap, items))
        else:
            levels[-1].append(token)
    if openers:
        raise TextError(openers[-1].start, f"this bracket is never closed; add {_closer(openers[-1])}")
    return levels[0]


def _closer(opener: Token) -> str:
    if environment := re.match(r"\\begin(\{\w+\})", opener.text):
        return f"\\end{environment[1]}"
    return _CLOSERS.get(opener.text, ")")


def _kind(opener: Token, items: Items) -> str:
    """The kind of the `Group` with this opening bracket and this content."""
    if opener.text.startswith("\\begin"):
        return "array"
    if opener.text.endswith(("Poly(", "{")) or opener.text == "(":
        return "list" if any(item.kind in _STRUCTURE for item in items) else "group"
    return "list"


def leaves(items: Items) -> Items:
    """All the items at any depth, in the order of the text. A group is followed by its content."""
    if Group not in map(type, items):
        return items
    flat: list[Item] = []
    for item in items:
        flat.append(item)
        if isinstance(item, Group):
            flat += leaves(item.items)
    return flat


def split_at(items: Items, *kinds: str) -> list[list[Item]]:
    """The runs of items between those of the given kinds, empty runs included."""
    cuts = [index for index, item in enumerate(items) if item.kind in kinds]
    return [list(items[before + 1 : cut]) for before, cut in pairwise([-1, *cuts, len(items)])]


def cells_of(row: Items) -> list[list[Item]]:
    """A row's cells: the runs of items between its commas and bars."""
    return split_at(row, *SEPARATORS)


def count(items: Items, kind: str) -> int:
    """The number of items of this kind, without those inside groups."""
    return countOf(map(_KIND, items), kind)


def strip(items: Items, *kinds: str) -> list[Item]:
    """The items without those of the given kinds at either end."""
    start, end = 0, len(items)
    while start < end and items[start].kind in kinds:
        start += 1
    while start < end and items[end - 1].kind in kinds:
        end -= 1
    return list(items[start:end])
