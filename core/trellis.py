"""The minimal trellis of a set of binary checks, and the search for its lightest paths.

The trellis has one section for each qubit. With the checks in minimal-span form it has no dead end and no
two states with the same futures, so it is the one minimal trellis of the code. A generator matrix would give
the same graph: whichever side is the cheaper, this costs no more.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from .basis import Row

if TYPE_CHECKING:
    from .kernels.trellis import Words

_FIRST_ROOM = 1 << 14


@dataclass(frozen=True)
class Budget:
    """The limits of one search. They count work and not time, so every machine gives the same answer."""

    steps: int = 1 << 28
    memory: int = 1 << 29


@dataclass(frozen=True)
class Trellis:
    """The errors whose dot product with every shift of every check is zero.

    A row has `planes` entries for each qubit, side by side. `scalars` is 3 where the errors are closed under
    X → Z → Y, so that only those that start with X need be followed, and otherwise 1.
    """

    checks: Sequence[Row]
    planes: int
    scalars: int


@dataclass(frozen=True)
class Paths:
    """What a search found.

    No path is lighter than `weight`, which is None if there is no path at all. `example` has that weight, and
    is None if the budget ended first. `counts` goes up from that weight, as far as it could be finished.
    """

    weight: int | None
    counts: tuple[int, ...] = ()
    example: Row | None = None


def lightest_paths(trellis: Trellis, budget: Budget, terms: int = 1, logicals: Sequence[Row] = ()) -> Paths:
    """Count first-event errors of the `terms` least weights.

    With `logicals`, look only for errors that have a non-zero product with some shift of one, and count none.
    """
    import numpy as np

    from .kernels import trellis as kernels

    width, planes = len(trellis.checks[0]), trellis.planes
    band, keys, words = _band(trellis.checks, logicals)
    first_symbols = 1 if trellis.scalars == 3 else (1 << planes) - 1
    counts = np.zeros(terms, np.int64)
    # A node also takes up to four slots of four bytes in each of two hash tables.
    most = max(budget.memory // (8 * (kernels.STATE + words) + 32), 1)
    room = min(_FIRST_ROOM, most)
    while True:
        nodes = np.empty((room, kernels.STATE + words), np.int64)
        stop, finished, least, forward, backward, length = kernels.count_paths(
            np.frombuffer(band, np.uint8),
            width // planes,
            planes,
            keys,
            first_symbols,
            budget.steps,
            nodes,
            counts,
        )
        if stop != kernels.NO_ROOM or room == most:
            break
        room = min(32 * room, most)
    if not least:
        return Paths(None if stop == kernels.EXHAUSTED else max(finished, 0) + 1)
    known = (
        [] if logicals else counts.tolist()[: terms if stop == kernels.EXHAUSTED else finished - least + 1]
    )
    exact = known[: known.index(kernels.MANY)] if kernels.MANY in known else known
    symbols = _trail(nodes, forward) + [
        (length + 1 - passed, symbol) for passed, symbol in _trail(nodes, backward)
    ]
    example = [0] * width
    for passed, symbol in symbols:
        frame, qubit = divmod(passed - 1, width // planes)
        example[qubit * planes] |= (symbol & 1) << frame
        example[qubit * planes + planes - 1] |= (symbol >> 1) << frame
    return Paths(least, tuple(count * trellis.scalars for count in exact), tuple(example))


def minimal_span(rows: Sequence[Row]) -> list[int]:
    """Independent rows, combined until no two start in the same column and no two end in the same column.

    Each comes back as one integer that starts in frame 0, with entry j's D^t at bit t·width + j.
    """
    width = len(rows[0])
    words = [sum([_spread(entry, width) << j for j, entry in enumerate(row)]) for row in rows]
    for at_end in (True, False):
        pivots: dict[int, int] = {}
        for word in words:
            while True:
                start = _lowest(word)
                word >>= start - start % width
                column = (word.bit_length() - 1 if at_end else start) % width
                other = pivots.get(column)
                if other is None:
                    break
                # Adding the shorter row to the longer one never lengthens it.
                if word.bit_length() - start % width < other.bit_length() - _lowest(other):
                    pivots[column], word, other = word, other, word
                word ^= other << (word.bit_length() - other.bit_length() if at_end else 0)
            pivots[column] = word
        words = list(pivots.values())
    return words


def _band(checks: Sequence[Row], logicals: Sequence[Row]) -> tuple[bytes, int, int]:
    """The rows as the kernel reads them, with the number of key words and of all words in a state."""
    width = len(checks[0])
    ones = lasts = firsts = words = keys = 0
    for rows in (checks, logicals) if logicals else (checks,):
        frame = 64 * words
        for word in minimal_span(rows):
            last = word.bit_length() - 1
            ones |= word << frame * width
            lasts |= 1 << last + frame * width
            firsts |= (word & -word) << frame * width
            frame += last // width + 1
        words = frame // 64 + 1
        keys = keys or words
    size = (ones.bit_length() + 7) // 8
    return b"".join([part.to_bytes(size, "little") for part in (ones, lasts, firsts)]), keys, words


def _trail(nodes: Words, node: int) -> list[tuple[int, int]]:
    """The non-identity symbols on the way to a node, each with the qubits passed once it was taken."""
    from .kernels.trellis import TRAIL

    symbols = []
    while node:
        trail = nodes.item(node, TRAIL)
        symbols.append((trail >> 32, trail & 3))
        node = (trail & 0xFFFFFFFF) >> 3
    return symbols


@lru_cache(maxsize=4096)
def _spread(entry: int, width: int) -> int:
    return int(("0" * (width - 1)).join(f"{entry:b}"), 2)


def _lowest(word: int) -> int:
    return (word & -word).bit_length() - 1
