"""The codes that a shard keeps, out of those that its search offers."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from operator import methodcaller

from ...core.analysis import analyze
from ...core.code import Code
from ...core.distance.distances import distances
from ...core.errors import JobError
from ...core.record import Rank, Record, Standing, tops
from ...core.reduction.finite_depth import has_finite_depth
from ...core.reduction.least_expansion import least_frame
from .wanted import Wanted


class Selection:
    """The codes that a shard keeps: every code for a census, and otherwise the best codes so far.

    There is a *top*, a list of the best codes, for each entanglement and each wanted ranking. The tops start
    with the `incumbents`, the best codes that the run has already stored, so that only better codes are kept.
    """

    def __init__(self, wanted: Wanted, incumbents: Sequence[Standing] = ()) -> None:
        self.wanted = wanted
        self._rankings = wanted.rankings
        self._tops: dict[tuple[Fraction, Rank], list[Standing]] = defaultdict(list)
        self._kept: dict[str, tuple[Standing, Callable[[], Code]]] = {}
        if wanted.keep == "best":
            self._tops.update(tops(incumbents, self._rankings, wanted.top))

    def __len__(self) -> int:
        """The number of codes that are kept, not counting the incumbents."""
        return len(self._kept)

    def last(self, entanglement: Fraction, rank: Rank) -> Standing | None:
        """The worst code in a top, which a new code must beat; or None while that top has room."""
        top = self._tops[entanglement, rank]
        return top[-1] if len(top) == self.wanted.top else None

    def admits(self, standing: Standing) -> bool:
        """Whether a code with this standing could be kept, ignoring its id. A frame of 0 means any frame."""
        wanted = self.wanted
        if standing.free_distance < (wanted.min_distance or 0):
            return False
        if wanted.fit_only and standing.frame > wanted.max_frame:
            return False
        lasts = ((rank, self.last(standing.entanglement, rank)) for rank in self._rankings)
        return any(not last or standing.key_by(rank)[:3] <= last.key_by(rank)[:3] for rank, last in lasts)

    def offer(self, standing: Standing, build: Callable[[], Code]) -> None:
        """Keep a code if its standing earns a place. `build` makes the code, if it is kept to the end."""
        if self.admits(standing) and (self.wanted.keep == "all" or self._enter(standing)):
            self._kept[standing.id] = standing, build

    def consider(self, code: Code) -> None:
        """Compute the distances of a code that no kernel has measured, and then offer the code."""
        if self.wanted.ebits not in (None, code.entanglement * code.n):
            return
        if self.wanted.finite_depth and not has_finite_depth(code):
            return
        found = distances(code)
        if not found.multiplicity:
            raise past_budget("free distance", code)
        if "distance" in self._rankings and not found.logical_multiplicity:
            raise past_budget("distance", code)
        by_distance = found.distance or 0, found.logical_multiplicity or 0
        standing = Standing(
            code.entanglement, found.free_distance or 0, found.multiplicity, 0, "", *by_distance
        )
        if self.admits(standing):
            self.offer(replace(standing, frame=least_frame(code).frame, id=code.id), lambda: code)

    def shorten(self, top: int) -> None:
        """Cut every top down to so many codes, and forget the codes that are then in none."""
        self.wanted = replace(self.wanted, top=top)
        for standings in self._tops.values():
            del standings[top:]
        self._kept = {name: kept for name, kept in self._kept.items() if self._is_held(kept[0])}

    def standings(self) -> list[Standing]:
        """The standing of each code that is kept."""
        return [standing for standing, _ in self._kept.values()]

    def records(self) -> tuple[Record, ...]:
        """The full analysis of each code that is kept."""
        return tuple(self.analyses())

    def analyses(self) -> Iterator[Record]:
        """The same records as `records` gives, each made when it is asked for."""
        return (self._record(standing, build()) for standing, build in self._kept.values())

    def _enter(self, standing: Standing) -> bool:
        """Put a code in each top that it belongs to, and return whether it entered any.

        A code that is thereby pushed out of its last top is forgotten.
        """
        if self._is_held(standing):
            return False
        displaced = []
        for rank in self._rankings:
            top = self._tops[standing.entanglement, rank]
            insort(top, standing, key=methodcaller("key_by", rank))
            if len(top) > self.wanted.top:
                displaced.append(top.pop())
        gone = {other.id for other in displaced if not self._is_held(other)}
        for code_id in gone:
            self._kept.pop(code_id, None)
        return standing.id not in gone

    def _is_held(self, standing: Standing) -> bool:
        """Whether the code is in some top."""
        for rank in self._rankings:
            top, key = self._tops[standing.entanglement, rank], standing.key_by(rank)
            place = bisect_left(top, key, key=methodcaller("key_by", rank))
            if place < len(top) and top[place].id == standing.id:
                return True
        return False

    def _record(self, standing: Standing, code: Code) -> Record:
        """The full analysis of a kept code. Raises JobError if it disagrees with what the search found."""
        record = analyze(code, max_frame=self.wanted.max_frame)
        bounds = record.free_distance_bounds
        if bounds and bounds[0] <= standing.free_distance <= bounds[1]:
            # The search proved what the analysis's budget left open.
            record = replace(
                record,
                free_distance=standing.free_distance,
                multiplicity=standing.multiplicity,
                free_distance_bounds=None,
            )
        found, rankings = record.standing, self._rankings
        if "distance" in rankings and not record.logical_multiplicity:
            if record.least.ancillas:
                raise past_budget("distance", code)
            rankings = ("free_distance",)
        # The search and the analysis use different algorithms, so this checks every number that a ranking
        # uses.
        agrees = all(found.key_by(rank) == standing.key_by(rank) for rank in rankings)
        fits = found.entanglement == standing.entanglement and (
            record.finite_depth or not self.wanted.finite_depth
        )
        if not (agrees and fits):
            raise JobError(
                f"the search found {standing} for {code}, but the analysis {found}; "
                "this is a fault in eaqcc, so please report it"
            )
        return record


def past_budget(name: str, code: Code) -> JobError:
    """The error for a code whose distance or free distance, as `name` says, was too costly to compute."""
    return JobError(
        f"the {name} of {code} is past the budget, so it cannot be ranked; search a family of lower degree"
    )
