"""Sorted tuples, with repeats: counting them, listing them, and finding one by its place."""

from collections.abc import Iterator, Sequence
from math import comb


def multiset_count(choices: int, size: int) -> int:
    """The number of ascending tuples, with repeats, of `size` numbers out of so many `choices`."""
    return comb(choices + size - 1, size) if size else 1


def multiset_at(place: int, choices: int, size: int, least: int = 0) -> tuple[int, ...]:
    """The ascending tuple at a `place` in dictionary order, of `size` numbers in range(least, choices).

    >>> [multiset_at(place, 3, 2) for place in range(6)]
    [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)]
    """
    if size == 0:
        return ()
    remaining = multiset_count(choices - least, size) - place
    # The first number is the greatest that still has `remaining` tuples from it on.
    low, high = 1, choices - least
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if multiset_count(middle, size) < remaining else (low, middle)
    first = choices - low
    return first, *multiset_at(multiset_count(low, size) - remaining, choices, size - 1, first)


def multiset_place(numbers: Sequence[int], choices: int, least: int = 0) -> int:
    """The place of an ascending tuple in the order of `multiset_at`.

    >>> multiset_place((1, 2), 3)
    4
    """
    steps = zip(range(len(numbers), 0, -1), (least, *numbers), numbers, strict=False)
    return sum(multiset_count(choices - a, size) - multiset_count(choices - b, size) for size, a, b in steps)


def partitions(total: int, rows: int, highest: int) -> Iterator[tuple[int, ...]]:
    """The descending tuples of `rows` numbers up to `highest` whose sum is `total`, the most even first."""
    if rows == 0:
        yield ()
        return
    for first in range(-(-total // rows), min(total, highest) + 1):
        for rest in partitions(total - first, rows - 1, first):
            yield first, *rest
