"""The best code for each rate, entanglement and degree."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import Connection

from ..core.record import Record
from .filters import Filters
from .proof import Proof, Prover
from .queries import best_of_each_shape, shape_order
from .tables.rows import proved_distance


@dataclass(frozen=True)
class BestCode:
    """A row of `eaqcc best`.

    `optimal` says that `proof` covers every frame that the query allowed. A code with a narrower proof is
    proved best only within `proof.max_frame`, and one with no proof is only the best found.
    """

    record: Record
    optimal: bool
    proof: Proof | None

    @property
    def status(self) -> str:
        """What is proved, in a few words for a table: from `proved (free, frame<=8)` to `best found`."""
        if self.proof is None:
            return "best found"
        limits = ["free"] if self.proof.by == "free_distance" else []
        if self.proof.max_frame:
            limits.append(f"frame<={self.proof.max_frame}")
        return f"proved ({', '.join(limits)})" if limits else "proved"

    def to_json(self) -> dict[str, Any]:
        """The row as `eaqcc best --json` prints it."""
        return self.record.to_json() | {"optimal": self.optimal, "proof": self.proof and asdict(self.proof)}


def best_codes(connection: Connection, filters: Filters, *, pareto: bool) -> list[BestCode]:
    winners = sorted(best_of_each_shape(connection, filters), key=_rank)
    # Codes of different n and k can share a rate pair. The better one comes later here, and stays.
    rows = list({(code.rate, code.entanglement, code.degree): code for code in reversed(winners)}.values())
    if pareto:
        rows = [row for row in rows if not any(_dominates(other, row) for other in rows)]
    prover = Prover(connection, winners, filters.max_frame)
    found = []
    for record in sorted(rows, key=shape_order):
        proof = prover.strongest(record)
        optimal = proof is not None and (proof.max_frame or math.inf) >= (filters.max_frame or math.inf)
        found.append(BestCode(record, optimal, proof))
    return found


def _rank(record: Record) -> tuple[int, float, int, str]:
    return -proved_distance(record), record.multiplicity or math.inf, record.least.frame, record.id


def _dominates(first: Record, second: Record) -> bool:
    """Whether `first` is proved no worse in distance, degree, rate and entanglement."""
    return (
        first is not second
        and first.degree <= second.degree
        and proved_distance(first) >= max(second.distance_bounds or [proved_distance(second)])
        and first.rate >= second.rate
        and first.entanglement <= second.entanglement
    )
