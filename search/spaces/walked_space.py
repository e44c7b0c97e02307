"""The base class of the GF(4)-linear and the additive space, which one walk searches."""

from abc import abstractmethod

from ..walk.dimensions import MAX_TABLE_SYMBOLS, Dimensions
from ..walk.parts import Part
from .space import PrunedSpace


class WalkedSpace(PrunedSpace):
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

    def can_probe(self, part: Part) -> bool:
        """The longest columns take over 500 MB to tabulate, except in one row over GF(2)."""
        profile = part.name.profile
        is_small = self.dimensions.field == 2 and len(profile) == 1
        return bool(part.draws) or is_small or sum(profile) + len(profile) < MAX_TABLE_SYMBOLS

    def candidate_count(self) -> int:
        return sum(map(self.dimensions.matrix_count, self.dimensions.profiles()))
