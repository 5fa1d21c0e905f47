"""Applies the migrations to the connection that `chainwright.store.database` hands over."""

from alembic import context

from chainwright.store.schema import METADATA

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=METADATA,
    render_as_batch=True,
)
with context.begin_transaction():
    context.run_migrations()
