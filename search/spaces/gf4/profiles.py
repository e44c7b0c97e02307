"""The matrices that a search of GF(4) codes goes through, counted by their *profile* of row degrees."""

from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from math import prod

from ..multisets import multiset_count, partitions

Profile = tuple[int, ...]


@dataclass(frozen=True)
class Dimensions:
    """Codes of length `n` with so many check `rows`, and at most this `degree`."""

    n: int
    rows: int
    degree: int

    @property
    def uses_generators(self) -> bool:
        """Whether the search takes generator matrices, which it does if they have fewer rows."""
        return 2 * self.rows > self.n

    @property
    def lesser_rows(self) -> int:
        """The rows of the matrices that the search takes."""
        return min(self.rows, self.n - self.rows)

    @property
    def ebits_at_rank_zero(self) -> int:
        """The ebits less the rank of those matrices' Gram matrix: rank H·H† = rank G·G† + (n - 2k)."""
        return max(0, 2 * self.rows - self.n)

    def profiles(self) -> list[Profile]:
        """The descending row degrees that are allowed, the most plentiful first."""
        totals = range(self.degree, -1, -1)
        return [profile for total in totals for profile in partitions(total, self.lesser_rows, total)]

    def matrix_count(self, profile: Profile) -> int:
        """Matrices of one profile, up to the order, scaling and delay of their columns."""
        return multiset_count(self._column_count(profile), self.n)

    def systematic_count(self, profile: Profile) -> int:
        """Matrices that begin with a square in Popov form, up to the same for their other columns."""
        squares: int = 4 ** sum(map(sum, free_symbols(profile)))
        return squares * multiset_count(self._column_count(profile), self.n - len(profile))

    def _column_count(self, profile: Profile) -> int:
        return int(4 ** sum(profile) * (4 ** len(profile) - 1) // 3 + self.uses_generators)


def free_symbols(profile: Profile) -> list[list[int]]:
    """The free coefficients in each entry of a square matrix in Popov form, with these row degrees."""
    rows = range(len(profile))
    return [[min(profile[j], profile[i] + (j < i)) for j in rows] for i in rows]


def row_operation_count(profile: Profile) -> int:
    """Row operations that keep the profile, up to a common scalar."""
    mixing = prod(4**size - 4**i for size in Counter(profile).values() for i in range(size))
    adding: int = prod(4 ** (high - low + 1) for high, low in combinations(profile, 2) if high > low)
    return int(mixing * adding // 3)
