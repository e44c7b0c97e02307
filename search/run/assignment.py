"""What a worker is given of a shard, what it delivers, and what is then left to share out."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from ...core.pieces import Piece, gaps
from ...core.record import Record

# A piece is shared out in at least and at most so many parts.
FEWEST_PARTS, MOST_PARTS = 3, 8


class Delivery(NamedTuple):
    """What a worker returns: the `records` that it kept, and the pieces of the shard that are `done`.

    Whatever is not done before the place `looked` lacks only ties that the search put off.
    """

    records: tuple[Record, ...]
    done: Sequence[Piece] = (Piece(),)
    looked: Fraction = Fraction(1)

    @property
    def width(self) -> Fraction:
        """The share of the shard that is done."""
        return sum((piece.width for piece in self.done), Fraction(0))


class Assignment(NamedTuple):
    """A piece of a shard to search. It `is_for_ties` if it was already looked over for better codes."""

    shard: int
    piece: Piece = Piece()
    is_for_ties: bool = False

    def left_by(self, delivery: Delivery) -> list["Assignment"]:
        """What is left of this assignment after a delivery."""
        start, stop, _ = self.piece
        tied = [
            Assignment(self.shard, gap, True) for gap in gaps(Piece(start, delivery.looked), delivery.done)
        ]
        return tied + [self._replace(piece=Piece(delivery.looked, stop))] * (delivery.looked < stop)

    def split(self, covered: Fraction) -> list["Assignment"]:
        """This assignment in parts for several workers, if one has just `covered` so much of the shard.

        The parts halve in width towards the start, down to about that much, since the work may all lie there.
        The cuts are at binary fractions, as the pieces of a census of counts must be.
        """
        start, stop, _ = self.piece
        width = self.piece.width
        parts = min(max(int(width / covered).bit_length() + 1, FEWEST_PARTS), MOST_PARTS)
        grid = 2 ** (ceil(1 / width).bit_length() + parts)
        cuts = (Fraction(ceil((start + width / 2**j) * grid), grid) for j in range(parts - 1, 0, -1))
        return [self._replace(piece=Piece(*ends)) for ends in pairwise([start, *cuts, stop])]
