"""The best code found for each rate pair and number of states, whatever its kind."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import Connection

from ..core.record import Rank, Record
from .evidence import CatalogEvidence
from .filters import Filters
from .proof import KIND_NAMES, Proof, strongest
from .queries import best_of_each_shape, css_equal
from .tables.rows import Shape, proved_distance


@dataclass(frozen=True)
class BestCode:
    """A row of `eaqcc best`.

    Attributes:
        record: The code.
        optimal: Whether the code is proved best among the kind `proof.among`, by the ranking that was asked
            for, and at every frame and depth that the query allowed. If the query names a kind, the proof
            must cover that kind too.
        proof: What is proved, which holds only as far as it says. A code with none is only the best found.
        hidden: The best code of each other (n, k) with the same rate pair and number of states. Pauli
            generators have k None.
    """

    record: Record
    optimal: bool
    proof: Proof | None
    hidden: tuple[Record, ...] = ()

    @property
    def status(self) -> str:
        """What is proved and among which rivals, such as `proved (linear, frame<=8)`, or `best found`."""
        if self.proof is None:
            return "best found"
        limits = [KIND_NAMES[self.proof.among]]
        if self.proof.by == "free_distance":
            limits.append("free")
        if self.proof.max_frame:
            limits.append(f"frame<={self.proof.max_frame}")
        if self.proof.finite_depth:
            limits.append("finite depth")
        return f"proved ({', '.join(limits)})"

    def to_json(self) -> dict[str, Any]:
        """The row as `eaqcc best --json` prints it."""
        return self.record.to_json() | {"optimal": self.optimal, "proof": self.proof and asdict(self.proof)}


def best_codes(
    connection: Connection, filters: Filters, rank: Rank, *, pareto: bool, all_sizes: bool
) -> list[BestCode]:
    """The rows of `Catalog.best`: by n, falling number of generators, entanglement and states.

    Args:
        connection: The catalog.
        filters: Which codes compete.
        rank: The distance that ranks them.
        pareto: Whether to drop the rows that another row dominates.
        all_sizes: Whether codes compete only with those of their own n and number of generators.
    """
    winners = best_of_each_shape(connection, filters, rank)
    evidence = CatalogEvidence(connection, filters, rank, winners)
    alike = defaultdict(list)
    for record in winners:
        if record.k is None and not record.css:
            record = css_equal(connection, filters, rank, record) or record
        n = record.n if all_sizes else None
        alike[n, record.rate, record.entanglement, record.state_bits].append(record)
    rows = {first: tuple(rest) for first, *rest in (_best_first(each, rank) for each in alike.values())}
    sizes = {record.id: (record.n, -Shape.of(record).generators) for record in rows}

    def is_dominated(record: Record) -> bool:
        others = (other for other in rows if not all_sizes or sizes[other.id] == sizes[record.id])
        return any(_dominates(other, record, rank) for other in others)

    found = []
    for record in sorted(rows, key=lambda record: (sizes[record.id], record.entanglement, record.state_bits)):
        if not (pareto and is_dominated(record)):
            proof, optimal = strongest(record, rank, filters, evidence)
            found.append(BestCode(record, optimal, proof, rows[record]))
    return found


def _best_first(records: Sequence[Record], rank: Rank) -> list[Record]:
    """Order by distance, multiplicity and least frame, but let a linear code win a tie at its own n."""

    def score(record: Record) -> tuple[int, float]:
        count = record.logical_multiplicity if rank == "distance" else record.multiplicity
        return -proved_distance(record, rank), count or math.inf

    linear = {(record.n, score(record)) for record in records if record.k is not None}

    def place(record: Record) -> tuple[object, ...]:
        yields_to_linear = record.k is None and (record.n, score(record)) in linear
        return score(record), yields_to_linear, record.least.frame, record.id

    return sorted(records, key=place)


def _dominates(first: Record, second: Record, rank: Rank) -> bool:
    """Whether `first` is proved no worse in distance, number of states, rate and entanglement."""
    bounds = second.distance_bounds if rank == "distance" else second.free_distance_bounds
    return (
        first is not second
        and first.state_bits <= second.state_bits
        and proved_distance(first, rank) >= max(bounds or [proved_distance(second, rank)])
        and first.rate >= second.rate
        and first.entanglement <= second.entanglement
    )
