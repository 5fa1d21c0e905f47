"""Runs that are stopped, frozen or killed. Each test has a server of its own."""

import sys

import psutil
import pytest

from chainwright.store import runs
from tests.live_server import LiveServer, wait_for

LONG = {"method": "mip", "gap": 0, "time_limit": 600}


@pytest.fixture
def own_server(tmp_path):
    with LiveServer(tmp_path, slots=1) as live:
        yield live


@pytest.fixture
def long_run(own_server, hard_network, database):
    """A run under way, whose first plan has been stored."""
    run_id = own_server.start_run(own_server.post("/networks", hard_network)["id"], **LONG)
    wait_for(lambda: runs.get(database, run_id).headline["objective"])
    return own_server.get(f"/runs/{run_id}")


def solving_process(server):
    family = psutil.Process(server.process.pid).children(recursive=True)
    # On Windows a launcher with the same command line comes first.
    return [p for p in family if is_alive(p) and "solving_process" in p.cmdline()[-1]][-1]


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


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


def test_a_crashed_solver_fails_its_run_and_keeps_its_plan(own_server, long_run):
    solving_process(own_server).kill()
    failed = own_server.ended(long_run["id"])
    assert (failed["state"], failed["plan"]["status"]) == ("failed", "feasible")
    assert "ended unexpectedly" in failed["error"]
    assert_solves(own_server)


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
