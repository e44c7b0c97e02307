"""Searching index ranges of a CSS space, with a first threshold taken from the codes of lower degree."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from weakref import WeakKeyDictionary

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

# The ebit counts for which each selection has had its head start.
_started: WeakKeyDictionary[Selection, set[int]] = WeakKeyDictionary()


def search_ranges(
    size: Splits,
    work: Iterable[IndexRange],
    selection: Selection,
    rules: CssRules = ALL_RULES,
    clock: Clock | None = None,
    may_put_off: bool = True,
) -> list[Reach]:
    """Search the index ranges as `PrunedSpace.search_until` does. Other codes of the space may be offered."""

    def searches() -> Iterator[PairSearch]:
        started = _started.setdefault(selection, set())
        for index_range in work:
            part = index_range.part
            wants_start = rules.head_start and selection.wanted.keep == "best" and not part.draws
            if wants_start and may_put_off and part.name.ebits not in started:
                started.add(part.name.ebits)
                with Clock(HEAD_START_SECONDS) as head_clock:
                    _head_start(size, part.name.ebits, selection, rules, head_clock)
            yield PairSearch(size.n, index_range, selection, rules)

    return run_searches(searches(), clock or Clock(), may_put_off)


def _head_start(size: Splits, ebits: int, selection: Selection, rules: CssRules, clock: Clock) -> None:
    """Give an ebit count a first threshold, by searching the spaces of degree 0, 1, … that are quick.

    With no threshold, a poor half would be paired with every half of the remaining degree. The codes found
    here belong to the space, and their own ranges offer them too, so the run's result does not change.
    """
    wanted = selection.wanted
    if all(selection.last(Fraction(ebits, size.n), rank) for rank in wanted.rankings):
        return
    for degree in range(size.degree):
        parts = costed_parts(replace(size, degree=degree), ebits, wanted, None)
        if sum(part.cost for part in parts) > HEAD_START_COST:
            return
        for part in parts:
            search = PairSearch(size.n, IndexRange(part, Fraction(0), Fraction(1)), selection, rules)
            search.run(search.start, clock, may_put_off=True)
            if clock.is_up():
                return
