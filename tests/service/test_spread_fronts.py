"""A front whose cells go to real workers, through PostgreSQL and Redis."""

from contextlib import ExitStack, closing
from types import SimpleNamespace

import pytest
from sqlalchemy import select

import chainwright
from chainwright.settings import Settings
from chainwright.store.database import open_database
from chainwright.store.models import Run
from tests.front_checks import covers
from tests.live_server import LiveServer, LiveWorker, wait_for
from tests.planning import CLOSED_LOOP, reference

SMALL = {"grid": 3, "gap": 0.02, "min_npv": 0, "method": "augmecon2"}
ENDLESS = {"grid": 100, "gap": 0.02, "min_npv": 0, "time_limit": 3000}


@pytest.fixture(scope="module")
def team(tmp_path_factory, postgres, broker):
    shared = {
        "database_url": postgres.new_database(),
        "broker_url": broker.new_database(),
        "silence_seconds": 3,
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
            network_id=server.post("/networks", reference(CLOSED_LOOP).to_dict())["id"],
        )


def draw(team, **options):
    return team.server.start_run(team.network_id, kind="pareto", threads=1, **options)


def cells(team, *conditions):
    with team.database.transaction() as session:
        return list(session.scalars(select(Run).where(Run.kind == "cell", *conditions)))


def roles(team):
    """The front's own worker and its helper, as soon as that has a cell."""
    cell = wait_for(lambda: cells(team, Run.state == "running"))[0]
    return sorted(team.workers, key=lambda worker: worker.name == cell.worker)


def test_a_spread_front_is_as_good_as_a_local_one(team):
    run_id = draw(team, **SMALL)
    own, helper = roles(team)
    assert [run["id"] for run in team.server.get(f"/networks/{team.network_id}/runs")["items"]] == [
        run_id
    ]
    assert team.server.ended(run_id)["state"] == "done"
    assert own.logged(f"A cell was solved by {helper.name}")
    assert not cells(team)

    spread = team.server.get(f"/runs/{run_id}/front")
    local = chainwright.pareto(reference(CLOSED_LOOP), **SMALL).to_dict()
    assert spread["status"] == local["status"] == "complete"
    assert covers(spread, local, 0.05)


def test_a_front_outlives_its_helper_and_then_its_own_worker(team):
    server, run_id = team.server, draw(team, **ENDLESS)

    def goes_on():
        done = server.get(f"/runs/{run_id}")["front"]["cells_done"]
        server.run_when(run_id, lambda run: run["front"]["cells_done"] > done)

    own, helper = roles(team)
    helper.stop(kill=True)
    goes_on()
    wait_for(lambda: not cells(team, Run.worker == helper.name))
    helper.start()

    roles(team)
    before, left_behind = server.get(f"/runs/{run_id}/front"), [cell.id for cell in cells(team)]
    own.stop(kill=True)
    server.run_when(run_id, lambda run: run["attempts"] == 2)
    wait_for(lambda: not cells(team, Run.id.in_(left_behind)))
    goes_on()
    own.start()

    roles(team)
    assert server.ended(server.post(f"/runs/{run_id}/stop")["id"])["state"] == "stopped"
    assert not cells(team)
    assert covers(server.get(f"/runs/{run_id}/front"), before, 1e-6)
