"""Networks, their versions, and runs."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

ID = sa.String(32)
INSTANT = sa.DateTime(timezone=True)


def _belongs_to(table: str) -> sa.ForeignKey:
    return sa.ForeignKey(f"{table}.id", ondelete="CASCADE")


def upgrade() -> None:
    op.create_table(
        "networks",
        sa.Column("id", ID, primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("latest_version", sa.Integer, nullable=False),
        sa.Column("created_at", INSTANT, nullable=False, index=True),
    )
    op.create_table(
        "network_versions",
        sa.Column("id", ID, primary_key=True),
        sa.Column("network_id", ID, _belongs_to("networks"), nullable=False),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("planner", sa.Text, nullable=False),
        sa.Column("currency", sa.Text, nullable=False),
        sa.Column("unit", sa.Text, nullable=False),
        sa.Column("table_sizes", sa.JSON, nullable=False),
        sa.Column("created_at", INSTANT, nullable=False),
        sa.Column("report", sa.JSON, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.UniqueConstraint("network_id", "number"),
    )
    op.create_table(
        "runs",
        sa.Column("id", ID, primary_key=True),
        sa.Column("version_id", ID, _belongs_to("network_versions"), nullable=False, index=True),
        sa.Column("kind", sa.String(16), nullable=False),
        sa.Column("parent_id", ID, _belongs_to("runs")),
        sa.Column("study", sa.Text),
        sa.Column("options", sa.JSON, nullable=False),
        sa.Column("libraries", sa.JSON, nullable=False),
        sa.Column("state", sa.String(16), nullable=False),
        sa.Column("stop_requested", sa.Boolean, nullable=False),
        sa.Column("message", sa.Text, nullable=False),
        sa.Column("error", sa.Text),
        sa.Column("refused", sa.Boolean, nullable=False),
        sa.Column("seconds", sa.Double, nullable=False),
        sa.Column("progress", sa.JSON),
        sa.Column("headline", sa.JSON),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("worker", sa.Text),
        sa.Column("claim", ID),
        sa.Column("heartbeat_at", INSTANT),
        sa.Column("created_at", INSTANT, nullable=False),
        sa.Column("started_at", INSTANT),
        sa.Column("finished_at", INSTANT),
        sa.UniqueConstraint("parent_id", "study"),
        sa.Index("ix_runs_state_created_at", "state", "created_at"),
    )
    op.create_table(
        "run_results",
        sa.Column("run_id", ID, _belongs_to("runs"), primary_key=True),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "run_points",
        sa.Column("run_id", ID, _belongs_to("runs"), primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True),
        sa.Column("seconds", sa.Double, nullable=False),
        sa.Column("iteration", sa.Integer, nullable=False),
        sa.Column("best", sa.Double),
        sa.Column("bound", sa.Double),
    )
