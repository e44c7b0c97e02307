"""The space of Pauli matrices up to a given memory. It has no pruning, because it is meant for censuses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from ....core.errors import InputError
from ....core.kernels import WORD_BITS
from ...selection.wanted import Wanted
from ...walk.parts import ANALYSIS_COST, DISTANCE_COST, Draws, IndexRange, Part, study_cost
from ..space import Space
from .matrices import PauliMatrices

if TYPE_CHECKING:
    from ....core.jit.helpers import Example
    from ...selection.selection import Selection
    from ..batch import Batch

MAX_BITS = 256
LISTING_COST = 200


@dataclass(frozen=True)
class PauliByMemory(Space):
    """The matrices of independent generators up to this memory, except those with an idle qubit or rate 0.

    Rows are kept as given, since the outcome of the paper's procedure belongs to the matrix.
    """

    alphabet = "pauli"
    among = "pauli"

    generators: int
    memory: int

    def __post_init__(self) -> None:
        if self.generators * (self.memory + 1) > MAX_BITS:
            raise InputError(
                f"{self.generators} generators of memory {self.memory} are past the search's limit; "
                f"generators × (memory + 1) may be at most {MAX_BITS}"
            )

    @property
    def matrices(self) -> PauliMatrices:
        """The space's matrices in their fixed order."""
        return PauliMatrices(self.n, self.generators, self.memory + 1)

    @property
    def label(self) -> str:
        return f"pauli n={self.n} generators={self.generators} memory≤{self.memory}"

    @property
    def generator_count(self) -> int:
        return self.generators

    @property
    def state_bits(self) -> int:
        """The degree up to which the space holds every code, which equals its memory.

        No row of a minimal basic matrix has more memory than the code has degree.
        """
        return self.memory

    def may_have_ancillas(self, ebits: Fraction | int | None) -> bool:
        # With no ebit count the answer is always yes, because the ids of stored runs depend on it.
        return ebits is None or super().may_have_ancillas(ebits)

    def candidate_count(self) -> int:
        return self.matrices.count

    def parts(self, wanted: Wanted, draws: Draws | None) -> Iterable[Part]:
        count = len(draws.numbers) if draws else self.candidate_count()
        if wanted.keep == "counts" and draws is None:
            return [Part(None, None, LISTING_COST * count + self.counting_cost(wanted, None))]
        return [Part(None, draws, (DISTANCE_COST if wanted.keep == "best" else ANALYSIS_COST) * count)]

    def search(self, work: Iterable[IndexRange], selection: Selection) -> None:
        for index_range in work:
            for code in self.matrices.codes(index_range):
                selection.consider(code)

    def batches(self, index_range: IndexRange, wanted: Wanted) -> Iterator[Batch]:
        from ..batch import one_by_one
        from .listing import listed

        if index_range.part.draws or self.matrices.vector_bits > WORD_BITS:
            return one_by_one(self.matrices.codes(index_range))
        return listed(self.matrices, index_range.of(self.candidate_count()))

    def counting_cost(self, wanted: Wanted, draws: Draws | None) -> int:
        rows = self.generators
        omegas = 2 ** (rows * rows * self.memory + rows * (rows - 1) // 2)
        codes = len(draws.numbers) if draws else self.candidate_count()
        return study_cost(codes, omegas, wanted, self.omega_settles_depth())

    def omega_settles_depth(self) -> bool:
        return False

    def tiny(self) -> Space:
        return PauliByMemory(2, 1, 0)

    def kernel_examples(self, analysis: list[Example]) -> list[Example]:
        """The analysis's calls without the first, for the free distance, which the search makes itself."""
        return analysis[1:]
