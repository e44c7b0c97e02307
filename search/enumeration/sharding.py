"""How a family is cut into shards. The cut depends on the family alone, never on a measurement."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, combinations, pairwise, permutations
from math import ceil, gcd, perm, prod

from ...core.errors import InputError
from ..family import Family, lesser_rows
from . import pauli_codes
from .multisets import multiset_count

# Raise this with any change to which shard holds the first matrix of an orbit, or to that code's name: the
# costs below, the order of the columns, the tree of stabilizers, the random draws or the canonical form.
SHARD_LAYOUT = 1

# Rough costs in nanoseconds. They only size the shards.
SHARD_COST = 4 * 10**9
ANALYSIS_COST = 2 * 10**6
DISTANCE_COST = 3 * 10**5
DRAW_COST = 10**3
OMEGA_COST = 10**6
PAULI_MATRIX_COST = 200
SYSTEMATIC_FORM_COST = 35
# A process that counts a census studies each Ω once, unless it meets more than this many.
REMEMBERED_OMEGAS = 1 << 20

MAX_SHARDS = 10**7
# A family that could keep a cluster busy gets shards this many times as long, so one driver can feed it.
MANY_SHARDS, LONG_SHARD = 1024, 4
# Work is uneven along a family, so each of a few shards takes this many ranges, evenly spread. Among
# many shards the unevenness averages out, and fewer ranges save the cost of reaching each.
RANGES, FEW_SHARDS = 8, 256
# An exhaustive search tabulates all 4^(degree + rows) columns.
MAX_TABLE_SYMBOLS = 11


@dataclass(frozen=True)
class Part:
    """The matrices of a family that share their row degrees and, unless `rank` is None, their Gram rank.

    A census of counts takes the row degrees in every order. A sampled part holds the `draws` with these
    numbers. A Pauli family is one part, with no profile.
    """

    profile: tuple[int, ...]
    rank: int | None
    draws: range | None
    cost: int


@dataclass(frozen=True)
class IndexRange:
    """A share of a part's candidates, in their fixed order."""

    part: Part
    start: Fraction
    stop: Fraction

    def of(self, places: range) -> range:
        size = places.stop - places.start
        return range(places.start + int(self.start * size), places.start + int(self.stop * size))


def uses_generators(family: Family) -> bool:
    """A GF(4) family is searched through whichever of its two matrices has fewer rows."""
    return 2 * family.rows > family.n


def ebits_at_rank_zero(family: Family) -> int:
    """rank H·H† = rank G·G† + (n - 2k)."""
    return max(0, 2 * family.rows - family.n)


def profiles(family: Family) -> list[tuple[int, ...]]:
    """The descending row degrees that the family allows, the most plentiful first."""
    rows, degree = lesser_rows(family), family.degree or 0
    return [profile for total in range(degree, -1, -1) for profile in _partitions(total, rows, total)]


def matrix_count(family: Family, profile: tuple[int, ...]) -> int:
    """Matrices of one profile, up to the order, scaling and delay of their columns."""
    return multiset_count(_column_count(family, profile), family.n)


def free_symbols(profile: tuple[int, ...]) -> list[list[int]]:
    """The free coefficients in each entry of a square matrix in Popov form, with these row degrees."""
    rows = range(len(profile))
    return [[min(profile[j], profile[i] + (j < i)) for j in rows] for i in rows]


def systematic_count(family: Family, profile: tuple[int, ...]) -> int:
    """Matrices that begin with such a square, up to the order, scaling and delay of their other columns."""
    squares: int = 4 ** sum(map(sum, free_symbols(profile)))
    return squares * multiset_count(_column_count(family, profile), family.n - len(profile))


def _column_count(family: Family, profile: tuple[int, ...]) -> int:
    return int(4 ** sum(profile) * (4 ** len(profile) - 1) // 3 + uses_generators(family))


def row_operation_count(profile: tuple[int, ...]) -> int:
    """Row operations that keep the profile, up to a common scalar."""
    mixing = prod(4**size - 4**i for size in Counter(profile).values() for i in range(size))
    adding: int = prod(4 ** (high - low + 1) for high, low in combinations(profile, 2) if high > low)
    return int(mixing * adding // 3)


def candidate_count(family: Family) -> int:
    if family.sample is not None:
        return family.sample
    if family.alphabet == "pauli":
        return pauli_codes.matrix_count(family)
    return sum(matrix_count(family, profile) for profile in profiles(family))


def table_symbols(family: Family) -> int:
    """The length of the columns that the family's search tabulates, or 0 if it needs no tables."""
    if family.alphabet == "pauli" or family.sample is not None:
        return 0
    return (family.degree or 0) + lesser_rows(family)


def shard_count(family: Family) -> int:
    if table_symbols(family) > MAX_TABLE_SYMBOLS:
        raise InputError(
            f"{family.label} is too large to search in full: the degree plus the lesser of k and n - k may "
            f"be at most {MAX_TABLE_SYMBOLS}; set `sample` to draw random codes from it instead"
        )
    count = ceil(Fraction(family_cost(family), SHARD_COST))
    return min(MAX_SHARDS, count, max(MANY_SHARDS, count // LONG_SHARD))


def family_cost(family: Family) -> int:
    return sum(part.cost for part in parts(family))


def shard_ranges(family: Family, index: int) -> Iterator[IndexRange]:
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
    """What lies between two shares of the family's whole cost."""
    ends = [0, *accumulate(part.cost for part in parts(family))]
    for part, (low, high) in zip(parts(family), pairwise(ends), strict=True):
        first, last = max(start * ends[-1], Fraction(low)), min(stop * ends[-1], Fraction(high))
        if first < last:
            yield IndexRange(part, (first - low) / part.cost, (last - low) / part.cost)


@lru_cache(maxsize=256)
def parts(family: Family) -> tuple[Part, ...]:
    if family.keep == "counts" and family.sample is None:
        return _parts_to_count(family)
    if family.alphabet == "pauli":
        draws = None if family.sample is None else range(family.sample)
        each = DISTANCE_COST if family.keep == "best" else ANALYSIS_COST
        return (Part((), None, draws, each * candidate_count(family)),)
    shapes = profiles(family)
    # A sample is shared out by the number of codes, which is that of matrices up to row operations.
    weights = [Fraction(4 ** (family.n * sum(shape)), row_operation_count(shape)) for shape in shapes]
    ends = [
        ceil((family.sample or 0) * end / sum(weights)) for end in accumulate(weights, initial=Fraction(0))
    ]
    found = []
    for profile, (low, high) in zip(shapes, pairwise(ends), strict=True):
        draws = None if family.sample is None else range(low, high)
        if draws is None or draws:
            found += [
                Part(profile, rank, draws, _cost(family, profile, rank, draws)) for rank in _ranks(family)
            ]
    return tuple(found)


def _parts_to_count(family: Family) -> tuple[Part, ...]:
    """The time in Python is spread evenly, though most of it falls on each worker's first shards."""
    costs: dict[tuple[int, ...], int]
    if family.alphabet == "pauli":
        costs = {(): PAULI_MATRIX_COST * candidate_count(family)}
    else:
        each = SYSTEMATIC_FORM_COST * lesser_rows(family) ** 2
        orders = (order for profile in profiles(family) for order in sorted(set(permutations(profile))))
        costs = {order: each * systematic_count(family, order) for order in orders}
    stretch = 1 + Fraction(counting_cost_in_python(family), sum(costs.values()))
    return tuple(Part(profile, None, None, ceil(cost * stretch)) for profile, cost in costs.items())


def counting_cost_in_python(family: Family) -> int:
    """What a census of counts spends on the paper's procedure, and on conditions that Ω does not settle."""
    rows = family.rows
    if family.alphabet == "pauli" or family.sample:
        codes = candidate_count(family)
    else:
        codes = sum(
            matrix_count(family, shape) // (4 * row_operation_count(shape)) for shape in profiles(family)
        )
    if family.alphabet == "pauli":
        omegas = 2 ** (rows * rows * (family.memory or 0) + rows * (rows - 1) // 2)
    else:
        omegas = 2 ** (rows * rows + 2 * rows * (family.degree or 0))
    studied = min(codes, omegas) if omegas <= REMEMBERED_OMEGAS else codes
    return int(OMEGA_COST * studied + DISTANCE_COST * codes * family.counts_code_by_code)


def _ranks(family: Family) -> list[int | None]:
    """Each ebit count has its own threshold, so a search for the best takes them one at a time."""
    if family.ebits is not None:
        return [family.ebits - ebits_at_rank_zero(family)]
    if family.keep != "best":
        return [None]
    lowest = 1 if 2 * family.rows >= family.n else 0
    return list(range(lesser_rows(family), lowest - 1, -1))


def _cost(family: Family, profile: tuple[int, ...], rank: int | None, draws: range | None) -> int:
    nullity, degree = 0 if rank is None else len(profile) - rank, sum(profile)
    rarity: int = 2 ** (nullity * (2 * degree + nullity))
    if draws is not None:
        return len(draws) * (DRAW_COST + (0 if family.keep == "best" else ANALYSIS_COST // rarity))
    visited = Fraction(matrix_count(family, profile), 12 * row_operation_count(profile))
    if family.keep == "all":
        return ceil(visited * Fraction(3 * ANALYSIS_COST, rarity))
    if len(profile) > 2:  # So large a group is used only in part, and each choice of pivots is visited.
        visited *= perm(family.n, len(profile))
    finite_depth = "finite_depth" in family.identity()
    if nullity == len(profile) or (finite_depth and len(profile) == 1):  # The last column is a look-up.
        each = Fraction(200 * family.n, 4**degree) + Fraction(2000, rarity if nullity else 2 * 4**degree)
    elif (
        nullity or finite_depth or family.n == 2 or uses_generators(family)
    ):  # A quick filter rejects nearly all.
        each = Fraction(40)
    else:
        each = Fraction(32 if len(profile) == 1 and family.n > 3 else 400)
    # Pruning poor prefixes bites harder with every further column.
    return ceil(visited * each / (1 << max(0, family.n - 3)))


def _partitions(total: int, rows: int, highest: int) -> Iterator[tuple[int, ...]]:
    if rows == 0:
        yield ()
        return
    for first in range(-(-total // rows), min(total, highest) + 1):
        for rest in _partitions(total - first, rows - 1, first):
            yield first, *rest
