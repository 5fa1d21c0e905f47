import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import select

from chainwright.cli.process import run
from chainwright.settings import Settings
from chainwright.store import accounts, credentials, runs
from chainwright.store.backups import back_up, restore
from chainwright.store.database import open_database
from chainwright.store.schema import TABLES
from tests.live_server import LiveServer
from tests.service.test_migrations import fill_first_schema


def everything(database):
    with database.engine.connect() as connection:
        return {
            table.name: connection.execute(select(table).order_by(*table.primary_key)).all()
            for table in TABLES
            if not table.info.get("passing")
        }


@pytest.fixture(scope="module")
def laptop(tmp_path_factory):
    """A data folder with some of everything, and one of its plans."""
    folder = tmp_path_factory.mktemp("laptop")
    with LiveServer(folder) as server:
        network = server.add_sample()
        first = server.solve(network, method="mip")["id"]
        change = {"action": "multiply", "table": "demand", "column": "quantity", "value": 0.9}
        tried = server.post(f"/runs/{first}/what-ifs", {"name": "Less ₿", "changes": [change]})
        server.ended(tried["id"])
        server.ended(server.post(f"/runs/{first}/continue")["id"])
        plan = server.get(f"/runs/{first}/plan")
    with closing(open_database(Settings(data=folder, database_url=None))) as database:
        accounts.add(database, "ann", "a long enough password")
        _, token = credentials.add_token(database, "ann", "tests")
        return folder, everything(database), first, plan, token


def test_a_laptop_moves_to_postgresql_and_is_served_from_there(
    laptop, postgres, tmp_path, monkeypatch, capsys
):
    folder, _, run_id, plan, token = laptop
    monkeypatch.delenv("CHAINWRIGHT_DATABASE_URL", raising=False)
    assert run(["backup", str(file := tmp_path / "all.db"), "--data", str(folder)]) == 0
    assert file.stat().st_mode & 0o077 == 0
    monkeypatch.setenv("CHAINWRIGHT_DATABASE_URL", url := postgres.new_database())
    assert run(["restore", str(file)]) == 0
    assert "Restored 1 network, 1 version, 3 runs and 1 account." in capsys.readouterr().out
    with LiveServer(tmp_path, database_url=url, token=token) as server:
        assert server.get(f"/runs/{run_id}/plan") == plan
        assert server.solve(server.get(f"/runs/{run_id}")["network_id"], method="mip")["plan"]


def test_every_row_comes_back_from_a_backup_of_either_database(laptop, database, tmp_path):
    folder, before, *_ = laptop
    restore(database, folder / "chainwright.db")
    back_up(database, file := tmp_path / "again.db")
    with pytest.raises(ValueError, match="not empty"):
        restore(database, file)
    restore(database, file, replace=True)
    assert everything(database) == before
    assert any(row.parent_id for row in before["runs"])


def test_a_backup_of_an_earlier_schema_is_restored_and_left_as_it_was(database, tmp_path):
    fill_first_schema(f"sqlite:///{(file := tmp_path / 'old.db')}")
    content = file.read_bytes()
    restore(database, file)
    assert runs.find_child(database, "r", "uncertainty").id == "s"
    assert file.read_bytes() == content


@pytest.mark.parametrize("kind", ["text", "other database", "cut short", "missing"])
def test_a_bad_backup_is_refused_and_replaces_nothing(laptop, database, tmp_path, kind):
    restore(database, laptop[0] / "chainwright.db")
    file = tmp_path / "bad.db"
    if kind == "text":
        file.write_text("site,kind\n" * 500)
    elif kind == "other database":
        with closing(sqlite3.connect(file)) as other:
            other.execute("CREATE TABLE notes (text)")
    elif kind == "cut short":
        back_up(database, file)
        file.write_bytes(file.read_bytes()[:-9000])
    with pytest.raises(ValueError, match=r"not a Chainwright backup|no file"):
        restore(database, file, replace=True)
    assert everything(database) == laptop[1]


def test_a_backup_overwrites_nothing_and_needs_a_database(laptop, tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("CHAINWRIGHT_DATABASE_URL", raising=False)
    (taken := tmp_path / "taken").write_text("mine")
    assert run(["backup", str(taken), "--data", str(laptop[0])]) == 2
    assert run(["backup", str(tmp_path / "new"), "--data", str(tmp_path / "mistyped")]) == 2
    assert "There is no database" in capsys.readouterr().err
    assert taken.read_text() == "mine"
