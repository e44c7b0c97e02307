"""The base class of the GF(4)-linear and the additive space, which one walk searches."""

from abc import abstractmethod
from dataclasses import replace
from typing import Self

from ..walk.dimensions import Dimensions
from .space import Space

# A dry run times a walk at its own degree up to this column length and this cost, in nanoseconds.
TIMED_SYMBOLS, TIMED_COST = 9, 2 * 10**12


class WalkedSpace(Space):
    """A space whose codes the walk lists as whole matrices: the GF(4)-linear or the additive codes."""

    can_explore = True

    degree: int

    @property
    @abstractmethod
    def dimensions(self) -> Dimensions:
        """The field, qubits, check rows and degree of the space's codes."""

    @property
    def generator_count(self) -> int:
        return self.dimensions.rows * self.dimensions.field // 2

    @property
    def state_bits(self) -> int:
        return self.degree * self.dimensions.field // 2

    def candidate_count(self) -> int:
        return sum(map(self.dimensions.matrix_count, self.dimensions.profiles()))

    def quicker_to_time(self, cost: int) -> Self | None:
        """The space of one degree less if this one is slow to time, and otherwise None.

        Long columns make it slow too, because reaching a place in the walk tests every column at every depth.
        """
        is_slow = self.dimensions.symbols > TIMED_SYMBOLS or cost > TIMED_COST
        return replace(self, degree=self.degree - 1) if is_slow and self.degree else None  # type: ignore[call-arg]
