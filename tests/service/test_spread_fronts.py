"""A front whose cells go to real workers, through PostgreSQL and Redis."""

from contextlib import ExitStack, closing
from types import SimpleNamespace

import pytest
from sqlalchemy import select

import chainwright
from chainwright.settings import Settings
from chainwright.store import runs
from chainwright.store.database import open_database
from chainwright.store.models import Run
from tests.front_checks import covers
from tests.live_server import LiveServer, LiveWorker, wait_for
from tests.planners.sustainable.workshop import BASE, edited
from tests.planning import CLOSED_LOOP, reference

# Floor space buys jobs, so every level of the grid has a plan of its own, which is quick to prove.
ROOMY = edited(BASE, "sites", 1, workers_per_area=1, area_cost=2)
EXACT = {"grid": 36, "min_npv": 0, "method": "augmecon2"}
ENDLESS = {"grid": 100, "gap": 0.3, "time_limit": 600}


@pytest.fixture(scope="module")
def team(tmp_path_factory, postgres, broker):
    shared = {
        "database_url": postgres.new_database(),
        "broker_url": broker.new_database(),
        "silence_seconds": 4,
    }
    with ExitStack() as stack:
        server = stack.enter_context(LiveServer(tmp_path_factory.mktemp("team"), **shared))
        workers = [
            stack.enter_context(LiveWorker(slots=1, log_level="debug", **shared)) for _ in range(2)
        ]
        yield SimpleNamespace(
            server=server,
            workers=workers,
            database=stack.enter_context(closing(open_database(Settings(**shared)))),
        )


def draw(team, network, **options):
    network_id = team.server.post("/networks", network.to_dict())["id"]
    return team.server.start_run(network_id, kind="pareto", threads=1, **options)


def cells(team, *conditions):
    with team.database.transaction() as session:
        return list(session.scalars(select(Run).where(Run.kind == "cell", *conditions)))


def roles(team):
    """The front's own worker and its helper, as soon as that has a cell."""
    cell = wait_for(lambda: cells(team, Run.state == "running"))[0]
    return sorted(team.workers, key=lambda worker: worker.name == cell.worker)


def test_a_spread_front_is_as_good_as_a_local_one(team):
    run_id = draw(team, ROOMY, **EXACT)
    assert team.server.ended(run_id)["state"] == "done"
    assert any(
        own.logged(f"A cell was solved by {helper.name}")
        for own, helper in (team.workers, team.workers[::-1])
    )
    assert not cells(team)

    spread = team.server.get(f"/runs/{run_id}/front")
    local = chainwright.pareto(ROOMY, **EXACT).to_dict()
    assert spread["status"] == local["status"] == "complete"
    assert len(spread["points"]) == len(local["points"]) == EXACT["grid"]
    assert covers(spread, local, 1e-6)


def test_a_front_outlives_its_helper_and_then_its_own_worker(team):
    server, run_id = team.server, draw(team, reference(CLOSED_LOOP), **ENDLESS)

    def goes_on():
        done = server.get(f"/runs/{run_id}")["front"]["cells_done"]
        server.run_when(run_id, lambda run: run["front"]["cells_done"] > done)

    own, helper = roles(team)
    network_id = server.get(f"/runs/{run_id}")["network_id"]
    assert server.get(f"/networks/{network_id}/runs")["total"] == 1
    cell = f"/runs/{wait_for(lambda: cells(team))[0].id}"
    assert server.api.get(cell).status_code == server.api.delete(cell).status_code == 404
    helper.stop(kill=True)
    goes_on()
    wait_for(lambda: not cells(team, Run.worker == helper.name))
    helper.start()

    own, helper = roles(team)
    before, left_behind = server.get(f"/runs/{run_id}/front"), [cell.id for cell in cells(team)]
    own.stop(kill=True)
    wait_for(lambda: runs.get(team.database, run_id).worker == helper.name)
    wait_for(lambda: not cells(team, Run.id.in_(left_behind)))
    goes_on()
    own.start()

    roles(team)
    assert server.ended(server.post(f"/runs/{run_id}/stop")["id"])["state"] == "stopped"
    assert not cells(team)
    assert covers(server.get(f"/runs/{run_id}/front"), before, 1e-6)
