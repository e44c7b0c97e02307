"""Reading from the catalog the facts that `proof.py` reasons from."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from sqlalchemy import Connection, select

from ..core.claim import Claim
from ..core.record import Rank, Record
from .filters import Filters
from .proof import Doubt, KnownCode
from .queries import best_of_each_shape
from .tables.rows import STANDING, Shape, shape_from_id, standing_from_row
from .tables.run_shards import all_runs
from .tables.schema import IN_DOUBT, UNCOUNTED, UNKNOWN_CSS, UNKNOWN_DEPTH, UNPROVED, codes, run_codes

# What rivals share: n, rate and entanglement, which together fix the number of generators.
_Contest = tuple[int, Fraction, Fraction]
_Fact = TypeVar("_Fact", KnownCode, Doubt)


class CatalogEvidence:
    """The `Evidence` for one query.

    Args:
        connection: The catalog.
        filters: The query's filters.
        rank: The query's ranking.
        winners: The best passing code of each shape. Where the filters hide no rival, this saves a query.
    """

    def __init__(
        self, connection: Connection, filters: Filters, rank: Rank, winners: Sequence[Record]
    ) -> None:
        self._connection = connection
        claims = {run.id: run.claim for run in all_runs(connection) if run.exhaustive and run.claim}
        self._claims = defaultdict(list)
        for run_id, claim in claims.items():
            self._claims[claim.n, claim.generators].append((run_id, claim))
        self._tops = _tops(connection, [run_id for run_id, claim in claims.items() if claim.top is not None])
        self._doubts = _by_contest(_doubts(connection))
        # A code that one of these filters hides is still a rival.
        self._rivals = replace(filters, k=None, degree=None, alphabet=None, min_distance=None, css=False)
        self._leaders = {}
        if self._rivals == replace(filters, css=False):
            self._leaders[rank, filters.css] = _by_contest(map(_known, winners))

    def claims(self, shape: Shape) -> Sequence[tuple[str, Claim]]:
        return self._claims[shape.n, shape.generators]

    def top(self, run_id: str, shape: Shape) -> Sequence[KnownCode]:
        return [code for code in self._tops[run_id] if _contest(code.shape) == _contest(shape)]

    def leaders(self, shape: Shape, rank: Rank, *, css: bool) -> Sequence[KnownCode]:
        if (rank, css) not in self._leaders:
            found = best_of_each_shape(self._connection, replace(self._rivals, css=css), rank)
            self._leaders[rank, css] = _by_contest(map(_known, found))
        return self._leaders[rank, css][_contest(shape)]

    def doubts(self, shape: Shape) -> Sequence[Doubt]:
        return self._doubts[_contest(shape)]


def _contest(shape: Shape) -> _Contest:
    return shape.n, shape.rate, shape.entanglement


def _by_contest(facts: Iterable[_Fact]) -> defaultdict[_Contest, list[_Fact]]:
    grouped = defaultdict(list)
    for fact in facts:
        grouped[_contest(fact.shape)].append(fact)
    return grouped


def _known(record: Record) -> KnownCode:
    return KnownCode(Shape.of(record), record.standing, record.finite_depth)


def _tops(connection: Connection, run_ids: Iterable[str]) -> defaultdict[str, list[KnownCode]]:
    query = select(run_codes.c.run_id, codes.c.finite_depth, *STANDING).join(codes)
    found = defaultdict(list)
    for run_id, finite_depth, *row in connection.execute(query.where(run_codes.c.run_id.in_(run_ids))):
        found[run_id].append(KnownCode(shape_from_id(row[0]), standing_from_row(row), finite_depth))
    return found


def _doubts(connection: Connection) -> list[Doubt]:
    query = select(codes.c.shape_id, UNPROVED, UNCOUNTED, UNKNOWN_DEPTH, UNKNOWN_CSS).where(IN_DOUBT)
    return [Doubt(shape_from_id(shape), *lacks) for shape, *lacks in connection.execute(query.distinct())]
