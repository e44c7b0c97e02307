"""The space of GF(4)-linear codes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import comb
from typing import TYPE_CHECKING

from ....core.errors import InputError
from ...selection.wanted import Wanted
from ...walk.dimensions import MAX_TABLE_SYMBOLS, Dimensions
from ...walk.parts import Draws, IndexRange, Part, Reach
from ..walked_space import WalkedSpace
from . import costs

if TYPE_CHECKING:
    from ....core.code import Code
    from ....core.jit.helpers import Example
    from ...selection.selection import Selection
    from ...walk.clock import Clock
    from ..batch import Batch

# The kernels hold a product of two entries in one 64-bit word.
MAX_DEGREE = 15
# Naming a code's class tries every set of min(k, n - k) columns, in every order and scaling.
MAX_ROWS = 5
MAX_MINORS = 5000


@dataclass(frozen=True)
class GF4Space(WalkedSpace):
    """The [n, k] codes over GF(4) up to this degree, except those with a zero check column or rate 0."""

    alphabet = "gf4"
    among = "gf4"
    can_size_past_limits = True

    k: int
    degree: int

    def __post_init__(self) -> None:
        if self.k >= self.n:
            raise InputError(f"k is {self.k}, which leaves no check row; use k below n = {self.n}")
        if self.degree > MAX_DEGREE:
            raise InputError(f"degree is {self.degree}; use a whole number from 0 to {MAX_DEGREE}")
        if (rows := self.dimensions.lesser_rows) > MAX_ROWS or comb(self.n, rows) > MAX_MINORS:
            raise InputError(
                f"n = {self.n} with k = {self.k} is past the search's limit; the lesser of k and n - k may "
                f"be at most {MAX_ROWS}, and n choose k at most {MAX_MINORS}"
            )

    @property
    def dimensions(self) -> Dimensions:
        return Dimensions(4, self.n, self.n - self.k, self.degree)

    @property
    def label(self) -> str:
        return f"n={self.n} k={self.k} degree≤{self.degree}"

    @property
    def ebit_counts(self) -> tuple[Fraction, ...]:
        """The ebit counts that leave a positive rate. All are whole: each is a rank of H·H† over GF(4)."""
        return tuple(ebits for ebits in super().ebit_counts if ebits.denominator == 1)

    def past_limits(self, draws: Draws | None) -> str | None:
        if draws or self.dimensions.symbols <= MAX_TABLE_SYMBOLS:
            return None
        return f"the degree plus the lesser of k and n - k may be at most {MAX_TABLE_SYMBOLS}"

    def parts(self, wanted: Wanted, draws: Draws | None) -> Iterable[Part]:
        if wanted.keep == "counts" and draws is None:
            return costs.parts_to_count(self.dimensions, wanted)
        return self.dimensions.parts(wanted, draws, partial(costs.search_cost, self.dimensions, wanted))

    def search_until(
        self, work: Iterable[IndexRange], selection: Selection, clock: Clock, may_put_off: bool
    ) -> list[Reach]:
        from ...walk.range_search import search_ranges
        from .kind import LINEAR

        return search_ranges(LINEAR, self.dimensions, work, selection, clock=clock, may_put_off=may_put_off)

    def representatives(self, code: Code) -> list[Code]:
        from .representatives import twisted_representatives

        return twisted_representatives(code, self.dimensions.uses_generators)

    def batches(self, index_range: IndexRange, wanted: Wanted) -> Iterator[Batch]:
        from .census import classes

        if index_range.part.draws:
            return super().batches(index_range, wanted)
        return classes(self.dimensions, index_range)

    def counting_cost(self, wanted: Wanted, draws: Draws | None) -> int:
        return costs.counting_cost(self.dimensions, wanted, draws)

    def tiny(self) -> WalkedSpace:
        return GF4Space(2, 1, 0)

    def kernel_examples(self, analysis: list[Example]) -> list[Example]:
        from .kind import name_a_class

        return [name_a_class, *analysis]
