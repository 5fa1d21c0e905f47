import subprocess
import sys
from contextlib import closing

from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, create_engine

from chainwright.files.samples import read_sample
from chainwright.planners.options import Options
from chainwright.planners.plan import Plan
from chainwright.resources import MIGRATIONS
from chainwright.settings import Settings
from chainwright.store import networks, runs
from chainwright.store.database import open_database
from chainwright.store.models import now
from chainwright.store.packing import pack_network, pack_plan, unpack_network, unpack_plan
from tests.live_server import SAMPLE, environment

PLAN = Plan("sourcing", "auto", "no_plan", bound=7.0)


def fill_first_schema(url):
    engine, config, tables = create_engine(url), Config(), MetaData()
    config.set_main_option("script_location", str(MIGRATIONS))
    run = {"id": "r", "version_id": "v", "kind": "solve", "options": Options().model_dump()}
    run |= {"libraries": {}, "state": "done", "stop_requested": False, "message": ""}
    run |= {"refused": False, "seconds": 1.0, "attempts": 1, "created_at": now()}
    version = {"id": "v", "network_id": "n", "number": 1, "planner": "sourcing", "currency": ""}
    version |= {"unit": "", "table_sizes": {}, "created_at": now(), "report": {}}
    rows = [
        ("networks", {"id": "n", "name": "Old", "latest_version": 1, "created_at": now()}),
        ("network_versions", version | {"content": pack_network(read_sample(SAMPLE))}),
        ("runs", run),
        ("runs", run | {"id": "s", "kind": "study", "parent_id": "r", "study": "uncertainty"}),
        ("run_results", {"run_id": "r", "content": pack_plan(PLAN).content}),
        ("run_points", {"run_id": "r", "number": 1, "seconds": 0.5, "iteration": 1, "bound": 7.0}),
    ]
    with engine.begin() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "0001")
        tables.reflect(connection)
        for table, row in rows:
            connection.execute(tables.tables[table].insert(), row)
    engine.dispose()


def test_servers_that_start_at_once_migrate_once(database_url):
    opening = [sys.executable, "-m", "chainwright", "users", "list"]
    if database_url.startswith("sqlite"):
        fill_first_schema(database_url)
    settings = environment(database_url=database_url)
    started = [subprocess.Popen(opening, env=settings) for _ in range(3)]
    assert [process.wait(120) for process in started] == [0, 0, 0]


def test_what_the_first_schema_held_is_whole_after_every_migration(database_url):
    fill_first_schema(database_url)
    with closing(open_database(Settings(database_url=database_url))) as database:
        run = runs.get(database, "r")
        stored = networks.content(database, run.version_id)
        assert unpack_network(stored, run.source.changes) == read_sample(SAMPLE)
        assert unpack_plan(runs.result(database, "r")) == PLAN
        assert [point.bound for point in runs.points(database, "r")] == [7.0]
        assert runs.find_child(database, "r", "uncertainty").id == "s"
        networks.remove(database, "n")
        assert not runs.points(database, "r")
