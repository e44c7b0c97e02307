"""Which of the codes that a shard meets it keeps."""

from bisect import insort
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from operator import methodcaller

from ...core.analysis import analyze
from ...core.code import Code
from ...core.distance.distances import distances
from ...core.errors import JobError
from ...core.record import Rank, Record, Standing
from ...core.reduction.finite_depth import has_finite_depth
from ...core.reduction.least_expansion import least_frame
from ..family import Family


class Selection:
    """Every code offered, for a census; otherwise those that enter a top beside the run's incumbents.

    There is a top for each entanglement and each of the family's rankings.
    """

    def __init__(self, family: Family, incumbents: Sequence[Standing] = ()) -> None:
        self.family = family
        self._rankings = family.rankings
        self._tops: dict[tuple[Fraction, Rank], list[Standing]] = defaultdict(list)
        self._kept: dict[str, tuple[Standing, Callable[[], Code]]] = {}
        if family.keep == "best":
            for standing in incumbents:
                self._enter(standing)

    def last(self, entanglement: Fraction, rank: Rank) -> Standing | None:
        """The code to beat, once the top is full."""
        top = self._tops[entanglement, rank]
        return top[-1] if len(top) == self.family.top else None

    def admits(self, standing: Standing) -> bool:
        """Whether a code with these numbers could be kept, whatever its id. A frame of 0 stands for any."""
        family = self.family
        if standing.free_distance < (family.min_distance or 0):
            return False
        if family.fit_only and standing.frame > family.max_frame:
            return False
        lasts = ((rank, self.last(standing.entanglement, rank)) for rank in self._rankings)
        return any(not last or standing.key_by(rank)[:3] <= last.key_by(rank)[:3] for rank, last in lasts)

    def offer(self, standing: Standing, build: Callable[[], Code]) -> None:
        """Keep a code if it earns a place. Only one that still holds it at the end is built."""
        if self.admits(standing) and (self.family.keep == "all" or self._enter(standing)):
            self._kept[standing.id] = standing, build

    def consider(self, code: Code) -> None:
        """Offer a code whose numbers no kernel has worked out."""
        if self.family.finite_depth and not has_finite_depth(code):
            return
        found = distances(code)
        if not found.multiplicity or ("distance" in self._rankings and not found.logical_multiplicity):
            raise JobError(
                f"the {'distance' if found.multiplicity else 'free distance'} of {code} is past the budget, "
                "so it cannot be ranked; search a family of lower degree"
            )
        by_distance = found.distance or 0, found.logical_multiplicity or 0
        standing = Standing(
            code.entanglement, found.free_distance or 0, found.multiplicity, 0, "", *by_distance
        )
        if self.admits(standing):
            self.offer(replace(standing, frame=least_frame(code).frame, id=code.id), lambda: code)

    def standings(self) -> list[Standing]:
        return [standing for standing, _ in self._kept.values()]

    def records(self) -> tuple[Record, ...]:
        """The full analysis of each code kept."""
        return tuple(self._record(standing, build()) for standing, build in self._kept.values())

    def _enter(self, standing: Standing) -> bool:
        """Put a code in each top that it belongs to, and let go of those that then are in none."""
        tops = [self._tops[standing.entanglement, rank] for rank in self._rankings]
        if any(standing in top for top in tops):
            return False
        displaced = []
        for rank, top in zip(self._rankings, tops, strict=True):
            insort(top, standing, key=methodcaller("key_by", rank))
            if len(top) > self.family.top:
                displaced.append(top.pop())
        gone = {other.id for other in displaced if not any(other in top for top in tops)}
        for code_id in gone:
            self._kept.pop(code_id, None)
        return standing.id not in gone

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
        found = record.standing
        agrees = found == standing and all(
            found.key_by(rank) == standing.key_by(rank) for rank in self._rankings
        )
        if not agrees or (self.family.finite_depth and not record.finite_depth):
            raise JobError(
                f"the search found {standing} for {code}, but the analysis {found}; "
                "this is a fault in eaqcc, so please report it"
            )
        return record
