"""What the catalog's exhaustive runs prove about a code. Where in doubt, they prove nothing.

A code's rivals are the codes that share its n, k (or count of Pauli generators) and entanglement, and have
at most its degree.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import Connection, select

from ..core.record import Record
from .queries import unproved_shapes
from .run import Run
from .tables.rows import Shape, proved_distance, shape_from_id
from .tables.run_shards import all_runs
from .tables.schema import codes, run_codes

# A later release may add a key that narrows a family. A run with such a key proves nothing here.
_UNDERSTOOD = {
    *("alphabet", "n", "k", "degree", "generators", "memory", "ebits"),
    *("keep", "top", "max_frame", "fit_only", "min_distance", "seed"),
}


@dataclass(frozen=True)
class Proof:
    """The run `run` shows that no rival has a greater distance, nor an equal one with less multiplicity.

    `by` says which distance that is. With `max_frame`, it holds only of rivals within that least frame.
    """

    run: str
    by: Literal["distance", "free_distance"]
    max_frame: int | None


@dataclass(frozen=True)
class _Entrant:
    """A code that a best-only run holds. The lesser score is the better."""

    shape: Shape
    score: tuple[int, int]
    frame: int


class Prover:
    """Finds proofs for `winners`, the best code of each shape among those within `max_frame`."""

    def __init__(self, connection: Connection, winners: Sequence[Record], max_frame: int | None) -> None:
        runs = [run for run in all_runs(connection) if run.exhaustive and run.config.keys() <= _UNDERSTOOD]
        self._max_frame = max_frame
        self._entrants = _entrants(connection, [run.id for run in runs if not run.census])
        self._unproved = unproved_shapes(connection)
        self._winners = winners
        self._runs: defaultdict[tuple[int, int | None], list[Run]] = defaultdict(list)
        for run in runs:
            self._runs[run.config["n"], run.config.get("k")].append(run)

    def strongest(self, record: Record) -> Proof | None:
        """The proof over the most frames, and of those one about the true distance."""
        shape = Shape.of(record)
        if not (record.distance and record.free_distance and record.multiplicity):
            return None
        if any(_is_rival(other, shape) for other in self._unproved):
            return None
        proofs = [
            proof
            for run in self._runs[shape.n, shape.k]
            if _covers(run, shape, record)
            for proof in (self._by_census if run.census else self._by_ranking)(run, shape, record)
        ]
        return min(
            proofs, key=lambda p: (-(p.max_frame or math.inf), p.by != "distance", p.run), default=None
        )

    def _by_census(self, run: Run, shape: Shape, record: Record) -> Iterator[Proof]:
        """Every rival is in the catalog, so the best of them is among the winners."""
        if any(
            _distance_score(other) < _distance_score(record) and _is_rival(Shape.of(other), shape)
            for other in self._winners
            if other.n == shape.n
        ):
            return
        max_frame = _lower(_frame_cap(run), self._max_frame)
        if run.config.get("min_distance", 0) <= 1 or _never_degenerate(shape):
            yield Proof(run.id, "distance", max_frame)
        elif record.distance == record.free_distance:
            # The run left out low free distances, behind which a high distance may hide.
            yield Proof(run.id, "free_distance", max_frame)

    def _by_ranking(self, run: Run, shape: Shape, record: Record) -> Iterator[Proof]:
        """A rival is either in the run's top, or no better than the last of a full top."""
        top = [other for other in self._entrants[run.id] if other.shape.entanglement == shape.entanglement]
        score = -(record.free_distance or 0), record.multiplicity or 0
        if not top or (len(top) >= run.config["top"] and max(other.score for other in top) < score):
            return
        better = [other for other in top if other.score < score and _is_rival(other.shape, shape)]
        for max_frame in {_frame_cap(run), _lower(_frame_cap(run), self._max_frame)}:
            if all(other.frame > (max_frame or math.inf) for other in better):
                yield Proof(run.id, "distance" if _never_degenerate(shape) else "free_distance", max_frame)


def _entrants(connection: Connection, run_ids: Iterable[str]) -> defaultdict[str, list[_Entrant]]:
    columns = codes.c["shape_id", "free_distance", "multiplicity", "least_frame"]
    query = select(run_codes.c.run_id, *columns).join(codes).where(run_codes.c.run_id.in_(run_ids))
    found = defaultdict(list)
    for run_id, shape, free_distance, multiplicity, frame in connection.execute(query):
        found[run_id].append(
            _Entrant(shape_from_id(shape), (-(free_distance or 0), multiplicity or 0), frame)
        )
    return found


def _covers(run: Run, shape: Shape, record: Record) -> bool:
    """Whether the run considered the code, and every rival within its frames that could beat it."""
    config = run.config
    # No row of a minimal basic matrix has more memory than the code has degree.
    reach = config["memory"] if shape.k is None else config["degree"]
    return bool(
        shape.degree <= reach
        and (shape.k is not None or config["generators"] == shape.generators)
        and config.get("ebits") in (None, shape.ebits)
        and config.get("min_distance", 0) <= record.free_distance
        and record.least.frame <= (_frame_cap(run) or math.inf)
    )


def _is_rival(other: Shape, shape: Shape) -> bool:
    alike = (other.n, other.k, other.rate, other.entanglement) == (
        shape.n,
        shape.k,
        shape.rate,
        shape.entanglement,
    )
    return alike and other.degree <= shape.degree


def _never_degenerate(shape: Shape) -> bool:
    """With Ω of full rank no product of generators goes undetected, so the two distances are one."""
    return 2 * shape.ebits == shape.generators


def _distance_score(record: Record) -> tuple[int, int]:
    return -proved_distance(record), record.multiplicity or 0


def _frame_cap(run: Run) -> int | None:
    return run.max_frame if run.config.get("fit_only") else None


def _lower(first: int | None, second: int | None) -> int | None:
    return min(filter(None, (first, second)), default=None)
