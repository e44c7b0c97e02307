"""The best code found for each rate pair and number of states, whatever its kind."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import chain, groupby
from typing import Any

from sqlalchemy import Connection

from ...core.record import Rank, Record
from ..filters import Filters
from ..shape import Shape
from ..tables.rows import proved_distance
from .evidence import CatalogEvidence
from .limit import Limit, limit_to_show
from .proof import KIND_NAMES, Proof, Prover


@dataclass(frozen=True)
class BestCode:
    """The best code found for one rate pair and number of states, with what is proved of it.

    It is a row of `eaqcc best`. The code's rivals have its n, rate and entanglement, and no more states.

    Attributes:
        record: The code.
        optimal: Whether the code is proved best among the kind `proof.among`, by the ranking that was asked
            for, and at every frame and depth that the query allowed. If the query names a kind, the proof
            must cover that kind too.
        proof: What is proved, which holds only as far as it says. A code with none is only the best found.
        hidden: The best code of each other (n, k) with the same rate pair and number of states. Pauli
            generators have k None.
        limit: The greatest distance that a rival can have, with the rivals that it covers. It is None only
            at rate 0, where there is no distance.
        meets_limit: Whether the distance that ranks the code equals the limit. That proves the distance
            best, but not the multiplicity.
        beaten_by: The id of the best code that passes the same query with this n and rate pair and fewer
            states, if that code is proved better: by a greater distance, or an equal one with a lower
            multiplicity. It may be of a kind that `proof` and `limit` do not cover.
        limit_is_narrow: Whether the limit covers only linear or only CSS codes, and the query allows more.

    >>> from eaqcc.storage import Catalog
    >>> with Catalog.atlas() as atlas:
    ...     row = atlas.best(Filters(n=3, k=2, ebits=1, degree=1))[-1]
    >>> row.record.code, row.optimal, row.status, row.distance_limit
    ('w1W|101', True, 'proved (linear)', 3)
    """

    record: Record
    optimal: bool
    proof: Proof | None
    hidden: tuple[Record, ...] = ()
    limit: Limit | None = None
    meets_limit: bool = False
    beaten_by: str | None = None
    limit_is_narrow: bool = False

    @property
    def distance_limit(self) -> int | None:
        """The distance that no rival exceeds, or None at rate 0. `limit` says which rivals."""
        return self.limit.distance if self.limit else None

    @property
    def status(self) -> str:
        """The label that says what is proved of the code, and among which rivals.

        It reads like `proved (linear, frame<=8)` if distance and multiplicity are both proved best,
        `distance proved (CSS)` if only the distance is, and otherwise `best found`.
        """
        basis = self.status_basis
        if basis is None:
            return "best found"
        rivals = [KIND_NAMES[basis.among]]
        if isinstance(basis, Proof) and basis.by == "free_distance":
            rivals.append("free")
        if basis.finite_depth:
            rivals.append("finite depth")
        elif basis.max_frame:
            rivals.append(f"frame<={basis.max_frame}")
        return f"{'proved' if basis is self.proof else 'distance proved'} ({', '.join(rivals)})"

    @property
    def status_basis(self) -> Proof | Limit | None:
        """The proof or limit that `status` reports, or None for a code that is only the best found.

        A proof that answers the query is preferred, then a limit that the code meets, then any other proof.
        """
        return self.limit if self.meets_limit and not self.optimal else self.proof

    @property
    def proving_run(self) -> str | None:
        """The id of the run behind `status`, or None if nothing is proved or the upper bound proves it."""
        return self.status_basis.run if self.status_basis else None

    def to_json(self) -> dict[str, Any]:
        """The row as `eaqcc best --json` prints it."""
        return self.record.to_json() | {
            "optimal": self.optimal,
            "proof": self.proof and asdict(self.proof),
            "distance_limit": self.distance_limit,
            "limit": self.limit and asdict(self.limit),
            "beaten_by": self.beaten_by,
        }


def best_codes(
    connection: Connection, filters: Filters, rank: Rank, *, pareto: bool, all_sizes: bool
) -> list[BestCode]:
    """The rows of `Catalog.best`, sorted by n, falling number of generators, entanglement and states.

    Args:
        connection: The catalog.
        filters: Which codes compete.
        rank: The distance that ranks them.
        pareto: Whether to drop the rows that another row dominates.
        all_sizes: Whether codes compete only with those of their own n and number of generators.
    """
    evidence = CatalogEvidence(connection, filters)
    css_winners = {Shape.of(each): each for each in evidence.winners(replace(filters, css=True), rank)}
    alike = defaultdict(list)
    for record in evidence.winners(filters, rank):
        shape = Shape.of(record)
        # Among Pauli generators of one shape, a CSS code wins a tie.
        css = css_winners.get(shape) if record.k is None else None
        if css and _score(css, rank) == _score(record, rank):
            record = css
        rate_pair = shape.rate.as_integer_ratio(), shape.entanglement.as_integer_ratio()
        alike[record.n if all_sizes else None, rate_pair, shape.state_bits].append(record)
    groups = sorted((_best_first(each, rank) for each in alike.values()), key=lambda each: _place(each[0]))
    beaten_by = _beaten_by(chain.from_iterable(groups), rank)
    if pareto:
        parts = groupby(groups, lambda each: _place(each[0])[:2] if all_sizes else None)
        groups = [group for _, part in parts for group in _undominated(list(part), rank)]
    return [
        replace(
            _row(record, filters, rank, evidence), hidden=tuple(hidden), beaten_by=beaten_by.get(record.id)
        )
        for record, *hidden in groups
    ]


def status_row(connection: Connection, record: Record, filters: Filters) -> BestCode:
    """The row of `Catalog.status`: what is proved of one code that passes `filters`."""
    evidence = CatalogEvidence(connection, replace(filters, n=record.n))
    row = _row(record, filters, "distance", evidence)
    if row.status_basis:
        return row
    by_free = _row(record, filters, "free_distance", evidence)
    return by_free if by_free.status_basis is by_free.proof is not None else row


def _row(record: Record, filters: Filters, rank: Rank, evidence: CatalogEvidence) -> BestCode:
    """A code with its proof and its limit in the answer to a query."""
    prover, reached = Prover(record, filters, rank, evidence), proved_distance(record, rank)
    proof = prover.strongest_proof()
    optimal, limit = bool(proof and prover.is_answered_by(proof)), limit_to_show(prover, proof, reached)
    meets_limit = limit is not None and limit.distance == reached
    is_narrow = limit is not None and not prover.passes_only(limit.among)
    return BestCode(record, optimal, proof, limit=limit, meets_limit=meets_limit, limit_is_narrow=is_narrow)


def _beaten_by(records: Iterable[Record], rank: Rank) -> dict[str, str]:
    """For each code that loses to one with its n and rate pair and fewer states, the best such code's id.

    `records` must have the better code first wherever n, rate pair and states agree.
    """
    found = {}
    for _, (leader, *rivals) in groupby(sorted(records, key=_place), lambda record: _place(record)[:3]):
        for record in rivals:
            if leader.state_bits < record.state_bits and _is_proved_better(leader, record, rank):
                found[record.id] = leader.id
            leader = min(leader, record, key=lambda each: _score(each, rank))
    return found


def _is_proved_better(record: Record, other: Record, rank: Rank) -> bool:
    """Whether `record` beats `other`, whatever values their unproved distances and multiplicities have."""
    reached, highest = proved_distance(record, rank), highest_distance(other, rank)
    if reached != highest:
        return reached > highest
    return _score(record, rank)[1] < _score(other, rank)[1] < math.inf


def highest_distance(record: Record, rank: Rank) -> int:
    """The greatest value that a code's distance or free distance can have."""
    bounds = record.distance_bounds if rank == "distance" else record.free_distance_bounds
    return bounds[1] if bounds else proved_distance(record, rank)


def _place(record: Record) -> tuple[int, ...]:
    """The sort key of a code's row: n, falling number of generators, entanglement, then states."""
    shape = Shape.of(record)
    return shape.n, -shape.generators, -shape.ancillas, shape.state_bits


def _score(record: Record, rank: Rank) -> tuple[int, float]:
    """A sort key that puts the better code first: greater distance, and then lower multiplicity."""
    count = record.logical_multiplicity if rank == "distance" else record.multiplicity
    return -proved_distance(record, rank), count or math.inf


def merit_order(record: Record, rank: Rank) -> tuple[object, ...]:
    """The sort key by which the best codes of different n compete for a row. The winner comes first."""
    return _score(record, rank), record.least.frame, record.id


def _best_first(records: Sequence[Record], rank: Rank) -> list[Record]:
    """The records sorted best first, by distance, multiplicity and least frame.

    A linear code wins a tie in distance and multiplicity with another code of its own n.
    """
    if len(records) == 1:
        return list(records)
    linear = {(record.n, _score(record, rank)) for record in records if record.k is not None}

    def place(record: Record) -> tuple[object, ...]:
        yields_to_linear = record.k is None and (record.n, _score(record, rank)) in linear
        return _score(record, rank), yields_to_linear, merit_order(record, rank)

    return sorted(records, key=place)


def _undominated(groups: Sequence[list[Record]], rank: Rank) -> Iterator[list[Record]]:
    """The groups on the Pareto front, each judged by its first code.

    A group is dropped if another's first code is proved at least as good in all of distance, states, rate and
    entanglement.
    """
    firsts = [group[0] for group in groups]
    # Times a common denominator the rates are whole numbers, which compare much faster than fractions.
    scale = 2 * math.lcm(*(record.n for record in firsts))
    merits = [
        (proved_distance(each, rank), each.state_bits, int(scale * each.rate), int(scale * each.entanglement))
        for each in firsts
    ]
    for group, record, own in zip(groups, firsts, merits, strict=True):
        _, state_bits, rate, entanglement = own
        highest = highest_distance(record, rank)
        if not any(
            other[0] >= highest and other[1] <= state_bits and other[2] >= rate and other[3] <= entanglement
            for other in merits
            if other is not own
        ):
            yield group
