"""The tables of the columns' symmetries, by which the walk skips equivalent matrices.

The search wants the least tuple of each orbit, and that tuple passes the test of any set of symmetries. So a
group too large to tabulate is used in part: that only lets more equivalent matrices through.
"""

import heapq
import random
from collections.abc import Iterator
from itertools import islice
from math import isqrt

import numpy as np

from ...core.kernels.words import Indices
from .kernels.column_tables import FORBIDDEN, Symmetries

MAX_ELEMENTS = 2048
# A group is tabulated only if the table can hold one in this many of its elements. Otherwise a search along
# the tree of stabilizers finds more equivalences.
TABULATED_SHARE = 4
MAX_NODES, TREE_WORK = 512, 1 << 25
MAX_TABLE_ENTRIES = 1 << 23
# A stabilizer subgroup of fewer elements gets no node in the tree, which would cost more than it saves.
LEAST_USEFUL_ORDER = 8
STABILIZER_GENERATORS = 8
MIXING_STEPS = 50


def orbits(maps: list[Indices], count: int) -> tuple[Indices, Indices]:
    """Two arrays by column: the first column of its orbit, and the number of a map that leads there."""
    least, steps = np.arange(count, dtype=np.int32), np.zeros(count, np.int32)
    while True:
        before = least
        for number, image in enumerate(maps):
            lowered = np.minimum(least, least[image])
            steps[lowered < least], least = number, lowered
        if np.array_equal(least, before):
            return least, steps


def symmetries(maps: list[Indices], representative: Indices, order: int) -> Symmetries:
    """The `Symmetries` of the group that the maps generate, which has about `order` elements."""
    count = len(representative)
    limit = max(12, min(MAX_ELEMENTS, MAX_TABLE_ENTRIES // count))
    tree, first, steps, moves = _stabilizer_tree(maps, count, order if order > limit else 1)
    if order > TABULATED_SHARE * limit:
        limit = 1
    else:
        first, steps, moves = first[:0], steps[:0], moves[:0]
    images = np.array(list(islice(_elements(maps, count), 1, limit)), np.int32).reshape(-1, count)
    columns, elements = np.nonzero((images == representative).T)
    offsets = np.searchsorted(columns, np.arange(count + 1)).astype(np.int32)
    return Symmetries(images, representative, offsets, elements.astype(np.int32), tree, first, steps, moves)


def _elements(maps: list[Indices], count: int) -> Iterator[Indices]:
    """Every element of the group that the maps generate, as a map of the columns, the identity first."""
    elements = [np.arange(count, dtype=np.int32)]
    seen = {elements[0].tobytes()}
    yield elements[0]
    for element in elements:
        for image in maps:
            following = image[element]
            if (name := following.tobytes()) not in seen:
                seen.add(name)
                elements.append(following)
                yield following


def _stabilizer_tree(
    maps: list[Indices], count: int, order: int
) -> tuple[Indices, Indices, Indices, Indices]:
    """The arrays `tree`, `first`, `steps` and `moves` of `Symmetries`, for the group that the maps generate.

    The tree has a node for each prefix of columns that many symmetries fix. The largest stabilizers get
    theirs first.
    """
    rng, numbers = random.Random(0), np.arange(count, dtype=np.int32)
    rows, firsts, steps = [np.zeros(count, np.int32)], [numbers], [np.zeros(count, np.int32)]
    moves: list[Indices] = []
    waiting = [(-order, 0, 0, maps)]  # The stabilizer's order, its parent node, the column and generators.
    # Finding a node's generators takes some √count random elements.
    most = max(1, min(MAX_NODES, TREE_WORK // (count * isqrt(count))))
    while waiting and len(rows) <= most:
        negated, parent, last, generators = heapq.heappop(waiting)
        if parent:
            rows[parent][last] = len(rows)
            generators = _fixing(last, generators, rng)
        least, step = orbits(generators, count)
        sizes = np.bincount(least, minlength=count)
        rows.append(np.where(least != numbers, FORBIDDEN, len(rows) * (sizes == 1)).astype(np.int32))
        firsts.append(least)
        steps.append(step + len(moves))
        moves += generators
        for column in np.flatnonzero((sizes > 1) & (numbers >= last)).tolist():
            if (smaller := -negated // int(sizes[column])) >= LEAST_USEFUL_ORDER:
                heapq.heappush(waiting, (-smaller, len(rows) - 1, column, generators))
    return np.array(rows), np.array(firsts), np.array(steps), np.array(moves, np.int32).reshape(-1, count)


def _fixing(column: int, maps: list[Indices], rng: random.Random) -> list[Indices]:
    """Random elements of the subgroup that fixes the column: h⁻¹g, for random g and h that agree on it."""
    found: list[Indices] = []
    seen: dict[int, Indices] = {}
    for element in islice(_random_elements(maps, rng), MIXING_STEPS, None):
        other = seen.setdefault(int(element[column]), element)
        if other is not element:
            found.append(np.argsort(other).astype(np.int32)[element])
            if len(found) == STABILIZER_GENERATORS:
                break
    return found


def _random_elements(maps: list[Indices], rng: random.Random) -> Iterator[Indices]:
    """Endless random elements of the group that the maps generate, by the product replacement algorithm."""
    state, element = maps * 2, maps[0]
    while True:
        first, second = (int(rng.random() * len(state)) for _ in range(2))
        if first != second:
            state[first] = state[first][state[second]]
        element = state[first][element]
        yield element
