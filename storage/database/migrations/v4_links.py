"""Add each tally's decoder size and whether it is settled, and the findings of runs that search no family."""

import sqlalchemy as sa
from alembic import op

revision = "4"
down_revision = "3"

_KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.add_column("tallies", sa.Column("settled", sa.Boolean, nullable=False, server_default=sa.false()))
    op.add_column("tallies", sa.Column("states", sa.BigInteger))
    op.create_table(
        "findings",
        sa.Column("run_id", _KEY, sa.ForeignKey("runs.id", name="findings_run"), primary_key=True),
        sa.Column("key", _KEY, primary_key=True),
        sa.Column("score", sa.Double, nullable=False),
        sa.Column("data", sa.Text, nullable=False),
    )
