"""Backups. One is a SQLite database, whichever database it was taken from, so migrations apply to it."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import URL, Connection, Table, bindparam, func, null, select, update
from sqlalchemy.exc import DBAPIError

from chainwright.settings import Settings
from chainwright.store.database import Database, open_database
from chainwright.store.schema import TABLES

_ROWS_AT_ONCE = 500
_BLOBS_AT_ONCE = 4
# Logins, heartbeats and the like belong to the servers that were running.
_KEPT = [table for table in TABLES if not table.info.get("passing")]

Counts = dict[str, int]


def _open(path: Path) -> Database:
    url = URL.create("sqlite", database=str(path))
    return open_database(Settings(database_url=url.render_as_string()))


@contextmanager
def _snapshot(database: Database) -> Iterator[Connection]:
    """Sees the database as it was at one moment, while servers and workers go on writing."""
    with database.engine.connect() as connection:
        if connection.dialect.name == "sqlite":
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ")
        yield connection


def _copy_table(table: Table, source: Connection, target: Connection) -> int:
    """A row's reference to its own table is filled in last, as its parent may come after it."""
    own = [key.parent for key in table.foreign_keys if key.column.table is table]
    columns = [null().label(c.name) if c in set(own) else c for c in table.columns]
    at_once = _BLOBS_AT_ONCE if "content" in table.columns else _ROWS_AT_ONCE
    rows = source.execute(select(*columns).execution_options(yield_per=at_once)).mappings()
    count = 0
    for part in rows.partitions():
        target.execute(table.insert(), [dict(row) for row in part])
        count += len(part)
    for column in own:
        links = select(table.c.id.label("child"), column.label("parent")).where(column.is_not(None))
        linking = update(table).where(table.c.id == bindparam("child"))
        if found := [dict(row) for row in source.execute(links).mappings()]:
            target.execute(linking.values({column: bindparam("parent")}), found)
    return count


def _copy(source: Database, target: Connection) -> Counts:
    with _snapshot(source) as reading:
        return {table.name: _copy_table(table, reading, target) for table in _KEPT}


def back_up(database: Database, path: Path) -> Counts:
    """Writes a new file, which appears only once it is whole. Only its owner may read it."""
    if path.exists():
        raise ValueError(f"{path} exists already. Choose another name.")
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".chainwright-") as scratch:
        draft = Path(scratch) / "backup.db"
        with closing(_open(draft)) as backup, backup.engine.begin() as writing:
            counts = _copy(database, writing)
        with closing(sqlite3.connect(draft)) as finished:
            finished.execute("PRAGMA journal_mode=DELETE")  # so that it opens on read-only media
        draft.chmod(0o600)
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.rename(path)
    return counts


def _duplicate(path: Path, copy: Path) -> None:
    """Through SQLite, so that a laptop's own database comes with its write-ahead log."""
    if not path.is_file():
        raise ValueError(f"There is no file {path}.")
    try:
        with (
            closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as source,
            closing(sqlite3.connect(copy)) as target,
        ):
            source.backup(target)
            target.execute("SELECT version_num FROM alembic_version, networks LIMIT 1")
            (verdict,) = target.execute("PRAGMA quick_check(1)").fetchone()
    except sqlite3.Error as error:
        verdict = str(error)
    if verdict != "ok":
        raise ValueError(f"{path} is not a Chainwright backup, or it is damaged: {verdict}.")


def restore(database: Database, path: Path, *, replace: bool = False) -> Counts:
    """All or nothing. The backup itself is left as it is, and may be of an earlier release."""
    with tempfile.TemporaryDirectory() as scratch:
        _duplicate(path, copy := Path(scratch) / "backup.db")
        try:
            with closing(_open(copy)) as backup, database.engine.begin() as writing:
                _make_room(writing, replace)
                return _copy(backup, writing)
        except DBAPIError as error:
            raise ValueError(f"Nothing was restored: {error.orig}") from None


def _make_room(connection: Connection, replace: bool) -> None:
    held = [t.name for t in _KEPT if connection.scalar(select(func.count()).select_from(t))]
    if held and not replace:
        raise ValueError(
            f"The database is not empty: it has {', '.join(held)}. "
            "Restore into a new one, or give --replace to discard all that it holds."
        )
    for table in reversed(TABLES):
        connection.execute(table.delete())
