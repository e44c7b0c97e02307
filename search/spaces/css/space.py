"""The space of all CSS codes of at most a degree."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING

from ....core.errors import InputError
from ...selection.wanted import Wanted
from ..parts import ANALYSIS_COST, Draws, IndexRange, Part
from ..space import Space

if TYPE_CHECKING:
    from ....core.code import Code
    from ...selection.selection import Selection

MAX_BITS = 16


@dataclass(frozen=True)
class CssSpace(Space):
    """The CSS codes whose X and Z generators number `generators` together, and have at most this degree
    together. Those with an idle qubit or rate 0 are left out."""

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
        """Each ebit pairs an X generator with a Z generator, so no count is a half."""
        return tuple(count for count in super().ebit_counts if count % 1 == 0)

    def past_limits(self, draws: Draws | None) -> str | None:
        fits = self.n * (self.degree + self.generators) <= MAX_BITS
        return None if fits else f"n·(degree + generators) may be at most {MAX_BITS}"

    def candidate_count(self) -> int:
        return sum(1 << self.n * (sum(profile) + len(profile)) for _, profile in self._profiles())

    def parts(self, wanted: Wanted, draws: Draws | None) -> Iterable[Part]:
        return [Part(None, draws, ANALYSIS_COST * (len(draws.numbers) if draws else self.candidate_count()))]

    def search(self, work: Iterable[IndexRange], selection: Selection) -> None:
        from random import Random

        from ....core.algebra.minimal_basis import independent_rows
        from ....core.code import Code
        from ..additive.canonical import canonical_code
        from ..orderly.range_search import has_idle_qubit

        zeros = (0,) * self.n
        matrices = [
            [zeros + row if index < x_rows else row + zeros for index, row in enumerate(rows)]
            for x_rows, profile in self._profiles()
            for rows in product(*(product(range(2 << degree), repeat=self.n) for degree in profile))
        ]
        for index_range in work:
            draws = index_range.part.draws
            for place in index_range.of(len(matrices)):
                rows = Random(f"{draws.seed} {place}").choice(matrices) if draws else matrices[place]
                if len(independent_rows(rows)) == len(rows):
                    code = Code.from_pauli_rows(rows)
                    if code.rate > 0 and not has_idle_qubit(code):
                        selection.consider(canonical_code(code, css=True))

    def representatives(self, code: Code) -> list[Code]:
        from ..additive.canonical import canonical_code

        return [canonical_code(code, css=True)]

    def tiny(self) -> Space:
        return CssSpace(2, 1, 0)

    def _profiles(self) -> Iterator[tuple[int, tuple[int, ...]]]:
        """The number of X generators, and the degree of every generator."""
        for profile in product(range(self.degree + 1), repeat=self.generators):
            if sum(profile) == self.degree:
                yield from ((x_rows, profile) for x_rows in range(self.generators // 2 + 1))
