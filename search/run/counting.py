"""A shard of a census that stores no codes: it tallies the codes by their Ω, and studies each Ω once."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache
from time import thread_time

import numpy as np

from ...core.census_counts import KEPT_EXAMPLES, CensusCounts, ExampleCode
from ...core.code import Code
from ...core.distance.distances import distances
from ...core.kernels.words import Ints
from ...core.reduction.finite_depth import has_finite_depth
from ...core.reduction.least_expansion import least_expansion
from ...core.reduction.paper_outcome import paper_result
from ..convergence.findings import Contribution, counts_of, finding
from ..family import Family, space_of, wanted_of
from ..selection.selection import past_budget
from ..spaces.batch import Batch
from ..walk.clock import Clock
from ..walk.parts import REMEMBERED_OMEGAS, IndexRange

# The number of the finding for a code that the family's conditions exclude.
_LEFT_OUT = 0


def count_ranges(family: Family, work: Iterable[IndexRange], clock: Clock | None = None) -> CensusCounts:
    """The census counts of the family's codes in the index ranges, with the smallest examples.

    Raises `Overdue` if the clock is.
    """
    watch = (clock or Clock()).check
    known, space, code_by_code = _known(family), space_of(family), family.counts_code_by_code
    codes: Counter[Contribution] = Counter()
    examples = _Examples()
    for index_range in work:
        for batch in space.batches(index_range, wanted_of(family)):
            watch()
            numbers = known.numbers_of(batch, watch)
            if code_by_code:
                for place in np.flatnonzero(numbers).tolist():
                    watch()
                    numbers[place] *= _meets_other_conditions(family, batch.code(place))
            counts = np.bincount(numbers[numbers != _LEFT_OUT])
            met = {number: known.findings[number] for number in np.flatnonzero(counts).tolist()}
            codes.update({found: int(counts[number]) for number, found in met.items()})
            for kind in {kind for found in met.values() for kind in found.kinds}:
                wanted = [number for number, found in met.items() if kind in found.kinds]
                examples.offer(kind, batch, np.flatnonzero(np.isin(numbers, wanted)))
    return counts_of(codes) + examples.counts


def study_seconds(family: Family, code: Code) -> tuple[float, float]:
    """The CPU seconds of studying a code's Ω, and of testing the code itself if the family needs that."""
    known, started = _KnownOmegas(family), thread_time()
    is_wanted, studied = known.study(code) != _LEFT_OUT, thread_time()
    if not (is_wanted and family.counts_code_by_code):
        return studied - started, 0
    _meets_other_conditions(family, code)
    return studied - started, thread_time() - studied


class _KnownOmegas:
    """A cache of the study's finding for each Ω that this process has met. Each finding has a number."""

    def __init__(self, family: Family) -> None:
        self.findings = [Contribution((), ())]
        self._family = family
        self._settles_depth = space_of(family).omega_settles_depth()
        self._by_finding: dict[Contribution, int] = {}
        self._by_omega: dict[Hashable, int] = {}

    def numbers_of(self, batch: Batch, watch: Callable[[], None]) -> Ints:
        """The number of the finding for each code of the batch. It calls `watch` before studying an Ω."""
        if len(self._by_omega) > REMEMBERED_OMEGAS:
            self._by_omega = {}
        known, omegas = self._by_omega, batch.omegas
        numbers = np.array([known.get(omega, -1) for omega in omegas], np.int64)
        for place in np.flatnonzero(numbers < 0).tolist():
            if omegas[place] not in known:
                watch()
                known[omegas[place]] = self.study(batch.code(place))
            numbers[place] = known[omegas[place]]
        return numbers

    def study(self, code: Code) -> int:
        """The number of the finding for the code's Ω, or _LEFT_OUT if the family excludes that Ω."""
        family = self._family
        if code.rate == 0 or family.ebits not in (None, code.entanglement * code.n):
            return _LEFT_OUT
        least = least_expansion(code.omega)
        if family.fit_only and least * code.n > family.max_frame:
            return _LEFT_OUT
        if family.finite_depth and (least > 1 or (self._settles_depth and not has_finite_depth(code))):
            return _LEFT_OUT
        found = finding(code.omega, paper_result(code, family.max_frame), code.n, least, family.max_frame)
        if found not in self._by_finding:
            self._by_finding[found] = len(self.findings)
            self.findings.append(found)
        return self._by_finding[found]


_known = lru_cache(maxsize=1)(_KnownOmegas)


def _meets_other_conditions(family: Family, code: Code) -> bool:
    """Whether the code meets the conditions that Ω may not settle: finite depth and `min_distance`."""
    if family.finite_depth and not has_finite_depth(code):
        return False
    if family.min_distance is None:
        return True
    if (free_distance := distances(code).free_distance) is None:
        raise past_budget("free distance", code)
    return free_distance >= family.min_distance


class _Examples:
    """The smallest codes found so far for each kind of finding, which the census keeps as examples."""

    def __init__(self) -> None:
        self.counts = CensusCounts()
        self._sizes: dict[str, list[int]] = {}

    def offer(self, kind: str, batch: Batch, places: Ints) -> None:
        """Add the batch's codes at these places as examples of a kind, if they are small enough."""
        sizes = batch.sizes[places]
        least = np.sort(np.append(sizes, self._sizes.get(kind, sizes[:0])))[:KEPT_EXAMPLES].tolist()
        self._sizes[kind] = least
        codes = map(batch.code, places[sizes <= least[-1]].tolist())
        self.counts += CensusCounts(
            smallest={kind: tuple(ExampleCode.of(str(code), code.pauli) for code in codes)}
        )
