"""What the walk's Python side must be told about a kind of matrix. `MatrixShape` is the compiled side."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from ...core.kernels.words import Ints
from .dimensions import Profile
from .kernels.workspace import MatrixShape, Minors


class ColumnKind(ABC):
    """Matrices whose rows span a code over GF(`field`), as far as the walk needs. An instance has no state.

    Attributes:
        field: 4 or 2.
        symbol_values: The values that one symbol of a column can take.
        automorphisms: The kinds of `map_columns` that generate the symmetries other than row operations.
        automorphism_count: The order of the group that they generate.
        takes_large_orbits_first: Whether the columns are ordered by the size of their orbit before their
            weight. That leaves fewer matrices to walk where the rows' degrees differ much.
    """

    field: ClassVar[int]
    symbol_values: ClassVar[int] = 4
    automorphisms: ClassVar[tuple[int, ...]]
    automorphism_count: ClassVar[int]
    takes_large_orbits_first: ClassVar[bool] = False

    @abstractmethod
    def shape_of(self, n: int, profile: Profile, generator: bool) -> MatrixShape:
        """What the kernels are told of the matrices."""

    @abstractmethod
    def gram_tables(self, packed: Ints, shape: MatrixShape) -> object:
        """What the kind's own kernels know of each column's share of the Gram matrix."""

    def every_column(self, symbols: int, generator: bool) -> Ints:
        """The packed columns of so many symbols, ascending. Only a generator matrix may have a zero one."""
        return np.arange(0 if generator else 1, 4**symbols, dtype=np.int64)


class MatrixKind(ColumnKind):
    """Matrices that each stand for a quantum code.

    Attributes:
        floor: The least free distance that a code of the space can have.
    """

    floor: ClassVar[int]

    @abstractmethod
    def expansions(
        self, matrices: Ints, rank: int, skipped: bool, shape: MatrixShape, minors: Minors
    ) -> tuple[Ints, list[int]]:
        """The codes that the matrices (count, n) stand for, as `names` takes them, and their expansions.

        With `skipped`, the walk has passed over the matrices' images under the automorphisms.
        """

    @abstractmethod
    def names(self, codes: Ints, shape: MatrixShape, minors: Minors) -> list[str]:
        """For each of those codes, the text of the one check matrix that stands for its class."""
