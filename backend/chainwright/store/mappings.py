"""The mappings that led to a stored network, kept for the next files of the same shape."""

from contextlib import suppress
from typing import Any

from sqlalchemy import delete, select
from sqlalchemy.exc import IntegrityError

from chainwright.store.database import Database
from chainwright.store.models import RememberedMapping, now


def remember(database: Database, shape: str, source: str, mapping: dict[str, Any]) -> None:
    remembered = RememberedMapping(shape=shape, source=source, mapping=mapping, saved_at=now())
    # Of two uploads of a new shape at the same moment, either may win.
    with suppress(IntegrityError), database.transaction() as session:
        session.merge(remembered)


def exist(database: Database) -> bool:
    with database.transaction() as session:
        return session.scalar(select(RememberedMapping.shape).limit(1)) is not None


def recall(database: Database, shape: str) -> RememberedMapping | None:
    with database.transaction() as session:
        return session.get(RememberedMapping, shape)


def page(database: Database, offset: int, limit: int) -> tuple[list[RememberedMapping], int]:
    newest_first = (RememberedMapping.saved_at.desc(), RememberedMapping.shape)
    return database.page(select(RememberedMapping).order_by(*newest_first), offset, limit)


def forget(database: Database, shape: str) -> bool:
    """Whether there was one to forget."""
    removal = delete(RememberedMapping).where(RememberedMapping.shape == shape)
    with database.transaction() as session:
        return session.scalar(removal.returning(RememberedMapping.shape)) is not None
