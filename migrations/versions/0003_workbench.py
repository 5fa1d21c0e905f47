"""What-ifs, experiments, and the names and archiving of networks and runs."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

ID = sa.String(32)
INSTANT = sa.DateTime(timezone=True)


def _owner(column: str, table: str) -> sa.Column[str]:
    owner = sa.ForeignKey(f"{table}.id", ondelete="CASCADE")
    return sa.Column(column, ID, owner, nullable=False, index=True)


def _archived() -> sa.Column[bool]:
    return sa.Column("archived", sa.Boolean, nullable=False, server_default=sa.false())


def upgrade() -> None:
    op.create_table(
        "what_ifs",
        sa.Column("id", ID, primary_key=True),
        _owner("network_id", "networks"),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("changes", sa.JSON, nullable=False),
        sa.Column("baseline", sa.Boolean, nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("created_at", INSTANT, nullable=False),
    )
    op.create_table(
        "experiments",
        sa.Column("id", ID, primary_key=True),
        _owner("version_id", "network_versions"),
        sa.Column("kind", sa.String(16), nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("design", sa.JSON, nullable=False),
        sa.Column("created_at", INSTANT, nullable=False),
    )
    op.add_column("networks", _archived())
    with op.batch_alter_table("runs") as runs:
        runs.add_column(sa.Column("name", sa.Text, nullable=False, server_default=""))
        runs.add_column(_archived())
        runs.add_column(sa.Column("changes", sa.JSON, nullable=False, server_default="[]"))
        runs.add_column(sa.Column("position", sa.Integer, nullable=False, server_default="0"))
        for column, table, ondelete in (
            ("what_if_id", "what_ifs", "SET NULL"),
            ("experiment_id", "experiments", "CASCADE"),
        ):
            runs.add_column(sa.Column(column, ID))
            runs.create_index(f"ix_runs_{column}", [column])
            runs.create_foreign_key(f"fk_runs_{column}", table, [column], ["id"], ondelete=ondelete)
