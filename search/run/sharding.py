"""How a family is cut into shards. The cut depends on the family alone, never on a measurement.

Stored runs name their shards by number, and pieces of shards by their place in a `Stretch`. So a change to
either needs a new `layout` for every space. The costs may be far wrong, since the clock cuts long shards.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from math import ceil, gcd

from ...core.errors import InputError
from ...core.pieces import Piece
from ..exploration import limits as exploration
from ..family import Family, draws_of, space_of, wanted_of
from ..walk.parts import IndexRange, Part
from .advice import advice

# The cost that a shard should have, in the nanoseconds of the parts' rough costs.
SHARD_COST = 4 * 10**9
MAX_SHARDS = 10**7
# Past MANY_SHARDS, shards grow to LONG_SHARD times that cost, so that one driver can feed a cluster.
MANY_SHARDS, LONG_SHARD = 1024, 4
# Work is uneven along a family, so with up to FEW_SHARDS each shard takes RANGES ranges, evenly spread. Among
# more shards the unevenness averages out, and fewer ranges save the cost of reaching each.
RANGES, FEW_SHARDS = 8, 256


class Stretch:
    """Index ranges laid end to end from 0 to 1, as those of a shard are. A `Piece` names a part of them.

    Half of the length is shared out by the ranges' costs, and half equally, since the costs are rough.
    """

    def __init__(self, ranges: Iterable[IndexRange]) -> None:
        self._ranges = list(ranges)
        costs = [each.part.cost * (each.stop - each.start) for each in self._ranges]
        self.cost = sum(costs, Fraction(0))
        widths = ((cost / self.cost + Fraction(1, len(costs))) / 2 for cost in costs)
        self._spans = [Piece(*ends) for ends in pairwise(accumulate(widths, initial=Fraction(0)))]

    def within(self, piece: Piece) -> dict[Piece, IndexRange]:
        """The ranges that a piece meets, each with its window set to the piece, by their whole spans."""
        found = {}
        for span, index_range in zip(self._spans, self._ranges, strict=True):
            start, stop = max(piece.start, span.start), min(piece.stop, span.stop)
            if start < stop:
                window = (start - span.start) / span.width, (stop - span.start) / span.width
                found[span] = replace(index_range, window=window)
        return found


def candidate_count(family: Family) -> int:
    """The number of matrices or draws that the family's search would go through if it pruned none."""
    draws = draws_of(family)
    return len(draws.numbers) if draws else space_of(family).candidate_count()


def check_limits(family: Family) -> None:
    """Raise InputError if the family is too large for its kind of search. The message names the limits."""
    space, draws = space_of(family), draws_of(family)
    if limit := exploration.past_limits(space) if family.explore else space.past_limits(draws):
        how = "explore" if family.explore else "sample" if draws else "search in full"
        raise InputError(f"{family.label} is too large to {how}: {limit}. {advice(family).remedy}")


def shard_layout(family: Family) -> int:
    """The version number of the family's cut into shards. A run resumes only under the same number."""
    return space_of(family).layout + (1000 * exploration.VERSION if family.explore else 0)


def shard_count(family: Family) -> int:
    """The number of shards that the family is cut into. Raises InputError if the family is too large."""
    check_limits(family)
    if family.explore:
        return family.explore
    count = ceil(Fraction(family_cost(family), SHARD_COST))
    return min(MAX_SHARDS, count, max(MANY_SHARDS, count // LONG_SHARD))


def family_cost(family: Family) -> int:
    """The rough cost of the family's whole search in nanoseconds, from a formula and not a measurement."""
    return sum(part.cost for part in parts(family))


def shard_ranges(family: Family, index: int) -> Iterator[IndexRange]:
    """The index ranges that make up the family's shard of this number."""
    count = shard_count(family)
    if not 0 <= index < count:
        raise InputError(f"shard {index} does not exist; {family.label} has shards 0 to {count - 1}")
    # A stride near the golden section spreads the early shards over the family, so good codes come early.
    stride = next(step for step in range(count * 618 // 1000, 2 * count) if gcd(step, count) == 1)
    each = 1 if count == 1 else RANGES if count <= FEW_SHARDS else 2
    for turn in range(each):
        place = turn * count + index * stride % count
        yield from index_ranges(family, Fraction(place, each * count), Fraction(place + 1, each * count))


def index_ranges(family: Family, start: Fraction, stop: Fraction) -> Iterator[IndexRange]:
    """The index ranges between two points of a family, each given as a fraction of the family's cost."""
    ends = [0, *accumulate(part.cost for part in parts(family))]
    for part, (low, high) in zip(parts(family), pairwise(ends), strict=True):
        first, last = max(start * ends[-1], Fraction(low)), min(stop * ends[-1], Fraction(high))
        if first < last:
            yield IndexRange(part, (first - low) / part.cost, (last - low) / part.cost)


@lru_cache(maxsize=256)
def parts(family: Family) -> tuple[Part, ...]:
    """The parts of the family's space, in the order in which shards are cut from them."""
    return tuple(space_of(family).parts(wanted_of(family), draws_of(family)))
