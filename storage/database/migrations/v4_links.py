"""Add whether each tally's margin is settled."""

import sqlalchemy as sa
from alembic import op

revision = "4"
down_revision = "3"


def upgrade() -> None:
    op.add_column("tallies", sa.Column("settled", sa.Boolean, nullable=False, server_default=sa.false()))
