"""Add each run's claim, each code's CSS flag with its indexes, and each tally's experiment."""

import json

import sqlalchemy as sa
from alembic import op

# Alembic loads a script outside its package, so the import cannot be relative.
from eaqcc.storage.claims import claim_to_json, released_claim

revision = "3"
down_revision = "2"


def upgrade() -> None:
    _add_claims()
    _add_css()
    _add_experiments()


def _add_claims() -> None:
    op.add_column("runs", sa.Column("claim", sa.Text))
    connection = op.get_bind()
    if rows := [
        {"id": run_id, "claim": json.dumps(claim_to_json(claim), sort_keys=True)}
        for run_id, config in connection.execute(sa.text("SELECT id, config FROM runs")).all()
        if (claim := released_claim(json.loads(config)))
    ]:
        connection.execute(sa.text("UPDATE runs SET claim = :claim WHERE id = :id"), rows)


def _add_css() -> None:
    """Settle in SQL the flag of most codes with one GF(4) check row, and list the others for completion.

    Such a code is CSS only if its row is a polynomial times a binary row. Its first and last frames are then
    multiples of binary frames, so neither holds two different non-zero symbols.
    """
    op.add_column("codes", sa.Column("css", sa.Boolean))
    ends = _is_mixed("substr(code, 1, n)"), _is_mixed("substr(code, length(code) - n + 1)")
    op.execute(
        "UPDATE codes SET css = FALSE WHERE "
        f"(SELECT k = n - 1 AND ({' OR '.join(ends)}) FROM shapes WHERE shapes.id = shape_id)"
    )
    # An interrupted upgrade to schema 2 may have left some codes listed.
    op.execute(
        "INSERT INTO codes_to_complete "
        "SELECT id FROM codes WHERE css IS NULL EXCEPT SELECT id FROM codes_to_complete"
    )
    _create_indexes()


def _is_mixed(frame: str) -> str:
    """SQL for whether a frame has two different non-zero symbols. SQLite's LIKE would take w for W."""
    one, w, big_w = (f"replace({frame}, '{symbol}', '') <> {frame}" for symbol in "1wW")
    return f"{one} AND {w} OR {one} AND {big_w} OR {w} AND {big_w}"


def _create_indexes() -> None:
    is_css = "css IS 1" if op.get_bind().dialect.name == "sqlite" else "css IS TRUE"
    op.execute(
        "CREATE INDEX css_codes_by_distance ON codes (shape_id, distance_low DESC, "
        f"(logical_multiplicity IS NULL), logical_multiplicity, least_frame, id, finite_depth) WHERE {is_css}"
    )
    op.execute(
        "CREATE INDEX css_codes_by_free_distance ON codes "
        "(shape_id, coalesce(free_distance, free_distance_low, 0) DESC, "
        f"(multiplicity IS NULL), multiplicity, least_frame, id, finite_depth, distance_low) WHERE {is_css}"
    )
    op.drop_index("codes_in_doubt")
    op.execute(
        "CREATE INDEX codes_in_doubt ON codes (shape_id) "
        "WHERE distance_high IS NOT NULL OR free_distance_high IS NOT NULL "
        "OR free_distance IS NOT NULL AND multiplicity IS NULL "
        "OR distance IS NOT NULL AND logical_multiplicity IS NULL OR finite_depth IS NULL OR css IS NULL"
    )


def _add_experiments() -> None:
    with op.batch_alter_table("tallies") as tallies:
        tallies.alter_column("frames", nullable=True)
    op.add_column("tallies", sa.Column("ebit_noise", sa.Double))
    op.add_column("tallies", sa.Column("expansion", sa.Integer))
    op.add_column("tallies", sa.Column("settings", sa.Text, nullable=False, server_default="{}"))
    op.add_column("tallies", sa.Column("discards", sa.BigInteger, nullable=False, server_default="0"))
