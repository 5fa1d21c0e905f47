"""Who queued each run, and the key that makes a repeated request queue nothing more."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("runs", sa.Column("owner", sa.Text))
    op.add_column("runs", sa.Column("request_key", sa.String(64)))
    op.add_column("runs", sa.Column("request_digest", sa.String(64)))
    op.create_index("ix_runs_request_key", "runs", ["request_key"], unique=True)
