"""The matrices that a walk goes through, counted by their *profile* of row degrees."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import prod
from typing import NamedTuple

from ..selection.wanted import Wanted
from .multisets import multiset_count, partitions
from .parts import Draws, Part

Profile = tuple[int, ...]

# An exhaustive search tabulates all 4^(degree + rows) columns.
MAX_TABLE_SYMBOLS = 11


class PartName(NamedTuple):
    """The matrices with these row degrees and, unless `rank` is None, a Gram matrix of that rank."""

    profile: Profile
    rank: int | None


@dataclass(frozen=True)
class Dimensions:
    """Codes on `n` qubits, spanned over GF(`field`) by so many check `rows`, and of at most this `degree`."""

    field: int
    n: int
    rows: int
    degree: int

    @property
    def width(self) -> int:
        """The dimension of a frame over the field."""
        return self.n * 4 // self.field

    @property
    def uses_generators(self) -> bool:
        """Whether the walk takes generator matrices, which it does if they have fewer rows."""
        return 2 * self.rows > self.width

    @property
    def lesser_rows(self) -> int:
        """The rows of the matrices that the walk takes."""
        return min(self.rows, self.width - self.rows)

    @property
    def symbols(self) -> int:
        """The length of the longest column."""
        return self.degree + self.lesser_rows

    def entanglement(self, rank: int) -> Fraction:
        """The ebits per qubit of those matrices whose Gram matrix has this rank."""
        return Fraction(rank + self._rank_offset, self.width)

    def profiles(self) -> list[Profile]:
        """The descending row degrees that are allowed, the most plentiful first."""
        totals = range(self.degree, -1, -1)
        return [profile for total in totals for profile in partitions(total, self.lesser_rows, total)]

    def column_count(self, profile: Profile) -> int:
        """The columns up to delay, and up to scaling or, over GF(2), Cliffords. A check column is never 0."""
        symbols, late = sum(profile) + len(profile), sum(profile)
        count = (4**symbols - 4**late) // 3
        if self.field == 2:  # Conjugation pairs them off, but for the binary ones.
            count = (count + 2**symbols - 2**late) // 2
        return int(count + self.uses_generators)

    def matrix_count(self, profile: Profile) -> int:
        """Matrices of one profile, up to the order of their columns too."""
        return multiset_count(self.column_count(profile), self.n)

    def parts(
        self, wanted: Wanted, draws: Draws | None, cost: Callable[[PartName, Draws | None], int]
    ) -> Iterator[Part]:
        """A part for each profile and rank. Draws are shared among the profiles by their numbers of codes."""
        profiles = self.profiles()
        weights = [Fraction(4 ** (self.n * sum(p)), row_operation_count(p, self.field)) for p in profiles]
        shares: Sequence[Draws | None] = draws.split(weights) if draws else [None] * len(profiles)
        for profile, share in zip(profiles, shares, strict=True):
            if share is None or share.numbers:
                for name in (PartName(profile, rank) for rank in self._ranks(wanted)):
                    yield Part(name, share, cost(name, share))

    @property
    def _rank_offset(self) -> int:
        """rank H·H† less the rank for the matrices that the walk takes."""
        return max(0, 2 * self.rows - self.width)

    def _ranks(self, wanted: Wanted) -> list[int | None]:
        """Each ebit count has its own threshold, so a search for the best takes them one at a time."""
        if wanted.ebits is not None:
            return [int(wanted.ebits * self.width // self.n) - self._rank_offset]
        if wanted.keep != "best":
            return [None]
        lowest = 1 if 2 * self.rows >= self.width else 0
        ranks = range(self.lesser_rows, lowest - 1, -1)
        # A finite-depth encoder needs a whole number of ebits.
        return [rank for rank in ranks if not (wanted.finite_depth and self.entanglement(rank) * self.n % 1)]


def row_operation_count(profile: Profile, field: int) -> int:
    """Row operations over GF(`field`) that keep the profile, up to a common scalar."""
    mixing = prod(field**size - field**i for size in Counter(profile).values() for i in range(size))
    adding: int = prod(field ** (high - low + 1) for high, low in combinations(profile, 2) if high > low)
    return int(mixing * adding // (field - 1))
