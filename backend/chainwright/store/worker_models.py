"""The table of workers, and the clock that they share."""

from datetime import datetime

from sqlalchemy import ColumnElement, Index, func, literal
from sqlalchemy.orm import Mapped, Session, mapped_column

from chainwright.store.models import Base, Instant, Run, now

Index(None, Run.owner, Run.started_at)  # when an owner last had a turn


def clock(session: Session) -> ColumnElement[datetime]:
    """The database's time, so that the clocks of the workers' machines need not agree."""
    if session.get_bind().dialect.name == "postgresql":
        return func.clock_timestamp(type_=Instant)
    return literal(now(), Instant)  # all who use a SQLite file are on one machine


class Presence(Base):
    """A process that solves runs. It counts as alive for as long as it renews its row."""

    __tablename__ = "workers"
    __table_args__ = ({"info": {"passing": True}},)

    name: Mapped[str] = mapped_column(primary_key=True)
    host: Mapped[str]
    slots: Mapped[int]
    version: Mapped[str]
    started_at: Mapped[datetime]
    seen_at: Mapped[datetime]
    expires_at: Mapped[datetime]
