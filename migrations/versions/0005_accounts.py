"""Accounts, their logins and tokens, failed attempts, and the log of who did what."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

_INSTANT = sa.DateTime(timezone=True)


def _create_credentials(table: str, *columns: sa.schema.SchemaItem) -> None:
    op.create_table(
        table,
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column(
            "account",
            sa.String(64),
            sa.ForeignKey("users.name", name=f"fk_{table}_account", ondelete="CASCADE"),
            nullable=False,
            index=True,
        ),
        sa.Column("digest", sa.String(64), nullable=False),
        sa.Column("created_at", _INSTANT, nullable=False),
        sa.Column("last_used_at", _INSTANT),
        *columns,
        sa.UniqueConstraint("digest", name=f"uq_{table}_digest"),
    )


def upgrade() -> None:
    op.create_table(
        "users",
        sa.Column("name", sa.String(64), primary_key=True),
        sa.Column("role", sa.String(16), nullable=False),
        sa.Column("password_hash", sa.Text, nullable=False),
        sa.Column("disabled", sa.Boolean, nullable=False),
        sa.Column("created_at", _INSTANT, nullable=False),
        sa.Column("last_login_at", _INSTANT),
    )
    _create_credentials(
        "logins",
        sa.Column("address", sa.Text, nullable=False),
        sa.Column("browser", sa.Text, nullable=False),
        sa.Column("expires_at", _INSTANT, nullable=False),
    )
    _create_credentials("api_tokens", sa.Column("name", sa.Text, nullable=False))
    op.create_table(
        "login_attempts",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("tally", sa.Text, nullable=False, index=True),
        sa.Column("account", sa.Text, nullable=False),
        sa.Column("at", _INSTANT, nullable=False, index=True),
    )
    op.create_table(
        "deeds",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("at", _INSTANT, nullable=False, index=True),
        sa.Column("account", sa.Text),
        sa.Column("address", sa.Text, nullable=False),
        sa.Column("call", sa.Text, nullable=False),
        sa.Column("action", sa.Text, nullable=False),
        sa.Column("subject", sa.Text, nullable=False),
        sa.Column("network_id", sa.String(32), index=True),
    )
