"""The work of one shard, the same on a Ray worker and inline."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from ...core.analysis import kernel_examples
from ...core.jit.helpers import compiling_ahead
from ...core.record import Record, Standing
from ..family import Family
from . import pauli_codes
from .selection import Selection
from .sharding import IndexRange, index_ranges, shard_ranges


def run_shard(family: Family, index: int, incumbents: Sequence[Standing] = ()) -> tuple[Record, ...]:
    """The records of a shard's codes: all for a census, or else those that enter the top.

    `incumbents` must be safely stored, for the shard drops what they beat. Which of them it is told of
    depends on timing, but a code of the final top is beaten by too few to be dropped.
    """
    selection = Selection(family, incumbents)
    search_ranges(shard_ranges(family, index), selection)
    return selection.records()


def search_ranges(work: Iterable[IndexRange], selection: Selection) -> None:
    family = selection.family
    if family.alphabet == "gf4":
        from .gf4_codes import search_gf4

        search_gf4(work, selection)
        return
    for index_range in work:
        for code in pauli_codes.codes(
            family, index_range.of(index_range.part.draws or range(pauli_codes.matrix_count(family)))
        ):
            selection.consider(code)


def warm_up(family: Family) -> None:
    """Compile or load the kernels that the family needs, by searching a tiny one of its kind."""
    examples = kernel_examples(degenerate=family.may_be_degenerate)
    if family.alphabet == "gf4":
        from .gf4_codes import name_a_class

        tiny = Family(n=2, k=1, degree=0, sample=family.sample and 16)
        with compiling_ahead([name_a_class, *examples]):
            search_ranges(index_ranges(tiny, Fraction(0), Fraction(1)), Selection(tiny))
    for example in examples:
        example()
