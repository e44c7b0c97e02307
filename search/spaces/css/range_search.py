"""Searching index ranges of a CSS space, with a first threshold taken from the codes of lower degree."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from weakref import WeakSet

from ...selection.selection import Selection
from ...walk.clock import Clock
from ...walk.parts import IndexRange, Reach
from ...walk.threshold_search import run_searches
from .costs import costed_parts
from .pair_search import PairSearch
from .pairings import Splits
from .rules import ALL_RULES, CssRules

# The most that one degree of the head start may cost, in nanoseconds, and the most that all may take.
HEAD_START_COST, HEAD_START_SECONDS = 3 * 10**8, 1.5

_started: WeakSet[Selection] = WeakSet()


def search_ranges(
    size: Splits,
    work: Iterable[IndexRange],
    selection: Selection,
    rules: CssRules = ALL_RULES,
    clock: Clock | None = None,
    may_put_off: bool = True,
) -> list[Reach]:
    """Search the index ranges as `PrunedSpace.search_until` does. Other codes of the space may be offered."""
    work = list(work)
    is_exhaustive = not any(index_range.part.draws for index_range in work)
    if rules.head_start and selection.wanted.keep == "best" and is_exhaustive and selection not in _started:
        _started.add(selection)
        with Clock(HEAD_START_SECONDS) as head_clock:
            _head_start(size, selection, rules, head_clock)
    searches = (PairSearch(size.n, index_range, selection, rules) for index_range in work)
    return run_searches(searches, clock or Clock(), may_put_off)


def _head_start(size: Splits, selection: Selection, rules: CssRules, clock: Clock) -> None:
    """Give the selection a first threshold, by searching the spaces of degree 0, 1, … that are quick.

    With no threshold, a poor half would be paired with every half of the remaining degree. The codes found
    here belong to the space, and their own ranges offer them too, so the run's result does not change.
    """
    wanted = selection.wanted
    for ebits in size.wanted_ebits(wanted):
        if all(selection.last(Fraction(ebits, size.n), rank) for rank in wanted.rankings):
            continue
        for degree in range(size.degree):
            parts = costed_parts(replace(size, degree=degree), ebits, wanted, None)
            if sum(part.cost for part in parts) > HEAD_START_COST:
                break
            for part in parts:
                search = PairSearch(size.n, IndexRange(part, Fraction(0), Fraction(1)), selection, rules)
                search.run(search.start, clock, may_put_off=True)
                if clock.is_up():
                    return
