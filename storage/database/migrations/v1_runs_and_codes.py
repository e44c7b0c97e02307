"""Create the first schema."""

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
NATURAL = sa.Numeric().with_variant(sa.Integer(), "sqlite")
FRAME_PARTS = ("expansion", "frame", "ebits", "ancillas", "information")


def upgrade() -> None:
    _create_runs()
    _create_codes()
    op.create_table(
        "run_codes",
        sa.Column("run_id", KEY, sa.ForeignKey("runs.id", name="run_codes_run"), primary_key=True),
        sa.Column("code_id", KEY, sa.ForeignKey("codes.id", name="run_codes_code"), primary_key=True),
        sqlite_with_rowid=False,
    )
    op.create_index("run_codes_by_code", "run_codes", ["code_id"])


def _create_runs() -> None:
    op.create_table(
        "runs",
        sa.Column("id", KEY, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("label", "config", "version")),
        sa.Column("shard_layout", sa.Integer, nullable=False),
        *(sa.Column(name, sa.BigInteger, nullable=False) for name in ("shard_count", "shards_done", "codes")),
    )
    op.create_table(
        "shard_blocks",
        sa.Column("run_id", KEY, sa.ForeignKey("runs.id", name="shard_blocks_run"), primary_key=True),
        sa.Column("block", sa.BigInteger, primary_key=True),
        sa.Column("done", sa.Text, nullable=False),
        sqlite_with_rowid=False,
    )


def _create_codes() -> None:
    op.create_table(
        "shapes",
        sa.Column("id", KEY, primary_key=True),
        *(sa.Column(name, sa.Integer, nullable=name == "k") for name in ("n", "k", "degree")),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("rate", "entanglement")),
    )
    op.create_table(
        "codes",
        sa.Column("id", KEY, primary_key=True),
        sa.Column("shape_id", KEY, sa.ForeignKey("shapes.id", name="codes_shape"), nullable=False),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("code", "pauli", "omega")),
        *(sa.Column(f"free_distance{end}", sa.Integer) for end in ("", "_low", "_high")),
        sa.Column("multiplicity", NATURAL),
        *(sa.Column(f"distance{end}", sa.Integer, nullable=end != "_low") for end in ("", "_low", "_high")),
        sa.Column("witness", sa.Text),
        sa.Column("paper_outcome", sa.Text, nullable=False),
        sa.Column("paper_max_frame", NATURAL, nullable=False),
        *(sa.Column(f"paper_{part}", sa.BigInteger) for part in FRAME_PARTS),
        *(sa.Column(f"least_{part}", NATURAL, nullable=False) for part in FRAME_PARTS),
    )
    op.execute(
        "CREATE INDEX codes_best_first ON codes "
        "(shape_id, distance_low DESC, (multiplicity IS NULL), multiplicity, least_frame, id)"
    )
    op.execute(
        "CREATE INDEX codes_unproved ON codes (shape_id) "
        "WHERE distance_high IS NOT NULL OR free_distance_high IS NOT NULL"
    )
