"""Runs that are stopped, frozen or killed. Each test has a server of its own."""

import os
import sys
from contextlib import closing

import psutil
import pytest

from chainwright.jobs import memory
from chainwright.settings import Settings
from chainwright.store import runs
from chainwright.store.database import open_database
from tests.live_server import LiveServer, wait_for

LONG = {"method": "mip", "gap": 0, "time_limit": 600}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("interrupted")


@pytest.fixture
def database_url(folder):
    """That of a server which is given none."""
    return f"sqlite:///{folder / 'chainwright.db'}"


@pytest.fixture(scope="module")
def kept_server(folder):
    with LiveServer(folder, slots=1) as live:
        yield live


@pytest.fixture
def own_server(kept_server):
    yield kept_server
    for network in kept_server.get("/networks")["items"]:
        kept_server.api.delete(f"/networks/{network['id']}").raise_for_status()


def with_a_plan(server, network, database, **options):
    """A run under way, whose first plan has been stored."""
    run_id = server.start_run(server.post("/networks", network)["id"], **LONG | options)
    wait_for(lambda: runs.get(database, run_id).headline["objective"])
    return server.get(f"/runs/{run_id}")


@pytest.fixture
def long_run(own_server, hard_network, database):
    return with_a_plan(own_server, hard_network, database)


def solving_process(server, module="solving_process"):
    family = psutil.Process(server.process.pid).children(recursive=True)
    # On Windows a launcher with the same command line comes first.
    return [p for p in family if is_alive(p) and module in p.cmdline()[-1]][-1]


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def is_idle(process):
    try:
        return not is_alive(process) or not process.cpu_percent(0.5)
    except psutil.NoSuchProcess:  # it ended while it was being measured
        return True


def assert_solves(server):
    assert server.solve(server.add_sample(), method="mip")["plan"]["status"] == "optimal"


def stop(server, run_id):
    server.post(f"/runs/{run_id}/stop")
    return server.ended(run_id)


def test_stop_keeps_the_best_plan_and_the_search_can_go_on_from_it(own_server, long_run):
    path = f"/runs/{long_run['id']}"
    assert own_server.api.get(f"{path}/plan").status_code == 409
    assert own_server.get(f"{path}/convergence")["figure"]["data"]

    waiting = stop(own_server, own_server.start_run(long_run["network_id"]))
    assert (waiting["state"], waiting["started_at"]) == ("stopped", None)
    assert own_server.get(f"/runs/{waiting['id']}/plan")["status"] == "no_plan"

    stopped = stop(own_server, long_run["id"])
    plan = stopped["plan"]
    assert (stopped["state"], plan["status"]) == ("stopped", "feasible")
    assert plan["objective"] <= long_run["progress"]["best"] + 1e-3

    # Too short to find anything, so whatever it has is inherited.
    further = own_server.ended(own_server.post(f"{path}/continue", {"time_limit": 0.01})["id"])
    assert (further["state"], further["parent_id"]) == ("done", long_run["id"])
    assert further["options"] == stopped["options"] | {"time_limit": 0.01}
    assert further["plan"]["objective"] == pytest.approx(plan["objective"])
    assert further["plan"]["bound"] == plan["bound"]


def test_stop_ends_a_frozen_solver(own_server, long_run):
    frozen = solving_process(own_server)
    frozen.suspend()
    stopped = stop(own_server, long_run["id"])
    assert (stopped["state"], stopped["plan"]["status"]) == ("stopped", "feasible")
    assert not is_alive(frozen)
    assert_solves(own_server)


def test_the_time_limit_ends_a_frozen_solver(own_server, hard_network):
    network_id = own_server.post("/networks", hard_network)["id"]
    run_id = own_server.start_run(network_id, **LONG | {"time_limit": 2})
    own_server.run_when(run_id, lambda run: run["seconds"] > 0)
    frozen = solving_process(own_server)
    frozen.suspend()
    assert own_server.ended(run_id)["state"] == "done"
    assert not is_alive(frozen)


@pytest.mark.parametrize("module", ["solving_process", "solver_process"])
def test_a_crashed_solver_fails_its_run_and_keeps_its_plan(own_server, long_run, module):
    solving_process(own_server, module).kill()
    failed = own_server.ended(long_run["id"])
    assert (failed["state"], failed["plan"]["status"]) == ("failed", "feasible")
    assert "ended unexpectedly" in failed["error"]
    assert "another" in failed["error"]
    assert_solves(own_server)


# Has OR-Tools' process swell as soon as the file `swell` appears beside this one.
SWELLING = """
import pathlib, sys, threading, time

def swell():
    global ballast
    while not pathlib.Path(__file__).with_name("swell").exists():
        time.sleep(0.05)
    ballast = b"x" * 600 * 2**20

if sys.orig_argv[-1].endswith("solver_process"):
    threading.Thread(target=swell, daemon=True).start()
"""


def test_a_solver_past_its_memory_fails_its_run_and_keeps_its_plan(
    tmp_path, hard_network, monkeypatch
):
    (tmp_path / "sitecustomize.py").write_text(SWELLING)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    with (
        LiveServer(tmp_path, slots=1, memory_mb=600) as server,
        closing(open_database(Settings(data=tmp_path, database_url=None))) as database,
    ):
        run = with_a_plan(server, hard_network, database)
        swollen = solving_process(server, "solver_process")
        (tmp_path / "swell").touch()
        failed = server.ended(run["id"])
        (tmp_path / "swell").unlink()
        assert (failed["state"], failed["plan"]["status"]) == ("failed", "feasible")
        assert "a run may use 600 MB" in failed["error"]
        assert "CHAINWRIGHT_MEMORY_MB" in failed["error"]
        wait_for(lambda: not is_alive(swollen))
        assert_solves(server)


@pytest.mark.parametrize("limit", ["max", str(2**62), str(2**28)])
def test_the_default_memory_is_a_share_of_the_machines_or_the_containers(
    tmp_path, monkeypatch, limit
):
    (tmp_path / "memory.max").write_text(f"{limit}\n")
    monkeypatch.setattr(memory, "_CONTAINER_LIMITS", [tmp_path / "none", tmp_path / "memory.max"])
    there_is = 2**28 if limit == str(2**28) else psutil.virtual_memory().total
    assert memory.allowance(None) == int(0.75 * there_is)


def test_a_run_searches_on_and_ends_while_the_database_is_away(tmp_path, hard_network, postgres):
    url = postgres.new_database()
    with (
        LiveServer(tmp_path, slots=1, database_url=url) as server,
        closing(open_database(Settings(database_url=url))) as database,
    ):
        run = with_a_plan(server, hard_network, database, time_limit=8)
        solver = solving_process(server, "solver_process")
        postgres.stop()
        try:
            wait_for(lambda: is_idle(solver))
        finally:
            postgres.start()
        ended = server.ended(run["id"])
        curve = [point.seconds for point in runs.points(database, run["id"])]
    assert (ended["state"], ended["attempts"], ended["plan"]["status"]) == ("done", 1, "feasible")
    assert ended["plan"]["seconds"] > run["seconds"]
    assert curve == sorted(curve)
    assert ended["progress"]["best"] == pytest.approx(ended["plan"]["objective"])


@pytest.mark.parametrize("kill", [True, False], ids=["killed", "terminated"])
def test_a_run_goes_on_after_a_restart(own_server, long_run, kill):
    family = psutil.Process(own_server.process.pid).children(recursive=True)
    own_server.stop(kill=kill)
    wait_for(lambda: not any(map(is_alive, family)))
    own_server.start()

    spent = own_server.get(f"/runs/{long_run['id']}")["seconds"]
    own_server.run_when(long_run["id"], lambda run: run["progress"]["seconds"] > spent)
    stopped = stop(own_server, long_run["id"])
    times = [point["seconds"] for point in own_server.get(f"/runs/{stopped['id']}/plan")["trace"]]
    assert stopped["attempts"] == (2 if kill or sys.platform == "win32" else 1)
    assert stopped["plan"]["status"] == "feasible"
    assert times == sorted(times)
    assert times[0] <= spent < times[-1]


def test_a_short_run_passes_a_long_one_and_deleting_ends_that(tmp_path, hard_network):
    with LiveServer(tmp_path) as server:
        network_id = server.post("/networks", hard_network)["id"]
        first = server.start_run(network_id, **LONG)
        assert_solves(server)
        assert server.get(f"/runs/{first}")["state"] == "running"

        second = server.start_run(network_id, **LONG)
        server.run_when(second, lambda run: run["state"] == "running")
        server.api.delete(f"/networks/{network_id}")
        assert_solves(server)
