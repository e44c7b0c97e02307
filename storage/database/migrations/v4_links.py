"""Add fields of tallies, the findings of runs that search no family, and the pieces of shards."""

import sqlalchemy as sa
from alembic import op

revision = "4"
down_revision = "3"

_KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.add_column("tallies", sa.Column("settled", sa.Boolean, nullable=False, server_default=sa.false()))
    op.add_column("tallies", sa.Column("states", sa.BigInteger))
    op.add_column("tallies", sa.Column("wrong_qubits", sa.BigInteger, nullable=False, server_default="0"))
    op.create_table(
        "findings",
        sa.Column("run_id", _KEY, sa.ForeignKey("runs.id", name="findings_run"), primary_key=True),
        sa.Column("key", _KEY, primary_key=True),
        sa.Column("score", sa.Double, nullable=False),
        sa.Column("data", sa.Text, nullable=False),
    )
    op.create_table(
        "shard_pieces",
        sa.Column("run_id", _KEY, sa.ForeignKey("runs.id", name="shard_pieces_run"), primary_key=True),
        sa.Column("shard", sa.BigInteger, primary_key=True),
        sa.Column("start", _KEY, primary_key=True),
        sa.Column("stop", sa.Text, nullable=False),
        sa.Column("width", sa.Double, nullable=False),
        sa.Column("counts", sa.Text),
    )
