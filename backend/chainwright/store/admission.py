"""What every new run passes on its way into the queue: who asked, how much, and whether twice."""

import zlib

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from chainwright.store.database import Asker, Database
from chainwright.store.models import UNDER_WAY, Run


class OverLimit(Exception):  # noqa: N818
    """The run would take its owner past the number that may wait."""


class TooLong(ValueError):  # noqa: N818
    """The run asks for more time than its owner may have."""


class Repeated(Exception):  # noqa: N818
    """A request with this key has queued a run already."""

    def __init__(self, asker: Asker) -> None:
        self.asker = asker


def earlier(database: Database, key: str) -> Run | None:
    with database.transaction() as session:
        return session.scalar(select(Run).where(Run.request_key == key))


def admit(session: Session, run: Run) -> None:
    """Adds the run in the asker's name. The key is unique, so of two rivals only one commits."""
    asker: Asker = session.info["asker"]
    run.owner = asker.name
    is_queued = run.state is None
    if is_queued and not run.position:
        run.request_key, run.request_digest = asker.key, asker.digest
    if is_queued and asker.most_seconds and run.options["time_limit"] > asker.most_seconds:
        raise TooLong(
            f"The time limit may be at most {asker.most_seconds:,.0f} s on this server. "
            "Ask for less, and go on from that plan afterwards."
        )
    if is_queued and asker.name and session.get_bind().dialect.name == "postgresql":
        # One at a time for each owner, or two requests could each take the last place.
        session.execute(select(func.pg_advisory_xact_lock(zlib.crc32(asker.name.encode()))))
    session.add(run)
    session.flush()
    if is_queued and asker.most_runs:
        own = select(func.count()).where(Run.owner == asker.name, Run.state.in_(UNDER_WAY))
        if (session.scalar(own) or 0) > asker.most_runs:
            raise OverLimit(
                f"That would make more than {asker.most_runs:,} of your runs queued or running, "
                "so nothing was queued. Wait for some to end, or stop them."
            )
