"""The space of all CSS codes up to a given degree."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from ....core.errors import InputError
from ....core.kernels import WORD_BITS, WORD_SYMBOLS
from ...selection.wanted import Wanted
from ...walk.parts import Draws, IndexRange, Part, Reach
from ..space import PrunedSpace, Space
from .costs import costed_parts
from .pairings import Splits

if TYPE_CHECKING:
    from ....core.code import Code
    from ...selection.selection import Selection
    from ...walk.clock import Clock

# An exhaustive search tabulates the n! orders of the qubits, and the row operations of a half.
MAX_N, MAX_ROWS = 8, 6


@dataclass(frozen=True)
class CssSpace(PrunedSpace):
    """The CSS codes of so many generators up to this degree, except those with an idle qubit or rate 0.

    `generators` and `degree` are totals over the X and the Z generators.
    """

    alphabet = "pauli"
    among = "css"
    can_count = False
    can_explore = True

    generators: int
    degree: int
    css: bool = True

    def __post_init__(self) -> None:
        if self.generators > 2 * self.n - 2:
            raise InputError(
                f"generators is {self.generators}, but a CSS code with n generators of one type has rate 0; "
                f"use at most 2n - 2 = {2 * self.n - 2}"
            )

    @property
    def label(self) -> str:
        return f"CSS n={self.n} generators={self.generators} degree≤{self.degree}"

    @property
    def generator_count(self) -> int:
        return self.generators

    @property
    def state_bits(self) -> int:
        return self.degree

    @property
    def ebit_counts(self) -> tuple[Fraction, ...]:
        return tuple(map(Fraction, self.splits.ebit_counts))

    @property
    def splits(self) -> Splits:
        """The ways to split the generators and the degree between X and Z."""
        return Splits(self.n, self.generators, self.degree)

    def past_limits(self, draws: Draws | None) -> str | None:
        rows = min(self.generators, self.n - 1)
        # The kernels hold a column of both halves in one word, and likewise a column of H_X·H̄_Zᵀ.
        fits = self.degree + self.generators <= WORD_SYMBOLS and rows * (self.degree + 1) <= WORD_BITS
        if fits and rows <= MAX_ROWS and (draws or self.n <= MAX_N):
            return None
        limits = (
            f"degree + generators may be at most {WORD_SYMBOLS}; r, the lesser of generators and n - 1, at "
            f"most {MAX_ROWS}; and r·(degree + 1) at most {WORD_BITS}"
        )
        return limits if draws else f"n may be at most {MAX_N}; {limits}"

    def candidate_count(self) -> int:
        return self.splits.matrix_count()

    def parts(self, wanted: Wanted, draws: Draws | None) -> list[Part]:
        if limits := self.past_limits(draws):  # Merely to list the parts could take years.
            raise InputError(f"{self.label} is too large to search: {limits}. Choose a smaller family.")
        size = self.splits
        return [
            part for ebits in size.wanted_ebits(wanted) for part in costed_parts(size, ebits, wanted, draws)
        ]

    def search_until(
        self, work: Iterable[IndexRange], selection: Selection, clock: Clock, may_put_off: bool
    ) -> list[Reach]:
        from .range_search import search_ranges

        return search_ranges(self.splits, work, selection, clock=clock, may_put_off=may_put_off)

    def representatives(self, code: Code) -> list[Code]:
        from ...classes.css import representative

        return [representative(code)]

    def tiny(self) -> Space:
        return CssSpace(3, 2, 0)
