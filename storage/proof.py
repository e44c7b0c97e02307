"""What the catalog's exhaustive runs prove about a code. Where in doubt, they prove nothing.

A code's rivals are the codes that share its n, k (or count of Pauli generators) and entanglement, and have
at most its degree.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from sqlalchemy import Connection, select

from ..core.record import Rank, Record, Standing
from .filters import Filters
from .queries import best_of_each_shape, shapes_in_doubt
from .run import Run
from .tables.rows import STANDING, Shape, shape_from_id, standing_from_row
from .tables.run_shards import all_runs
from .tables.schema import codes, run_codes

# A later release may add a key or a value that narrows a family. Such a run proves nothing here.
_UNDERSTOOD = {
    *("alphabet", "n", "k", "degree", "generators", "memory", "ebits"),
    *("keep", "top", "max_frame", "fit_only", "min_distance", "seed", "rank", "finite_depth"),
}


@dataclass(frozen=True)
class Proof:
    """The run `run` shows that no rival has a greater distance, nor an equal one with less multiplicity.

    `by` says which distance that is, and the multiplicity is the one that belongs to it. With `max_frame`
    it holds only of rivals within that least frame, and with `finite_depth` only of those that have it.
    """

    run: str
    by: Rank
    max_frame: int | None
    finite_depth: bool = False


class _Scope(NamedTuple):
    """The rivals that a run considered, that a query allows, or that a proof is about."""

    max_frame: int | None
    finite_depth: bool

    @classmethod
    def of_run(cls, run: Run) -> _Scope:
        cap = run.max_frame if run.config.get("fit_only") else None
        return cls(cap, bool(run.config.get("finite_depth")))

    def __and__(self, other: _Scope) -> _Scope:
        cap = min(filter(None, (self.max_frame, other.max_frame)), default=None)
        return _Scope(cap, self.finite_depth or other.finite_depth)

    def holds(self, frame: int, finite_depth: bool | None) -> bool:
        return frame <= (self.max_frame or math.inf) and (bool(finite_depth) or not self.finite_depth)


class Prover:
    """Finds proofs for `winners`, the best code of each shape by `rank` among those that pass `filters`."""

    def __init__(
        self, connection: Connection, winners: Sequence[Record], filters: Filters, rank: Rank
    ) -> None:
        runs = [run for run in all_runs(connection) if run.exhaustive and _is_understood(run)]
        self._connection, self._rank = connection, rank
        self._asked = _Scope(filters.max_frame, filters.finite_depth)
        self._entrants = _entrants(connection, [run.id for run in runs if not run.census])
        self._doubts = shapes_in_doubt(connection)
        # A code that `min_distance` hides is still a rival, and may have the greater free distance.
        self._filters = replace(filters, min_distance=None)
        self._leaders = {rank: winners} if rank == "distance" or not filters.min_distance else {}
        self._runs: defaultdict[tuple[int, int | None], list[Run]] = defaultdict(list)
        for run in runs:
            self._runs[run.config["n"], run.config.get("k")].append(run)

    def strongest(self, record: Record) -> tuple[Proof | None, bool]:
        """A proof, and whether it is about the ranking and all the rivals that the query asked for.

        Failing such a one, it is the broadest. A code that no known rival beats by distance may fall back
        on a proof about the free distance.
        """
        shape = Shape.of(record)
        proofs = list(self._proofs(record, shape, self._rank))
        needed = 0 if self._asked.finite_depth else self._asked.max_frame or math.inf
        optimal = any(_breadth(proof) >= needed for proof in proofs)
        if not optimal and self._rank == "distance" and not self._is_beaten(record, shape, "distance"):
            proofs += self._proofs(record, shape, "free_distance")
        return min(proofs, key=lambda p: (-_breadth(p), p.by != self._rank, p.run), default=None), optimal

    def _proofs(self, record: Record, shape: Shape, rank: Rank) -> Iterator[Proof]:
        doubts = [doubt for doubt in self._doubts if _is_rival(doubt.shape, shape)]
        if not record.distance or any(d.unproved or (d.uncounted and rank == "distance") for d in doubts):
            return
        for run in self._runs[shape.n, shape.k]:
            if _covers(run, shape, record, rank):
                for scope in (self._by_census if run.census else self._by_ranking)(run, shape, record, rank):
                    if not scope.finite_depth:
                        yield Proof(run.id, rank, scope.max_frame)
                    elif not any(doubt.unknown_depth for doubt in doubts):
                        # These rivals all have least frame n, so a cap leaves none of them out. With no
                        # ebits or no memory they are all the rivals.
                        yield Proof(run.id, rank, None, bool(shape.ebits and shape.degree))

    def _is_beaten(self, record: Record, shape: Shape, rank: Rank) -> bool:
        """Whether the catalog has a better rival within the query's scope."""
        if rank not in self._leaders:
            self._leaders[rank] = best_of_each_shape(self._connection, self._filters, rank)
        score = record.standing.key_by(rank)[:2]
        return any(
            other.standing.key_by(rank)[:2] < score and _is_rival(Shape.of(other), shape)
            for other in self._leaders[rank]
            if other.n == shape.n and other.k == shape.k
        )

    def _by_census(self, run: Run, shape: Shape, record: Record, rank: Rank) -> Iterator[_Scope]:
        """Every rival that the run considered is in the catalog."""
        if not self._is_beaten(record, shape, rank):
            yield _Scope.of_run(run) & self._asked

    def _by_ranking(self, run: Run, shape: Shape, record: Record, rank: Rank) -> Iterator[_Scope]:
        """A rival is either in the run's top, or no better than the last of a full top."""
        held = [other for other in self._entrants[run.id] if other.shape.entanglement == shape.entanglement]
        score = record.standing.key_by(rank)[:2]
        better = [other for other in held if other.standing.key_by(rank)[:2] < score]
        if not held or len(better) >= run.config["top"]:
            return
        rivals = [other for other in better if _is_rival(other.shape, shape)]
        for scope in {_Scope.of_run(run), _Scope.of_run(run) & self._asked}:
            if not any(scope.holds(other.standing.frame, other.finite_depth) for other in rivals):
                yield scope


class _Entrant(NamedTuple):
    """A code that a best-only run holds."""

    shape: Shape
    standing: Standing
    finite_depth: bool | None


def _entrants(connection: Connection, run_ids: Iterable[str]) -> defaultdict[str, list[_Entrant]]:
    query = select(run_codes.c.run_id, codes.c.finite_depth, *STANDING).join(codes)
    found = defaultdict(list)
    for run_id, finite_depth, *row in connection.execute(query.where(run_codes.c.run_id.in_(run_ids))):
        found[run_id].append(_Entrant(shape_from_id(row[0]), standing_from_row(row), finite_depth))
    return found


def _breadth(proof: Proof) -> float:
    """Orders proofs by the rivals that they cover. Any frame cap takes in every code of finite depth."""
    return 0 if proof.finite_depth else proof.max_frame or math.inf


def _is_understood(run: Run) -> bool:
    return run.config.keys() <= _UNDERSTOOD and (run.census or run.config.get("keep", "best") == "best")


def _covers(run: Run, shape: Shape, record: Record, rank: Rank) -> bool:
    """Whether the run considered the code and, within its scope, every rival that could beat it by `rank`."""
    config = run.config
    # No row of a minimal basic matrix has more memory than the code has degree.
    reach = config["memory"] if shape.k is None else config["degree"]
    return bool(
        shape.degree <= reach
        and (shape.k is not None or config["generators"] == shape.generators)
        and config.get("ebits") in (None, shape.ebits)
        and config.get("min_distance", 0) <= record.free_distance
        and _Scope.of_run(run).holds(record.least.frame, record.finite_depth)
        and (rank == "free_distance" or _never_degenerate(shape) or _sees_degenerate_codes(run, shape))
    )


def _sees_degenerate_codes(run: Run, shape: Shape) -> bool:
    """`min_distance` leaves out low free distances, behind which a high distance may hide.

    A GF(4) family has no zero column, and so no free distance below 2.
    """
    lowest = 1 if shape.k is None else 2
    return (run.census or "distance" in run.ranks) and run.config.get("min_distance", 0) <= lowest


def _is_rival(other: Shape, shape: Shape) -> bool:
    alike = (other.n, other.k, other.rate, other.entanglement) == (
        shape.n,
        shape.k,
        shape.rate,
        shape.entanglement,
    )
    return alike and other.degree <= shape.degree


def _never_degenerate(shape: Shape) -> bool:
    """With Ω of full rank no product of generators goes undetected, so the two rankings are one."""
    return 2 * shape.ebits == shape.generators
