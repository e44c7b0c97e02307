"""The cut of a CSS space into parts, by the row degrees of the two halves."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...selection.wanted import Wanted
from ...walk.dimensions import Profile, row_operation_count
from ...walk.multisets import multiset_count, partitions
from ...walk.parts import Draws


class Pairing(NamedTuple):
    """One part of a CSS space: the codes with so many `ebits` whose halves have given row degrees.

    The X half has the profile `walked`, and the Z half has one of the profiles `partners`. The walk goes
    through the X halves. The Z halves are solved for if `is_solved`, and otherwise taken from a list.
    """

    walked: Profile
    partners: tuple[Profile, ...]
    ebits: int
    is_solved: bool


@dataclass(frozen=True)
class Splits:
    """The ways to split so many generators and at most this degree between the X and the Z half of a code."""

    n: int
    generators: int
    degree: int

    @property
    def ebit_counts(self) -> range:
        """The ebit counts that leave a positive rate. All are whole: an ebit takes an X and a Z generator."""
        return range(max(0, self.generators - self.n + 1), self.generators // 2 + 1)

    def wanted_ebits(self, wanted: Wanted) -> list[int]:
        """The ebit counts to search. Each has its own threshold, so the search takes them one at a time."""
        return [ebits for ebits in self.ebit_counts if wanted.ebits in (None, ebits)]

    def profile_pairs(self, ebits: int) -> Iterator[tuple[Profile, Profile]]:
        """The pairs of profiles that the halves of a code with so many ebits can have, each pair once.

        The profile of lower degree comes first or, if the degrees are equal, the profile of fewer rows.
        """
        fewest = max(ebits, self.ebit_counts[0])
        for rows in range(fewest, self.generators - fewest + 1):
            for low in _profiles(rows, range(self.degree // 2 + 1)):
                for high in _profiles(self.generators - rows, range(sum(low), self.degree - sum(low) + 1)):
                    if (sum(low), len(low), low) <= (sum(high), len(high), high):
                        yield low, high

    def matrix_count(self) -> int:
        """The number of pairs of binary matrices, up to the order and the delays of the qubits."""
        degrees = (sum(low) + sum(high) for low, high in self.profile_pairs(0))
        return sum(multiset_count((2**self.generators - 1) << degree, self.n) for degree in degrees)

    def pairings(self, ebits: int, finite_depth: bool) -> list[Pairing]:
        """Pairings that together hold every code with so many ebits, up to an exchange of X and Z.

        Only the walk is shared out among shards. So it takes the half of higher degree where the other
        must be listed, and the half of lower degree where the other is solved for.
        """
        partners: dict[tuple[Profile, int, bool], list[Profile]] = defaultdict(list)
        for low, high in self.profile_pairs(ebits):
            is_solved = _is_linear(low, high, ebits, finite_depth)
            walked, partner = (low, high) if is_solved else (high, low)
            partners[walked, len(partner), is_solved].append(partner)
        return [
            Pairing(walked, tuple(sorted(profiles, key=sum, reverse=True)), ebits, is_solved)
            for (walked, _, is_solved), profiles in partners.items()
        ]

    def drawn_pairings(self, ebits: int, wanted: Wanted, draws: Draws) -> Iterator[tuple[Pairing, Draws]]:
        """The pairings of a sample, each with a share of the draws in proportion to its number of codes.

        Where every ebit count is wanted, each gets the same draws, and keeps those that are its own.
        """
        pairs = list(self.profile_pairs(int(wanted.ebits or 0)))
        weights = [
            self._code_count(low) * self._code_count(high) / (1 + (low == high)) for low, high in pairs
        ]
        for (low, high), share in zip(pairs, draws.split(weights) if pairs else (), strict=True):
            if share.numbers and min(len(low), len(high)) >= ebits:
                is_solved = wanted.ebits is not None and _is_linear(low, high, ebits, wanted.finite_depth)
                yield Pairing(low, (high,), ebits, is_solved), share

    def _code_count(self, profile: Profile) -> Fraction:
        """Roughly the number of binary codes with these row degrees."""
        return Fraction(2 ** (self.n * (sum(profile) + len(profile))), row_operation_count(profile, 2))


def _profiles(rows: int, totals: range) -> Iterator[Profile]:
    """The descending tuples of so many row degrees whose sum is one of the `totals`."""
    return (profile for total in totals if rows or not total for profile in partitions(total, rows, total))


def _is_linear(low: Profile, high: Profile, ebits: int, finite_depth: bool) -> bool:
    """Whether one half can be solved for, given the other, because H_X·H̄_Zᵀ must be 0 or a power of D."""
    return bool(low) and (ebits == 0 or (finite_depth and len(low) == len(high) == 1))
