"""Add each code's logical multiplicity and finite depth, an index for each ranking, tallies and counts."""

import sqlalchemy as sa
from alembic import op

revision = "2"
down_revision = "1"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
NATURAL = sa.Numeric().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    # Filling columns is far quicker with no index to keep up.
    op.drop_index("codes_best_first")
    op.drop_index("codes_unproved")
    _add_fields()
    _create_indexes()
    _create_tallies()
    _create_counts()


def _add_fields() -> None:
    """Fill in what the stored numbers settle, and list the codes that need their matrix for the rest.

    With no ancillas every error with no syndrome is logical. A code with no ebits has finite depth, and
    one that needs expansion has not.
    """
    op.add_column("codes", sa.Column("logical_multiplicity", NATURAL))
    op.add_column("codes", sa.Column("finite_depth", sa.Boolean))
    op.execute(
        "UPDATE codes SET "
        "logical_multiplicity = CASE WHEN least_ancillas = 0 AND distance IS NOT NULL THEN multiplicity END, "
        "finite_depth = CASE WHEN least_expansion > 1 THEN FALSE WHEN least_ebits = 0 THEN TRUE END"
    )
    op.create_table("codes_to_complete", sa.Column("id", KEY, primary_key=True), sqlite_with_rowid=False)
    op.execute(
        "INSERT INTO codes_to_complete SELECT id FROM codes "
        "WHERE distance IS NOT NULL AND logical_multiplicity IS NULL OR finite_depth IS NULL"
    )


def _create_indexes() -> None:
    op.execute(
        "CREATE INDEX codes_by_distance ON codes (shape_id, distance_low DESC, "
        "(logical_multiplicity IS NULL), logical_multiplicity, least_frame, id, finite_depth)"
    )
    op.execute(
        "CREATE INDEX codes_by_free_distance ON codes "
        "(shape_id, coalesce(free_distance, free_distance_low, 0) DESC, "
        "(multiplicity IS NULL), multiplicity, least_frame, id, finite_depth, distance_low)"
    )
    op.execute(
        "CREATE INDEX codes_in_doubt ON codes (shape_id) "
        "WHERE distance_high IS NOT NULL OR free_distance_high IS NOT NULL "
        "OR free_distance IS NOT NULL AND multiplicity IS NULL "
        "OR distance IS NOT NULL AND logical_multiplicity IS NULL OR finite_depth IS NULL"
    )


def _create_tallies() -> None:
    op.create_table(
        "tallies",
        sa.Column("id", KEY, primary_key=True),
        sa.Column("code_id", KEY, nullable=False),
        sa.Column("code", sa.Text, nullable=False),
        sa.Column("noise", sa.Double, nullable=False),
        sa.Column("bias", sa.Text, nullable=False),
        sa.Column("frames", sa.Integer, nullable=False),
        sa.Column("seed", sa.BigInteger, nullable=False),
        sa.Column("layout", sa.Integer, nullable=False),
        sa.Column("shots", sa.BigInteger, nullable=False),
        sa.Column("errors", sa.BigInteger, nullable=False),
        sa.Column("seconds", sa.Double, nullable=False),
    )
    op.create_index("tallies_by_code", "tallies", ["code_id"])


def _create_counts() -> None:
    op.add_column("runs", sa.Column("counted", sa.BigInteger, nullable=False, server_default="0"))
    op.create_table(
        "shard_counts",
        sa.Column("run_id", KEY, sa.ForeignKey("runs.id", name="shard_counts_run"), primary_key=True),
        sa.Column("first", sa.BigInteger, primary_key=True),
        sa.Column("size", sa.BigInteger, nullable=False),
        sa.Column("counts", sa.Text, nullable=False),
    )
