"""The interface of a space of codes. A new kind of code subclasses `Space` and is added to `SPACES`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

from ..selection.wanted import Wanted
from ..walk.parts import Draws, IndexRange, Part, Reach

if TYPE_CHECKING:
    from ...core.code import Code
    from ...core.jit.helpers import Example
    from ..selection.selection import Selection
    from ..walk.clock import Clock
    from .batch import Batch


@dataclass(frozen=True)
class Space(ABC):
    """A finite set of codes on `n` qubits. A subclass's further fields are the config keys that describe it.

    A space checks its keys in `__post_init__`, cuts itself into parts, and offers the codes in a range of a
    part to a selection. It offers one and the same matrix for all codes that it takes to be equivalent.
    Importing a space must be quick, so it imports its kernels when it first needs them.

    Attributes:
        alphabet: The value of the config key `alphabet` that selects the space.
        among: The kind of code that an exhaustive search covers, as `Claim.among` names it.
        layout: The version of the cut into shards. Raise it with any change to which shard holds a code, or
            to the matrix that stands for a class, so that older runs are not resumed wrongly.
        can_count: Whether `batches` gives each class just once, as a census of counts needs.
        can_explore: Whether it holds every code of its kind up to a degree, and has `representatives`.
        can_size_past_limits: Whether a dry run can count and cost a space that is past its search's limits.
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
        """The config keys, other than n, that describe a space of this kind."""
        return tuple(field.name for field in fields(cls))[1:]

    @property
    @abstractmethod
    def label(self) -> str:
        """A description of the space in a few words, for tables."""

    @property
    @abstractmethod
    def generator_count(self) -> int:
        """The number of independent Pauli generators that each code has."""

    @property
    @abstractmethod
    def state_bits(self) -> int:
        """The degree over GF(2) up to which the space has every code of its kind."""

    @property
    def ebit_counts(self) -> tuple[Fraction, ...]:
        """The numbers of ebits per frame that leave a positive rate, ascending. Each is half a rank of Ω."""
        generators = self.generator_count
        ranks = range(max(0, 2 * (generators - self.n) + 1), generators + 1)
        return tuple(Fraction(rank, 2) for rank in ranks)

    def may_have_ancillas(self, ebits: Fraction | int | None) -> bool:
        """Whether a code with so many ebits (None: any number) can have ancillas, and so be degenerate."""
        return 2 * (self.ebit_counts[0] if ebits is None else ebits) < self.generator_count

    def past_limits(self, draws: Draws | None) -> str | None:
        """A sentence on the limits that the space exceeds, or None if it can be searched.

        The limits are those of a sample if `draws` are given, and otherwise those of an exhaustive search.
        """
        return None

    @abstractmethod
    def candidate_count(self) -> int:
        """The number of matrices that an exhaustive search would go through if it pruned none."""

    @abstractmethod
    def parts(self, wanted: Wanted, draws: Draws | None) -> Iterable[Part]:
        """The parts that the space, or these random draws from it, is cut into, each with a rough cost."""

    @abstractmethod
    def search(self, work: Iterable[IndexRange], selection: Selection) -> None:
        """Search the index ranges, and offer the selection every code in them that it could keep."""

    def representatives(self, code: Code) -> list[Code]:
        """The canonical forms of the code's class, and of the classes that differ from it only in frame.

        These are the very matrices that `search` offers for those classes.
        """
        raise NotImplementedError

    def batches(self, index_range: IndexRange, wanted: Wanted) -> Iterator[Batch]:
        """The codes of an index range in batches, for a census of counts.

        Each code comes once, or in a sample as often as it is drawn. Some codes may fail the wanted
        conditions. This default serves a space whose `search` offers each class once.
        """
        from .batch import EveryOffer, one_by_one

        self.search([index_range], offers := EveryOffer(wanted))
        return one_by_one(offers.codes)

    def counting_cost(self, wanted: Wanted, draws: Draws | None) -> int:
        """The nanoseconds that a census of counts spends on studying the codes, as against listing them."""
        return 0

    def omega_settles_depth(self) -> bool:
        """Whether Ω alone tells if a code's encoder has finite depth, as for minimal basic matrices."""
        return True

    def can_probe(self, part: Part) -> bool:
        """Whether the tables that a part needs are small enough for a forecast to build."""
        return True

    def tiny(self) -> Space:
        """A space that is searched in no time with the same kernels, and so serves to compile them."""
        return self

    def kernel_examples(self, analysis: list[Example]) -> list[Example]:
        """Small calls whose kernels spare cores should compile ahead, given the analysis's own such calls."""
        return analysis


class PrunedSpace(Space):
    """A space that is searched by branch and bound.

    Its work is too uneven to be cut beforehand, so its search watches the clock itself.
    """

    @abstractmethod
    def search_until(
        self, work: Iterable[IndexRange], selection: Selection, clock: Clock, may_put_off: bool
    ) -> list[Reach]:
        """Search the index ranges in turn until the clock is up, and return the reach of each that began.

        Some stretch is always completed. With `may_put_off`, the search may look ahead for better codes
        before it takes those that only tie.
        """

    def search(self, work: Iterable[IndexRange], selection: Selection) -> None:
        from ..walk.clock import Clock

        self.search_until(work, selection, Clock(), True)
