"""A note on each version, and the mappings that are remembered."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("network_versions", sa.Column("note", sa.Text, nullable=False, server_default=""))
    op.create_table(
        "mappings",
        sa.Column("shape", sa.Text, primary_key=True),
        sa.Column("source", sa.Text, nullable=False),
        sa.Column("mapping", sa.JSON, nullable=False),
        sa.Column("saved_at", sa.DateTime(timezone=True), nullable=False),
    )
