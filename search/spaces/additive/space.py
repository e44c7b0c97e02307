"""The space of all additive codes up to a given degree."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from ....core.kernels import WORD_BITS
from ...selection.wanted import Wanted
from ...walk.dimensions import MAX_TABLE_SYMBOLS, Dimensions
from ...walk.parts import Draws, IndexRange, Part, Reach
from ..walked_space import WalkedSpace
from .costs import omega_bits, search_cost

if TYPE_CHECKING:
    from ....core.code import Code
    from ...selection.selection import Selection
    from ...walk.clock import Clock

# The kernels hold a product of two entries in one 64-bit word.
MAX_DEGREE = 14
# The rank of Ω is found from all its principal minors.
MAX_ROWS = 6
# An exhaustive search keeps a table with a byte for each possible Ω, indexed by this many bits at most.
MAX_OMEGA_BITS = 28


@dataclass(frozen=True)
class AdditiveSpace(WalkedSpace):
    """The additive codes of so many generators up to this degree, but none with an idle qubit or rate 0."""

    alphabet = "pauli"
    among = "pauli"
    can_count = False

    generators: int
    degree: int

    @property
    def dimensions(self) -> Dimensions:
        return Dimensions(2, self.n, self.generators, self.degree)

    @property
    def label(self) -> str:
        return f"additive n={self.n} generators={self.generators} degree≤{self.degree}"

    def past_limits(self, draws: Draws | None) -> str | None:
        rows, degree = self.dimensions.lesser_rows, self.degree
        if draws:
            fits = degree <= MAX_DEGREE and rows * (degree + 1) <= WORD_BITS
            limits = f"the degree at most {MAX_DEGREE}, and r·(degree + 1) at most {WORD_BITS}"
        else:
            fits = degree + rows <= MAX_TABLE_SYMBOLS and omega_bits(rows, degree) <= MAX_OMEGA_BITS
            limits = (
                f"degree + r at most {MAX_TABLE_SYMBOLS}, and r·degree + r(r - 1)/2 at most {MAX_OMEGA_BITS}"
            )
        if fits and rows <= MAX_ROWS:
            return None
        return f"r, the lesser of generators and 2n - generators, may be at most {MAX_ROWS}, {limits}"

    def parts(self, wanted: Wanted, draws: Draws | None) -> Iterable[Part]:
        return self.dimensions.parts(wanted, draws, partial(search_cost, self.dimensions, wanted))

    def search_until(
        self, work: Iterable[IndexRange], selection: Selection, clock: Clock, may_put_off: bool
    ) -> list[Reach]:
        from ...walk.range_search import search_ranges
        from .kind import ADDITIVE

        return search_ranges(ADDITIVE, self.dimensions, work, selection, clock=clock, may_put_off=may_put_off)

    def representatives(self, code: Code) -> list[Code]:
        from ...classes.additive import canonical_code

        return [canonical_code(code)]

    def tiny(self) -> WalkedSpace:
        return AdditiveSpace(2, 1, 0)
