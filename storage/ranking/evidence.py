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
from ..shape import Shape, shape_from_id
from ..tables.rows import STANDING, standing_from_row
from ..tables.run_codes import batches
from ..tables.schema import HAS_UNKNOWN_FIELD, UNKNOWN_FIELDS, codes, run_codes, runs
from .proof import KnownCode, UnknownFields

# What rivals share: n, the generators and the ancillas, which together fix the rate pair.
_RivalKey = tuple[int, int, int]
_Fact = TypeVar("_Fact", KnownCode, UnknownFields)


class CatalogEvidence:
    """The facts that proofs need, read from a catalog for one query. It implements `Evidence`.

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
        self._unknown_fields = _by_rival_key(_unknown_fields(connection))
        # A code that one of these filters hides is still a rival.
        self._rivals = replace(filters, k=None, degree=None, alphabet=None, min_distance=None, css=False)
        self._winners: dict[tuple[Filters, Rank], list[Record]] = {}
        self._leaders: dict[tuple[Rank, bool], defaultdict[_RivalKey, list[KnownCode]]] = {}

    def winners(self, filters: Filters, rank: Rank) -> list[Record]:
        """The best code of each shape that passes `filters`. Each answer is read once and cached."""
        if (filters, rank) not in self._winners:
            self._winners[filters, rank] = best_of_each_shape(self._connection, filters, rank)
        return self._winners[filters, rank]

    def claims(self, shape: Shape) -> Sequence[tuple[str, Claim]]:
        size = shape.n, shape.generators
        return self._claims[*size, shape.ebits] + self._claims[*size, None]

    def top(self, run_id: str, shape: Shape) -> Sequence[KnownCode]:
        return self._tops[run_id, _rival_key(shape)]

    def leaders(self, shape: Shape, rank: Rank, *, css: bool) -> Sequence[KnownCode]:
        if (rank, css) not in self._leaders:
            found = self.winners(replace(self._rivals, css=css), rank)
            self._leaders[rank, css] = _by_rival_key(map(_known, found))
        return self._leaders[rank, css][_rival_key(shape)]

    def unknown_fields(self, shape: Shape) -> Sequence[UnknownFields]:
        return self._unknown_fields[_rival_key(shape)]


def _rival_key(shape: Shape) -> _RivalKey:
    return shape.n, shape.generators, shape.ancillas


def _by_rival_key(facts: Iterable[_Fact]) -> defaultdict[_RivalKey, list[_Fact]]:
    """The facts grouped by what rivals share: n, the number of generators and the ancillas."""
    grouped = defaultdict(list)
    for fact in facts:
        grouped[_rival_key(fact.shape)].append(fact)
    return grouped


def _known(record: Record) -> KnownCode:
    return KnownCode(Shape.of(record), record.standing, record.finite_depth)


def _finished_claims(connection: Connection) -> dict[str, Claim]:
    """The claim of each exhaustive run, by its id."""
    finished = select(runs.c.id, runs.c.claim).where(runs.c.shards_done == runs.c.shard_count)
    return {run_id: claim for run_id, text in connection.execute(finished) if (claim := read_claim(text))}


def _tops(
    connection: Connection, run_ids: Iterable[str]
) -> defaultdict[tuple[str, _RivalKey], list[KnownCode]]:
    """The codes that these best-only runs kept, grouped by run and by what rivals share."""
    query = select(run_codes.c.run_id, codes.c.finite_depth, *STANDING).join(codes)
    found = defaultdict(list)
    for batch in batches(run_ids):
        for run_id, finite_depth, *row in connection.execute(query.where(run_codes.c.run_id.in_(batch))):
            shape = shape_from_id(row[0])
            found[run_id, _rival_key(shape)].append(KnownCode(shape, standing_from_row(row), finite_depth))
    return found


def _unknown_fields(connection: Connection) -> list[UnknownFields]:
    """Each combination of a shape and unknown fields that some code in the catalog has."""
    query = select(codes.c.shape_id, *UNKNOWN_FIELDS).where(HAS_UNKNOWN_FIELD).distinct()
    return [UnknownFields(shape_from_id(shape), *lacks) for shape, *lacks in connection.execute(query)]
