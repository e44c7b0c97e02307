"""Reading from the catalog the facts that `proof.py` reasons from."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from sqlalchemy import Connection, select

from ...core.claim import Claim
from ...core.record import Rank, Record
from ..claims import read_claim
from ..filters import Filters
from ..queries import best_of_each_shape
from ..tables.rows import STANDING, Shape, shape_from_id, standing_from_row
from ..tables.run_codes import batches
from ..tables.schema import IN_DOUBT, UNCOUNTED, UNKNOWN_CSS, UNKNOWN_DEPTH, UNPROVED, codes, run_codes, runs
from .proof import Doubt, KnownCode

# What rivals share: n, the generators and the ancillas, which together fix the rate pair.
_Contest = tuple[int, int, int]
_Fact = TypeVar("_Fact", KnownCode, Doubt)


class CatalogEvidence:
    """The `Evidence` for one query.

    Args:
        connection: The catalog.
        filters: The query's filters.
    """

    def __init__(self, connection: Connection, filters: Filters) -> None:
        self._connection = connection
        claims = _finished_claims(connection)
        self._claims: defaultdict[tuple[object, ...], list[tuple[str, Claim]]] = defaultdict(list)
        for run_id, claim in claims.items():
            self._claims[claim.n, claim.generators, claim.ebits].append((run_id, claim))
        self._tops = _tops(connection, [run_id for run_id, claim in claims.items() if claim.top is not None])
        self._doubts = _by_contest(_doubts(connection))
        # A code that one of these filters hides is still a rival.
        self._rivals = replace(filters, k=None, degree=None, alphabet=None, min_distance=None, css=False)
        self._winners: dict[tuple[Filters, Rank], list[Record]] = {}
        self._leaders: dict[tuple[Rank, bool], defaultdict[_Contest, list[KnownCode]]] = {}

    def winners(self, filters: Filters, rank: Rank) -> list[Record]:
        """The best passing code of each shape. The catalog is asked each such question only once."""
        if (filters, rank) not in self._winners:
            self._winners[filters, rank] = best_of_each_shape(self._connection, filters, rank)
        return self._winners[filters, rank]

    def claims(self, shape: Shape) -> Sequence[tuple[str, Claim]]:
        size = shape.n, shape.generators
        return self._claims[*size, shape.ebits] + self._claims[*size, None]

    def top(self, run_id: str, shape: Shape) -> Sequence[KnownCode]:
        return self._tops[run_id, _contest(shape)]

    def leaders(self, shape: Shape, rank: Rank, *, css: bool) -> Sequence[KnownCode]:
        if (rank, css) not in self._leaders:
            found = self.winners(replace(self._rivals, css=css), rank)
            self._leaders[rank, css] = _by_contest(map(_known, found))
        return self._leaders[rank, css][_contest(shape)]

    def doubts(self, shape: Shape) -> Sequence[Doubt]:
        return self._doubts[_contest(shape)]


def _contest(shape: Shape) -> _Contest:
    return shape.n, shape.generators, shape.ancillas


def _by_contest(facts: Iterable[_Fact]) -> defaultdict[_Contest, list[_Fact]]:
    grouped = defaultdict(list)
    for fact in facts:
        grouped[_contest(fact.shape)].append(fact)
    return grouped


def _known(record: Record) -> KnownCode:
    return KnownCode(Shape.of(record), record.standing, record.finite_depth)


def _finished_claims(connection: Connection) -> dict[str, Claim]:
    """The claim of each exhaustive run, by its id."""
    finished = select(runs.c.id, runs.c.claim).where(runs.c.shards_done == runs.c.shard_count)
    return {run_id: claim for run_id, text in connection.execute(finished) if (claim := read_claim(text))}


def _tops(
    connection: Connection, run_ids: Iterable[str]
) -> defaultdict[tuple[str, _Contest], list[KnownCode]]:
    query = select(run_codes.c.run_id, codes.c.finite_depth, *STANDING).join(codes)
    found = defaultdict(list)
    for batch in batches(run_ids):
        for run_id, finite_depth, *row in connection.execute(query.where(run_codes.c.run_id.in_(batch))):
            shape = shape_from_id(row[0])
            found[run_id, _contest(shape)].append(KnownCode(shape, standing_from_row(row), finite_depth))
    return found


def _doubts(connection: Connection) -> list[Doubt]:
    query = select(codes.c.shape_id, UNPROVED, UNCOUNTED, UNKNOWN_DEPTH, UNKNOWN_CSS).where(IN_DOUBT)
    return [Doubt(shape_from_id(shape), *lacks) for shape, *lacks in connection.execute(query.distinct())]
