"""What the search needs to know of a kind of code. A new kind subclasses `Space` and joins `SPACES`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar, Self

from ..selection.wanted import Wanted
from ..walk.parts import Draws, IndexRange, Part

if TYPE_CHECKING:
    from ...core.code import Code
    from ...core.jit.helpers import Example
    from ..selection.selection import Selection
    from .batch import Batch


@dataclass(frozen=True)
class Space(ABC):
    """A finite set of codes on `n` qubits. A subclass's further fields are the config keys that name one.

    A space checks its keys in `__post_init__`, cuts itself into parts, and offers the codes in a range of a
    part to a selection. It offers one and the same matrix for all codes that it takes to be equivalent.
    Importing a space must be quick, so it imports its kernels when it first needs them.

    Attributes:
        alphabet: The value of that config key which selects the space.
        among: The kind of code that an exhaustive search covers, as `Claim.among` names it.
        layout: The version of the cut into shards. Raise it with any change to which shard holds a code, or
            to the matrix that stands for a class, so that older runs are not resumed wrongly.
        can_count: Whether `batches` gives each class just once, as a census of counts needs.
        can_explore: Whether it holds every code of its kind up to a degree, and has `representatives`.
        can_size_past_limits: Whether a dry run can count and time a space that is past its search's limits.
    """

    alphabet: ClassVar[str]
    among: ClassVar[str]
    layout: ClassVar[int] = 1
    can_count: ClassVar[bool] = True
    can_explore: ClassVar[bool] = False
    can_size_past_limits: ClassVar[bool] = False

    n: int

    @classmethod
    def key_names(cls) -> tuple[str, ...]:
        """The config keys, other than n, that name a space of this kind."""
        return tuple(field.name for field in fields(cls))[1:]

    @property
    @abstractmethod
    def label(self) -> str:
        """The space in a few words, for tables."""

    @property
    @abstractmethod
    def generator_count(self) -> int:
        """The independent Pauli generators of each code."""

    @property
    @abstractmethod
    def state_bits(self) -> int:
        """The degree over GF(2) up to which the space has every code of its kind."""

    @property
    def ebit_counts(self) -> tuple[Fraction, ...]:
        """The ebits for each n qubits that leave a positive rate, ascending. Each is half a rank of Ω."""
        generators = self.generator_count
        ranks = range(max(0, 2 * (generators - self.n) + 1), generators + 1)
        return tuple(Fraction(rank, 2) for rank in ranks)

    def may_have_ancillas(self, ebits: Fraction | int | None) -> bool:
        """Whether a code with these ebits, or with any if None, can have ancillas and so be degenerate."""
        return 2 * (self.ebit_counts[0] if ebits is None else ebits) < self.generator_count

    def past_limits(self, draws: Draws | None) -> str | None:
        """The limits that forbid these draws from the space, or with None its whole search, if any do."""
        return None

    @abstractmethod
    def candidate_count(self) -> int:
        """The matrices that an exhaustive search would go through if it pruned none."""

    @abstractmethod
    def parts(self, wanted: Wanted, draws: Draws | None) -> Iterable[Part]:
        """The whole space, or these random draws from it, in parts. Costs come from a formula."""

    @abstractmethod
    def search(self, work: Iterable[IndexRange], selection: Selection) -> None:
        """Offer the selection every code in the ranges that it could keep."""

    def representatives(self, code: Code) -> list[Code]:
        """What `search` offers for the code's class, and for classes that differ from it only in frame."""
        raise NotImplementedError

    def batches(self, index_range: IndexRange, wanted: Wanted) -> Iterator[Batch]:
        """The codes of a range for a census of counts: each once, or in a sample as often as it is drawn.

        Some may fail the wanted conditions. This default serves where `search` offers each class once.
        """
        from .batch import EveryOffer, one_by_one

        self.search([index_range], offers := EveryOffer(wanted))
        return one_by_one(offers.codes)

    def counting_cost(self, wanted: Wanted, draws: Draws | None) -> int:
        """The nanoseconds of a census of counts that go to studying codes, and not to listing them."""
        return 0

    def omega_settles_depth(self) -> bool:
        """Whether the matrices offered are minimal basic, so that Ω alone tells their encoder's depth."""
        return True

    def quicker_to_time(self, cost: int) -> Self | None:
        """A smaller space to time in place of this one, if a search of this `cost` is too slow to time."""
        return None

    def tiny(self) -> Space:
        """A space whose whole search takes no time, and calls the same kernels."""
        return self

    def kernel_examples(self, analysis: list[Example]) -> list[Example]:
        """Calls that spare cores compile while this one compiles the search, given those of the analysis."""
        return analysis
