"""The catalog's tables in the current schema. The scripts in migrations/ upgrade older catalogs to it."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    ColumnElement,
    Connection,
    Dialect,
    Double,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Numeric,
    Table,
    Text,
    TypeDecorator,
    event,
    false,
    func,
    literal_column,
    or_,
)
from sqlalchemy.types import TypeEngine

from ...core.record import Rank

SCHEMA_VERSION = 4
VERSION_TABLE = "eaqcc_version"


class Natural(TypeDecorator[int]):
    """A column type for a whole number of any size, which is stored and ordered exactly.

    SQLite would round a number past 63 bits, so there it becomes a blob: its count of digits, then the
    digits. SQLite sorts blobs after all integers, and among themselves byte by byte.
    """

    impl = Numeric
    cache_ok = True

    def load_dialect_impl(self, dialect: Dialect) -> TypeEngine[Any]:
        return dialect.type_descriptor(Integer() if dialect.name == "sqlite" else Numeric())

    def process_bind_param(self, value: int | None, dialect: Dialect) -> int | bytes | None:
        if value is None or value < 2**63 or dialect.name != "sqlite":
            return value
        return b"%06d:%d" % (len(str(value)), value)

    def process_result_value(self, value: Any, dialect: Dialect) -> int | None:
        if isinstance(value, bytes):
            value = value.partition(b":")[2]
        return None if value is None else int(value)


# Keys compare byte by byte, as they do in Python, whatever the server's language.
Key = Text().with_variant(Text(collation="C"), "postgresql")

metadata = MetaData()

runs = Table(
    "runs",
    metadata,
    Column("id", Key, primary_key=True),
    Column("label", Text, nullable=False),
    Column("config", Text, nullable=False),
    Column("version", Text, nullable=False),
    Column("shard_layout", Integer, nullable=False),
    Column("shard_count", BigInteger, nullable=False),
    Column("shards_done", BigInteger, nullable=False),
    Column("codes", BigInteger, nullable=False),
    Column("counted", BigInteger, nullable=False, server_default="0"),
    Column("claim", Text),
)

shard_blocks = Table(
    "shard_blocks",
    metadata,
    Column("run_id", Key, ForeignKey("runs.id", name="shard_blocks_run"), primary_key=True),
    Column("block", BigInteger, primary_key=True),
    Column("done", Text, nullable=False),
    sqlite_with_rowid=False,
)

shard_counts = Table(
    "shard_counts",
    metadata,
    Column("run_id", Key, ForeignKey("runs.id", name="shard_counts_run"), primary_key=True),
    Column("first", BigInteger, primary_key=True),
    Column("size", BigInteger, nullable=False),
    Column("counts", Text, nullable=False),
)

shard_pieces = Table(
    "shard_pieces",
    metadata,
    Column("run_id", Key, ForeignKey("runs.id", name="shard_pieces_run"), primary_key=True),
    Column("shard", BigInteger, primary_key=True),
    Column("start", Key, primary_key=True),
    Column("stop", Text, nullable=False),
    Column("width", Double, nullable=False),
    Column("counts", Text),
)

shapes = Table(
    "shapes",
    metadata,
    Column("id", Key, primary_key=True),
    Column("n", Integer, nullable=False),
    Column("k", Integer),
    Column("degree", Integer, nullable=False),
    Column("rate", Text, nullable=False),
    Column("entanglement", Text, nullable=False),
)

codes = Table(
    "codes",
    metadata,
    Column("id", Key, primary_key=True),
    Column("shape_id", Key, ForeignKey("shapes.id", name="codes_shape"), nullable=False),
    Column("code", Text, nullable=False),
    Column("pauli", Text, nullable=False),
    Column("omega", Text, nullable=False),
    Column("free_distance", Integer),
    Column("free_distance_low", Integer),
    Column("free_distance_high", Integer),
    Column("multiplicity", Natural),
    Column("distance", Integer),
    Column("distance_low", Integer, nullable=False),
    Column("distance_high", Integer),
    Column("witness", Text),
    Column("paper_outcome", Text, nullable=False),
    Column("paper_max_frame", Natural, nullable=False),
    Column("paper_expansion", BigInteger),
    Column("paper_frame", BigInteger),
    Column("paper_ebits", BigInteger),
    Column("paper_ancillas", BigInteger),
    Column("paper_information", BigInteger),
    Column("least_expansion", Natural, nullable=False),
    Column("least_frame", Natural, nullable=False),
    Column("least_ebits", Natural, nullable=False),
    Column("least_ancillas", Natural, nullable=False),
    Column("least_information", Natural, nullable=False),
    Column("logical_multiplicity", Natural),
    Column("finite_depth", Boolean),
    Column("css", Boolean),
)

# Empty, except while an upgrade is working out the fields that it added to `codes`.
codes_to_complete = Table(
    "codes_to_complete", metadata, Column("id", Key, primary_key=True), sqlite_with_rowid=False
)

run_codes = Table(
    "run_codes",
    metadata,
    Column("run_id", Key, ForeignKey("runs.id", name="run_codes_run"), primary_key=True),
    Column("code_id", Key, ForeignKey("codes.id", name="run_codes_code"), primary_key=True),
    Index("run_codes_by_code", "code_id"),
    sqlite_with_rowid=False,
)

findings = Table(
    "findings",
    metadata,
    Column("run_id", Key, ForeignKey("runs.id", name="findings_run"), primary_key=True),
    Column("key", Key, primary_key=True),
    Column("score", Double, nullable=False),
    Column("data", Text, nullable=False),
)

# No key leads to `codes`: any code can be simulated, and its counts outlive its place in a run.
tallies = Table(
    "tallies",
    metadata,
    Column("id", Key, primary_key=True),
    Column("code_id", Key, nullable=False),
    Column("code", Text, nullable=False),
    Column("noise", Double, nullable=False),
    Column("bias", Text, nullable=False),
    Column("frames", Integer),
    Column("seed", BigInteger, nullable=False),
    Column("layout", Integer, nullable=False),
    Column("shots", BigInteger, nullable=False),
    Column("errors", BigInteger, nullable=False),
    Column("seconds", Double, nullable=False),
    Column("ebit_noise", Double),
    Column("expansion", Integer),
    Column("settings", Text, nullable=False, server_default="{}"),
    Column("discards", BigInteger, nullable=False, server_default="0"),
    Column("settled", Boolean, nullable=False, server_default=false()),
    Column("states", BigInteger),
    Column("wrong_qubits", BigInteger, nullable=False, server_default="0"),
    Index("tallies_by_code", "code_id"),
)


def starts_with(key: ColumnElement[str], digits: str) -> ColumnElement[bool]:
    """The SQL condition that the hexadecimal id `key` starts with `digits`.

    It is written as a range, because a range follows an index and LIKE may not.
    """
    return (key >= digits) & (key < f"{digits}g")


def _best_first(distance: ColumnElement[int], count: ColumnElement[int]) -> tuple[ColumnElement[Any], ...]:
    """The ORDER BY terms that put the best code first: by distance, multiplicity, least frame and id."""
    # The two databases put NULL at opposite ends, so the order names its place.
    return distance.desc(), count.is_(None), count, codes.c.least_frame, codes.c.id


_FREE_DISTANCE_LOW = func.coalesce(codes.c.free_distance, codes.c.free_distance_low, literal_column("0"))
BEST_FIRST: dict[Rank, tuple[ColumnElement[Any], ...]] = {
    "distance": _best_first(codes.c.distance_low, codes.c.logical_multiplicity),
    "free_distance": _best_first(_FREE_DISTANCE_LOW, codes.c.multiplicity),
}

_UNPROVED = (
    codes.c.distance_high.is_not(None)
    | codes.c.free_distance_high.is_not(None)
    | codes.c.free_distance.is_not(None) & codes.c.multiplicity.is_(None)
)
_UNCOUNTED = codes.c.distance.is_not(None) & codes.c.logical_multiplicity.is_(None)
# The conditions under which a code lacks something that a proof needs, in the order of `UnknownFields`.
UNKNOWN_FIELDS = _UNPROVED, _UNCOUNTED, codes.c.finite_depth.is_(None), codes.c.css.is_(None)
HAS_UNKNOWN_FIELD = or_(*UNKNOWN_FIELDS)
# A query follows the indexes of the CSS codes only if it has this very condition.
IS_CSS = codes.c.css.is_(True)

# Each ranking's index ends with the columns that filters test, so that a code that fails them is never read.
_BY_DISTANCE = (codes.c.shape_id, *BEST_FIRST["distance"], codes.c.finite_depth)
_BY_FREE_DISTANCE = (
    *(codes.c.shape_id, *BEST_FIRST["free_distance"]),
    *(codes.c.finite_depth, codes.c.distance_low),
)
Index("codes_by_distance", *_BY_DISTANCE)
Index("codes_by_free_distance", *_BY_FREE_DISTANCE)
# Few codes of a census are CSS, so a query for them would otherwise pass over nearly all the others.
_PARTIAL_INDEXES = {
    Index("css_codes_by_distance", *_BY_DISTANCE): IS_CSS,
    Index("css_codes_by_free_distance", *_BY_FREE_DISTANCE): IS_CSS,
    Index("codes_in_doubt", codes.c.shape_id): HAS_UNKNOWN_FIELD,
}
codes.indexes.difference_update(_PARTIAL_INDEXES)


@event.listens_for(codes, "after_create")
def _create_partial_indexes(table: Table, connection: Connection, **_: object) -> None:
    """Create the partial indexes of `codes`, after all its other indexes.

    Of two indexes that fit a query equally well, SQLite follows the later.
    """
    for index, condition in _PARTIAL_INDEXES.items():
        # `postgresql_where` would import that dialect in every command.
        index.dialect_options[connection.dialect.name]["where"] = condition
        index.create(connection)
