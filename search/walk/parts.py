"""The pieces that a space is cut into, and rough costs by which to size them."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from math import ceil
from typing import Any, NamedTuple

from ..selection.wanted import Wanted

# The nanoseconds that a code's full analysis, its distances, and the study of one Ω take. They size the
# shards, so a change to one needs a new `layout` for each space that uses it.
ANALYSIS_COST = 2 * 10**6
DISTANCE_COST = 3 * 10**5
OMEGA_COST = 10**6
# A process that counts a census studies each Ω once, unless it meets more than this many.
REMEMBERED_OMEGAS = 1 << 20


class Draws(NamedTuple):
    """A range of numbered random draws. The code of each draw depends on the seed and its number alone."""

    numbers: range
    seed: int

    def split(self, weights: Sequence[Fraction]) -> list["Draws"]:
        """The draws of a whole sample, cut into consecutive shares in proportion to the weights."""
        scale = len(self.numbers) / sum(weights, Fraction(0))
        ends = (ceil(scale * end) for end in accumulate(weights, initial=Fraction(0)))
        return [Draws(range(start, stop), self.seed) for start, stop in pairwise(ends)]


@dataclass(frozen=True)
class Part:
    """A piece of a space: candidates in a fixed order, or else `draws`, with a rough `cost` in nanoseconds.

    `name` tells the space which candidates they are, in terms of its own choosing.
    """

    name: Any
    draws: Draws | None
    cost: int


@dataclass(frozen=True)
class IndexRange:
    """A stretch of a part's candidates, from the fraction `start` of the part to the fraction `stop`.

    Of that stretch, only the `window` is to be searched. Its ends are shares of the stretch.
    """

    part: Part
    start: Fraction
    stop: Fraction
    window: tuple[Fraction, Fraction] = Fraction(0), Fraction(1)

    def of(self, count: int = 0) -> range:
        """The window's places in a part of `count` candidates or, in a sample, the numbers of its draws."""
        return range(*(int(self.place_at(share, count)) for share in self.window))

    def place_at(self, share: Fraction, count: int) -> Fraction:
        """The place at a share of the stretch. Candidate p reaches from the place p to the place p + 1."""
        first, last = self._ends(count)
        return first + share * (last - first)

    def share_at(self, place: Fraction | int, count: int) -> Fraction:
        """The share of the stretch that lies before a place. The stretch must not be empty."""
        first, last = self._ends(count)
        return Fraction(place - first, last - first)

    def _ends(self, count: int) -> tuple[int, int]:
        """The place of the stretch's first candidate, and the place after its last."""
        places = self.part.draws.numbers if self.part.draws else range(count)
        size = places.stop - places.start
        return places.start + int(self.start * size), places.start + int(self.stop * size)


class Reach(NamedTuple):
    """How far the search of an index range came, in shares of the range.

    The search is complete up to `done`. From there up to `looked`, it lacks only the ties that it put off.
    """

    done: Fraction
    looked: Fraction


def counts_code_by_code(wanted: Wanted, omega_settles_depth: bool) -> bool:
    """Whether a census of counts must test every code, because Ω does not settle some wanted condition."""
    return wanted.min_distance is not None or (wanted.finite_depth and not omega_settles_depth)


def study_cost(codes: int, omegas: int, wanted: Wanted, omega_settles_depth: bool) -> int:
    """The nanoseconds that a census of counts spends in Python on so many codes with at most so many Ω."""
    studied = min(codes, omegas) if omegas <= REMEMBERED_OMEGAS else codes
    return OMEGA_COST * studied + DISTANCE_COST * codes * counts_code_by_code(wanted, omega_settles_depth)
