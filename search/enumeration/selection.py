"""Which of the codes that a shard meets it keeps."""

from bisect import insort
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from operator import attrgetter

from ...core.analysis import analyze
from ...core.code import Code
from ...core.distance.distances import distances
from ...core.errors import JobError
from ...core.record import Record, Standing
from ...core.reduction.least_expansion import least_frame
from ..family import Family


class Selection:
    """Every code offered, for a census; otherwise those that enter the top beside the run's incumbents."""

    def __init__(self, family: Family, incumbents: Sequence[Standing] = ()) -> None:
        self.family = family
        self._tops: dict[Fraction, list[Standing]] = defaultdict(list)
        self._kept: dict[str, tuple[Standing, Callable[[], Code]]] = {}
        for standing in sorted(incumbents, key=attrgetter("key")):
            self._tops[standing.entanglement].append(standing)

    def last(self, entanglement: Fraction) -> Standing | None:
        """The code to beat, once the top is full."""
        top = self._tops[entanglement]
        return (
            top[self.family.top - 1] if self.family.keep == "best" and len(top) >= self.family.top else None
        )

    def admits(self, entanglement: Fraction, distance: int, multiplicity: int, frame: int = 0) -> bool:
        """Whether a code with these numbers could be kept. Asking first saves working out the rest."""
        family, last = self.family, self.last(entanglement)
        if distance < (family.min_distance or 0) or (family.fit_only and frame > family.max_frame):
            return False
        return last is None or (-distance, multiplicity, frame) <= last.key[:3]

    def offer(self, standing: Standing, build: Callable[[], Code]) -> None:
        """Keep a code if it earns a place. Only one that still holds it at the end is built."""
        if not self.admits(
            standing.entanglement, standing.free_distance, standing.multiplicity, standing.frame
        ):
            return
        top, last = self._tops[standing.entanglement], self.last(standing.entanglement)
        if self.family.keep == "best":
            if (last and standing.key >= last.key) or standing in top:
                return
            insort(top, standing, key=attrgetter("key"))
            if last:
                self._kept.pop(top.pop().id, None)
        self._kept[standing.id] = standing, build

    def consider(self, code: Code) -> None:
        """Offer a code whose numbers no kernel has worked out."""
        found = distances(code)
        if found.free_distance is None or found.multiplicity is None:
            raise JobError(
                f"the free distance of {code} is past the budget, so it cannot be ranked; "
                "search a family of lower degree"
            )
        numbers = code.entanglement, found.free_distance, found.multiplicity
        if self.admits(*numbers):
            self.offer(Standing(*numbers, least_frame(code).frame, code.id), lambda: code)

    def standings(self) -> list[Standing]:
        return [standing for standing, _ in self._kept.values()]

    def records(self) -> tuple[Record, ...]:
        """The full analysis of each code kept."""
        return tuple(self._record(standing, build()) for standing, build in self._kept.values())

    def _record(self, standing: Standing, code: Code) -> Record:
        record = analyze(code, max_frame=self.family.max_frame)
        bounds = record.free_distance_bounds
        if bounds and bounds[0] <= standing.free_distance <= bounds[1]:
            # The search proved what the analysis's budget left open.
            record = replace(
                record,
                free_distance=standing.free_distance,
                multiplicity=standing.multiplicity,
                free_distance_bounds=None,
            )
        # The two come by different routes, so this guards every number that a ranking rests on.
        if record.standing != standing:
            raise JobError(
                f"the search found {standing} for {code}, but the analysis {record.standing}; "
                "this is a fault in eaqcc, so please report it"
            )
        return record
