"""The workers that are alive, and the work that they have."""

from collections.abc import Callable
from datetime import datetime, timedelta

from sqlalchemy import delete, select

from chainwright.store.database import Database
from chainwright.store.models import Run
from chainwright.store.worker_models import Presence, clock


def time(database: Database) -> datetime:
    with database.transaction() as session:
        return session.scalars(select(clock(session))).one()


def renew(
    database: Database, name: str, *, host: str, slots: int, version: str, lasting: timedelta
) -> None:
    moment = time(database)
    with database.transaction() as session:
        presence = session.get(Presence, name, with_for_update=True) or Presence(
            name=name, host=host, slots=slots, version=version, started_at=moment
        )
        presence.seen_at, presence.expires_at = moment, moment + lasting
        session.add(presence)


def forget(database: Database, is_gone: Callable[[str], bool]) -> None:
    """Removes those that `is_gone` names, and those that have long been silent."""
    long_ago = time(database) - timedelta(hours=1)
    with database.transaction() as session:
        for name, expires_at in session.execute(select(Presence.name, Presence.expires_at)).all():
            if expires_at < long_ago or is_gone(name):
                session.execute(delete(Presence).where(Presence.name == name))


def alive(database: Database) -> list[Presence]:
    with database.transaction() as session:
        query = select(Presence).where(Presence.expires_at > clock(session))
        return list(session.scalars(query.order_by(Presence.started_at, Presence.name)))


def running(database: Database) -> list[Run]:
    query = select(Run).where(Run.state == "running").order_by(Run.started_at, Run.id)
    with database.transaction() as session:
        return list(session.scalars(query))
