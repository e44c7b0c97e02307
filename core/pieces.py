"""Pieces of a shard: the stretches of it that are done, and how those of several workers or copies add up.

A shard's candidates lie in a fixed order along the interval from 0 to 1. The clock decides where a worker
stops, so two copies of a run may have pieces that overlap. That does no harm to codes, since a code that is
found twice is stored once. But counts cannot be taken apart. So a piece with counts is always *dyadic*: its
width is a power of 1/2, and it starts at a multiple of its width. Two such pieces are nested or disjoint.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from .census_counts import CensusCounts


class Piece(NamedTuple):
    """The stretch of a shard from `start` to `stop`, by default all of it, with any census `counts` of it."""

    start: Fraction = Fraction(0)
    stop: Fraction = Fraction(1)
    counts: CensusCounts | None = None

    @property
    def width(self) -> Fraction:
        """The piece's share of its shard."""
        return self.stop - self.start

    @property
    def is_dyadic(self) -> bool:
        """Whether the piece comes from the whole shard by halving again and again."""
        width = self.width
        return width.numerator == width.denominator.bit_count() == 1 and not self.start % width


def joined(pieces: Iterable[Piece]) -> list[Piece]:
    """The fewest disjoint pieces that cover the same as these, in order. Nothing is counted twice.

    >>> thirds = [Piece(Fraction(0), Fraction(2, 3)), Piece(Fraction(1, 3), Fraction(1))]
    >>> joined(thirds) == [Piece()]
    True
    """
    found: list[Piece] = []
    for piece in sorted(pieces, key=lambda piece: (piece.start, -piece.stop)):
        if piece.width <= 0 or (found and piece.stop <= found[-1].stop):
            continue
        while found and piece.start <= found[-1].stop:
            both = Piece(found[-1].start, piece.stop)
            if piece.counts and (earlier := found[-1].counts):
                if not both.is_dyadic:
                    break
                both = both._replace(counts=earlier + piece.counts)
            found.pop()
            piece = both
        found.append(piece)
    return found


def gaps(whole: Piece, done: Iterable[Piece]) -> list[Piece]:
    """The stretches of `whole` that none of the pieces in `done` covers, in order."""
    found, start = [], whole.start
    for piece in [*sorted(done, key=lambda piece: piece.start), Piece(whole.stop, whole.stop)]:
        if start < (stop := min(piece.start, whole.stop)):
            found.append(Piece(start, stop))
        start = max(start, piece.stop)
    return found
