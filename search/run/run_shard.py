"""The work of one shard, which is the same on a Ray worker and in the driver's own process."""

from collections.abc import Sequence
from dataclasses import asdict
from fractions import Fraction

from ...core.analysis import PROCEDURE_EXAMPLE, kernel_examples
from ...core.census_counts import CensusCounts
from ...core.jit.helpers import compiling_ahead
from ...core.record import Record, Standing
from ..family import Family, space_of, wanted_of
from ..selection.selection import Selection
from .sharding import index_ranges, shard_ranges

ShardResult = tuple[Record, ...] | CensusCounts


def run_shard(family: Family, index: int, incumbents: Sequence[Standing] = ()) -> ShardResult:
    """Search one shard, and return its census counts or the records of the codes that it keeps.

    The shard drops every code that the `incumbents` beat, so they must be safely stored. Which incumbents a
    shard is told of depends on timing. The run's result does not, because too few codes beat a code of the
    final top for any shard to drop it.
    """
    if family.keep == "counts":
        from .counting import count_ranges

        return count_ranges(family, shard_ranges(family, index))
    selection = Selection(wanted_of(family), incumbents)
    if family.explore:
        from ..exploration.rounds import explore_round

        explore_round(space_of(family), family.seed, index, selection)
    else:
        space_of(family).search(shard_ranges(family, index), selection)
    return selection.records()


def warm_up(family: Family) -> None:
    """Compile or load the kernels that the family needs, by searching a tiny family of the same kind."""
    space = space_of(family).tiny()
    tiny = Family(alphabet=space.alphabet, keep=family.keep, sample=family.sample and 16, **asdict(space))
    work = index_ranges(tiny, Fraction(0), Fraction(1))
    if family.explore:
        from ..exploration.rounds import explore_round

        examples = [*space.kernel_examples([]), *kernel_examples(degenerate=family.may_be_degenerate)]
        with compiling_ahead(examples):
            explore_round(space, 0, 0, Selection(wanted_of(tiny)))
    elif family.keep == "counts":
        from .counting import count_ranges

        examples = [PROCEDURE_EXAMPLE]
        with compiling_ahead(examples):
            count_ranges(tiny, work)
    else:
        examples = kernel_examples(degenerate=family.may_be_degenerate)
        with compiling_ahead(space.kernel_examples(examples)):
            space.search(work, Selection(wanted_of(tiny)))
    for example in examples:
        example()
