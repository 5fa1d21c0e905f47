"""Opens the database, and brings its tables up to date."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from sqlite3 import Connection as SqliteConnection
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import URL, Engine, Select, create_engine, event, func, make_url, select
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import Session

from chainwright.resources import MIGRATIONS
from chainwright.settings import Settings

_MIGRATING = 2**40  # the number of a lock, beyond those of owners
# So that a database which is away is found out in seconds, and not by the network's own patience.
_POSTGRESQL = {"connect_timeout": 5, "keepalives_idle": 10, "tcp_user_timeout": 15_000}


class NotFound(LookupError):  # noqa: N818
    """Nothing goes by the name or id that was asked for."""


@dataclass(frozen=True)
class Asker:
    """On whose behalf runs are queued, and within which limits. None means no limit."""

    name: str | None = None
    most_seconds: float | None = None
    most_runs: int | None = None
    key: str | None = None  # of an idempotent request
    digest: str | None = None


@dataclass(frozen=True)
class Database:
    engine: Engine
    asker: Asker = field(default=Asker(), compare=False)

    @contextmanager
    def transaction(self) -> Iterator[Session]:
        """A session that commits at its end. The objects that it loaded stay readable."""
        info = {"asker": self.asker}
        with Session(self.engine, expire_on_commit=False, info=info) as session, session.begin():
            yield session

    def page(self, query: Select[Any], offset: int, limit: int) -> tuple[list[Any], int]:
        """Some of a query's objects, and the number of them all."""
        with self.transaction() as session:
            total = session.scalar(select(func.count()).select_from(query.subquery()))
            return list(session.scalars(query.offset(offset).limit(limit))), total or 0

    def ping(self) -> None:
        with self.transaction() as session:
            session.execute(select(1))

    def close(self) -> None:
        self.engine.dispose()


def _tune_sqlite(connection: SqliteConnection, _: object) -> None:
    for pragma in (
        "busy_timeout=30000",
        "journal_mode=WAL",
        "synchronous=NORMAL",
        "foreign_keys=ON",
    ):
        connection.execute(f"PRAGMA {pragma}")


def _url(settings: Settings) -> URL:
    if settings.database_url:
        url = make_url(settings.database_url)
        # Hosting services hand out URLs that name no driver.
        plain = url.drivername in ("postgres", "postgresql")
        return url.set(drivername="postgresql+psycopg") if plain else url
    folder = settings.data.expanduser().resolve()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"The data folder {folder} cannot be made: {error.strerror}.") from None
    return URL.create("sqlite", database=str(folder / "chainwright.db"))


def _migrate(engine: Engine) -> None:
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    with engine.begin() as connection:
        if engine.dialect.name == "sqlite":
            # SQLite alters a table by copying it, and dropping the old one must not cascade.
            connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
            # The driver begins no transaction for DDL, and a kill must not leave half a schema.
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        elif engine.dialect.name == "postgresql":
            # Servers and workers may start at once, and only one may migrate.
            connection.execute(select(func.pg_advisory_xact_lock(_MIGRATING)))
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
    engine.dispose()  # so that no later connection lacks its foreign keys


def open_database(settings: Settings, *, create: bool = True) -> Database:
    """Raises ValueError, in words for whoever configured it, if it cannot be used."""
    try:
        url = _url(settings)
        patience = _POSTGRESQL if url.get_backend_name() == "postgresql" else {}
        unset = {name: value for name, value in patience.items() if name not in url.query}
        engine = create_engine(url, pool_pre_ping=True, max_overflow=15, connect_args=unset)
    except (ArgumentError, ImportError) as error:
        raise ValueError(f"CHAINWRIGHT_DATABASE_URL cannot be used: {error}") from None
    if engine.dialect.name == "sqlite":
        if url.database in (None, "", ":memory:"):
            raise ValueError("CHAINWRIGHT_DATABASE_URL must name a file: sqlite:///chainwright.db")
        if not create and not Path(str(url.database)).exists():
            raise ValueError(
                f"There is no database at {url.database}. Name its folder with --data."
            )
        event.listen(engine, "connect", _tune_sqlite)
    try:
        _migrate(engine)
    except (DBAPIError, CommandError) as error:
        engine.dispose()
        cause = (
            error.orig
            if isinstance(error, DBAPIError)
            else f"a newer Chainwright may have written it ({error})"
        )
        raise ValueError(f"The database {url.database} cannot be opened: {cause}") from None
    return Database(engine)
