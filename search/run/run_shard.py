"""The work of a shard or a piece of one, which is the same on a Ray worker and in the driver's process."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict
from fractions import Fraction
from time import perf_counter

from ...core.analysis import PROCEDURE_EXAMPLE, kernel_examples
from ...core.census_counts import CensusCounts
from ...core.jit.helpers import compiling_ahead
from ...core.pieces import Piece, joined
from ...core.record import Record, Standing
from ..family import Family, space_of, wanted_of
from ..selection.selection import Selection
from ..spaces.space import PrunedSpace
from ..walk.clock import Clock, Overdue
from ..walk.parts import ANALYSIS_COST
from .assignment import Assignment, Delivery
from .sharding import Stretch, index_ranges, shard_ranges

# The rough cost, in nanoseconds, of the first step through a space whose search does not watch the clock.
FIRST_STEP_COST = 10**6


def run_piece(family: Family, work: Assignment, incumbents: Sequence[Standing], seconds: float) -> Delivery:
    """Work on a piece of a shard for about so many seconds, and return what is done, which is never nothing.

    The work drops every code that the `incumbents` beat, so they must be safely stored. Which incumbents it
    is told of depends on timing. The run's result does not, because too few codes beat a code of the final
    top for any piece to drop it. A round of an exploration is never cut.
    """
    selection = Selection(wanted_of(family), incumbents)
    if family.explore:
        from ..exploration.rounds import explore_round

        explore_round(space_of(family), family.seed, work.shard, selection)
        return Delivery(selection.records())
    with Clock(seconds, lambda: len(selection) * ANALYSIS_COST / 1e9) as clock:
        stretch = Stretch(shard_ranges(family, work.shard))
        done, looked = cover(family, stretch, work.piece, selection, clock, may_put_off=not work.is_for_ties)
    return Delivery(selection.records(), joined(done), looked)


def run_shard(
    family: Family, index: int, incumbents: Sequence[Standing] = ()
) -> tuple[Record, ...] | CensusCounts:
    """Search a whole shard with no clock, and return its census counts or the records of its kept codes."""
    delivery = run_piece(family, Assignment(index), incumbents, math.inf)
    return delivery.done[0].counts or delivery.records


def cover(
    family: Family, stretch: Stretch, piece: Piece, selection: Selection, clock: Clock, *, may_put_off: bool
) -> tuple[list[Piece], Fraction]:
    """Search or count a piece until the clock is up. Returns `Delivery.done` and `Delivery.looked`."""
    space = space_of(family)
    done: list[Piece] = []
    if family.keep == "counts":
        from .counting import count_ranges

        with suppress(Overdue):
            for step in steps(stretch, piece, clock, are_dyadic=True):
                counts = count_ranges(family, stretch.within(step).values(), clock if done else None)
                done.append(step._replace(counts=counts))
    elif not isinstance(space, PrunedSpace):
        for step in steps(stretch, piece, clock):
            space.search(stretch.within(step).values(), selection)
            done.append(step)
    elif ranges := stretch.within(piece):
        reaches = space.search_until(ranges.values(), selection, clock, may_put_off)
        for span, reach in zip(ranges, reaches, strict=False):
            stop, looked = (span.start + share * span.width for share in reach)
            done.append(Piece(max(span.start, piece.start), stop))
        return done, looked
    return done or [piece], (done or [piece])[-1].stop


def steps(stretch: Stretch, piece: Piece, clock: Clock, *, are_dyadic: bool = False) -> Iterator[Piece]:
    """Steps through a piece until the clock is up.

    The steps grow while the caller is quick, or takes little longer than it must to reach a step's place.
    """
    halvings = int(stretch.cost / FIRST_STEP_COST).bit_length() if clock.seconds < math.inf else 0
    start, size, quickest = piece.start, Fraction(1, 2**halvings), math.inf
    while start < piece.stop:
        step, started = size, perf_counter()
        while are_dyadic and (start % step or start + step > piece.stop):
            step /= 2
        yield Piece(start, start := min(start + step, piece.stop))
        if clock.is_up():
            return
        quickest = min(quickest, taken := perf_counter() - started)
        size = max(size, 2 * step) if taken <= max(clock.seconds / 8, 2 * quickest) else step / 2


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
