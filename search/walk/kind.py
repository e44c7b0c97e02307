"""The Python interface of a kind of matrix for the walk. `MatrixShape` is the compiled interface."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from ...core.kernels.words import Ints
from .dimensions import Profile
from .kernels.workspace import MatrixShape, Minors


class ColumnKind(ABC):
    """A kind of matrix, with what the walk needs to tabulate its columns. An instance has no state.

    Attributes:
        field: The size, 4 or 2, of the field over which the rows span the code.
        symbol_values: The number of values that one symbol of a column can take.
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
        """The shape that the kernels are given for check or generator matrices of this size."""

    @abstractmethod
    def gram_tables(self, packed: Ints, shape: MatrixShape) -> object:
        """The kind's own tables of each packed column's share of the Gram matrix, for its pruning rules."""

    def every_column(self, symbols: int, generator: bool) -> Ints:
        """Every packed column of so many symbols, ascending. Only generator matrices may have 0."""
        return np.arange(0 if generator else 1, 4**symbols, dtype=np.int64)


class MatrixKind(ColumnKind):
    """A kind of matrix of which each one is a whole quantum code, unlike the halves of a CSS code.

    Attributes:
        floor: The least free distance that a code of the space can have.
    """

    floor: ClassVar[int]

    @abstractmethod
    def expansions(
        self, matrices: Ints, rank: int, skipped: bool, shape: MatrixShape, minors: Minors
    ) -> tuple[Ints, list[int]]:
        """The codes of the matrices (count, n), as `names` takes them, and the least expansion of each.

        `skipped` says that the walk has passed over the matrices' images under the automorphisms. Any such
        image whose least expansion may differ must then be added.
        """

    @abstractmethod
    def names(self, codes: Ints, shape: MatrixShape, minors: Minors) -> list[str]:
        """The text of the canonical form of each code that `expansions` returned."""
