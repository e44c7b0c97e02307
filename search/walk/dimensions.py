"""The sizes of the matrices that a walk goes through, and their number for each *profile* of row degrees."""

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
    """The name of one part of a space: its row degrees, and its Gram rank or None for any rank."""

    profile: Profile
    rank: int | None


@dataclass(frozen=True)
class Dimensions:
    """The size of a space's codes: `n` qubits, check `rows` over GF(`field`), and the greatest `degree`."""

    field: int
    n: int
    rows: int
    degree: int

    @property
    def width(self) -> int:
        """The dimension of one frame over the field: n over GF(4), and 2n over GF(2)."""
        return self.n * 4 // self.field

    @property
    def uses_generators(self) -> bool:
        """Whether the walk takes generator matrices, which it does if they have fewer rows."""
        return 2 * self.rows > self.width

    @property
    def lesser_rows(self) -> int:
        """The number of rows in the walk's matrices: check rows or generator rows, whichever are fewer."""
        return min(self.rows, self.width - self.rows)

    @property
    def symbols(self) -> int:
        """The number of symbols in a packed column of the greatest degree."""
        return self.degree + self.lesser_rows

    def entanglement(self, rank: int) -> Fraction:
        """The ebits per qubit of a code whose matrix in the walk has a Gram matrix of this rank."""
        return Fraction(rank + self._rank_offset, self.width)

    def profiles(self) -> list[Profile]:
        """Every descending tuple of row degrees that is allowed, those with the most matrices first."""
        totals = range(self.degree, -1, -1)
        return [profile for total in totals for profile in partitions(total, self.lesser_rows, total)]

    def column_count(self, profile: Profile) -> int:
        """The number of columns of a profile, up to delay and scaling or, over GF(2), Cliffords.

        The zero column is counted only for generator matrices.
        """
        symbols, late = sum(profile) + len(profile), sum(profile)
        count = (4**symbols - 4**late) // 3
        if self.field == 2:  # Conjugation pairs them off, but for the binary ones.
            count = (count + 2**symbols - 2**late) // 2
        return int(count + self.uses_generators)

    def matrix_count(self, profile: Profile) -> int:
        """The number of matrices of a profile, up to the order, delay and scaling of the columns."""
        return multiset_count(self.column_count(profile), self.n)

    def parts(
        self, wanted: Wanted, draws: Draws | None, cost: Callable[[PartName, Draws | None], int]
    ) -> Iterator[Part]:
        """The parts of the space, one for each profile and Gram rank, with the costs that `cost` gives.

        A sample's draws are shared among the profiles in proportion to their numbers of codes.
        """
        profiles = self.profiles()
        weights = [Fraction(4 ** (self.n * sum(p)), row_operation_count(p, self.field)) for p in profiles]
        shares: Sequence[Draws | None] = draws.split(weights) if draws else [None] * len(profiles)
        for profile, share in zip(profiles, shares, strict=True):
            if share is None or share.numbers:
                for name in (PartName(profile, rank) for rank in self._ranks(wanted)):
                    yield Part(name, share, cost(name, share))

    @property
    def _rank_offset(self) -> int:
        """The amount by which the rank of a code's H·H† exceeds the Gram rank of its matrix in the walk."""
        return max(0, 2 * self.rows - self.width)

    def _ranks(self, wanted: Wanted) -> list[int | None]:
        """The Gram ranks to search one at a time, or [None] to search all ranks at once.

        A search for the best codes takes them one at a time, because each ebit count has its own threshold.
        """
        if wanted.ebits is not None:
            return [int(wanted.ebits * self.width // self.n) - self._rank_offset]
        if wanted.keep != "best":
            return [None]
        lowest = 1 if 2 * self.rows >= self.width else 0
        ranks = range(self.lesser_rows, lowest - 1, -1)
        # A finite-depth encoder needs a whole number of ebits.
        return [rank for rank in ranks if not (wanted.finite_depth and self.entanglement(rank) * self.n % 1)]


def row_operation_count(profile: Profile, field: int) -> int:
    """The number of invertible row operations over GF(`field`) that keep a profile, up to a common scalar."""
    mixing = prod(field**size - field**i for size in Counter(profile).values() for i in range(size))
    adding: int = prod(field ** (high - low + 1) for high, low in combinations(profile, 2) if high > low)
    return int(mixing * adding // (field - 1))
