"""The work of one shard, the same on a Ray worker and inline."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from ...core.analysis import PROCEDURE_EXAMPLE, kernel_examples
from ...core.census_counts import CensusCounts
from ...core.jit.helpers import compiling_ahead
from ...core.record import Record, Standing
from ..family import Family
from . import pauli_codes
from .gf4_codes import name_a_class, search_gf4
from .selection import Selection
from .sharding import IndexRange, index_ranges, shard_ranges

ShardResult = tuple[Record, ...] | CensusCounts


def run_shard(family: Family, index: int, incumbents: Sequence[Standing] = ()) -> ShardResult:
    """What the family keeps of a shard's codes: their counts, all their records, or those that enter the top.

    `incumbents` must be safely stored, for the shard drops what they beat. Which of them it is told of
    depends on timing, but a code of the final top is beaten by too few to be dropped.
    """
    if family.keep == "counts":
        from .counting import count_ranges

        return count_ranges(family, shard_ranges(family, index))
    selection = Selection(family, incumbents)
    search_ranges(shard_ranges(family, index), selection)
    return selection.records()


def search_ranges(work: Iterable[IndexRange], selection: Selection) -> None:
    family = selection.family
    if family.alphabet == "gf4":
        search_gf4(work, selection)
        return
    for index_range in work:
        for code in pauli_codes.codes(
            family, index_range.of(index_range.part.draws or range(pauli_codes.matrix_count(family)))
        ):
            selection.consider(code)


def warm_up(family: Family) -> None:
    """Compile or load the kernels that the family needs, by searching a tiny one of its kind."""
    shape: dict[str, Any] = (
        {"k": 1, "degree": 0} if family.alphabet == "gf4" else {"generators": 1, "memory": 0}
    )
    tiny = Family(alphabet=family.alphabet, n=2, keep=family.keep, sample=family.sample and 16, **shape)
    work = index_ranges(tiny, Fraction(0), Fraction(1))
    if family.keep == "counts":
        from .counting import count_ranges

        examples = [PROCEDURE_EXAMPLE]
        with compiling_ahead(examples):
            count_ranges(tiny, work)
    else:
        examples = kernel_examples(degenerate=family.may_be_degenerate)
        with compiling_ahead([name_a_class, *examples] if family.alphabet == "gf4" else examples[1:]):
            search_ranges(work, Selection(tiny))
    for example in examples:
        example()
