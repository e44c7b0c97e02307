"""The best code found for each rate, entanglement and degree."""

import math
from collections import defaultdict
from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import Connection

from ..core.record import Rank, Record
from .filters import Filters
from .proof import Proof, Prover
from .queries import best_of_each_shape, shape_order
from .tables.rows import proved_distance


@dataclass(frozen=True)
class BestCode:
    """A row of `eaqcc best`.

    `optimal` says that `proof` is about the ranking that was asked for, and covers every rival that the query
    allowed. Any other proof holds only as far as it says, and a code with none is only the best found.
    `hidden` has the best code of each other (n, k) with the same rate, entanglement and degree.
    """

    record: Record
    optimal: bool
    proof: Proof | None
    hidden: tuple[Record, ...] = ()

    @property
    def status(self) -> str:
        """What is proved, in a few words for a table: from `proved (free, frame<=8)` to `best found`."""
        if self.proof is None:
            return "best found"
        limits = ["free"] if self.proof.by == "free_distance" else []
        if self.proof.max_frame:
            limits.append(f"frame<={self.proof.max_frame}")
        if self.proof.finite_depth:
            limits.append("finite depth")
        return f"proved ({', '.join(limits)})" if limits else "proved"

    def to_json(self) -> dict[str, Any]:
        """The row as `eaqcc best --json` prints it."""
        return self.record.to_json() | {"optimal": self.optimal, "proof": self.proof and asdict(self.proof)}


def best_codes(
    connection: Connection, filters: Filters, rank: Rank, *, pareto: bool, all_sizes: bool
) -> list[BestCode]:
    def size(record: Record) -> object:
        return (record.n, record.k) if all_sizes else None

    winners = best_of_each_shape(connection, filters, rank)
    # Codes of different n and k can share a rate pair.
    alike = defaultdict(list)
    for record in sorted(winners, key=lambda record: _place(record, rank)):
        alike[size(record), record.rate, record.entanglement, record.degree].append(record)
    rows = {first: tuple(rest) for first, *rest in alike.values()}
    prover = Prover(connection, winners, filters, rank)
    found = []
    for record in sorted(rows, key=shape_order):
        if not (
            pareto and any(size(other) == size(record) and _dominates(other, record, rank) for other in rows)
        ):
            proof, optimal = prover.strongest(record)
            found.append(BestCode(record, optimal, proof, rows[record]))
    return found


def _place(record: Record, rank: Rank) -> tuple[int, float, int, str]:
    count = record.logical_multiplicity if rank == "distance" else record.multiplicity
    return -proved_distance(record, rank), count or math.inf, record.least.frame, record.id


def _dominates(first: Record, second: Record, rank: Rank) -> bool:
    """Whether `first` is proved no worse in distance, degree, rate and entanglement."""
    bounds = second.distance_bounds if rank == "distance" else second.free_distance_bounds
    return (
        first is not second
        and first.degree <= second.degree
        and proved_distance(first, rank) >= max(bounds or [proved_distance(second, rank)])
        and first.rate >= second.rate
        and first.entanglement <= second.entanglement
    )
