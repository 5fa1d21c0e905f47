import pytest

from tests.front_checks import covers
from tests.live_server import LiveServer
from tests.planning import CLOSED_LOOP, ROUGH_FRONT, endless_jobs, reference


def add_network(server):
    return server.post("/networks", reference(CLOSED_LOOP).to_dict())["id"]


def under_way(server):
    """A long front, as soon as it has a point."""
    run_id = server.start_run(add_network(server), kind="pareto", gap=0.5, grid=100)
    return server.run_when(run_id, lambda run: run["front"]["plans"])


@pytest.fixture(scope="module")
def drawn(server):
    return server.solve(add_network(server), kind="pareto", **ROUGH_FRONT)


def test_a_front_is_the_plan_of_its_run_and_downloads(server, drawn):
    path = f"/runs/{drawn['id']}"
    front = server.get(f"{path}/front")
    assert front == server.get(f"{path}/plan") == server.get(f"{path}/export", format="json")
    assert len(front["points"]) == drawn["front"]["plans"] > 1
    assert "is the most balanced" in server.api.get(f"{path}/export?format=html").text
    assert server.api.get(f"{path}/export").content.startswith(b"PK")
    assert server.api.get(f"{path}/views").status_code == 404


def test_a_point_opens_once_as_a_plan_with_its_aim(server, drawn):
    path = f"/runs/{drawn['id']}"
    point = server.get(f"{path}/front/view")["points"][-1]
    run, again = (server.post(f"{path}/points/{point['id']}") for _ in range(2))
    plan = server.get(f"/runs/{run['id']}/plan")
    assert (again["id"], plan["objectives"]) == (run["id"], point["objectives"])
    assert run["options"]["objective"] == plan["optimised"]
    assert run["options"]["max_environment"] == plan["limits"].get("environment")
    assert server.get(f"/runs/{run['id']}/views/tables")["blocks"]
    assert server.get(f"/runs/{run['id']}/convergence")["figure"]["data"][-1]["y"]
    assert server.get(f"/networks/{drawn['network_id']}/runs")["total"] == 1
    assert server.api.post(f"{path}/points/none").status_code == 404


def test_stop_keeps_the_points_that_were_seen_while_it_ran(server):
    path = f"/runs/{under_way(server)['id']}"
    assert server.get(f"{path}/front")["points"][0]["tables"]
    assert server.api.get(f"{path}/plan").status_code == 409
    stopped = server.ended(server.post(f"{path}/stop")["id"])
    assert (stopped["state"], stopped["front"]["status"]) == ("stopped", "partial")


def test_a_front_goes_on_from_its_points_after_a_restart(tmp_path):
    with LiveServer(tmp_path, slots=1) as server:
        run_id = server.start_run(add_network(server), kind="pareto", gap=0.3, grid=100)
        server.run_when(run_id, lambda run: run["front"]["cells_done"])
        before = server.get(f"/runs/{run_id}/front")
        server.stop(kill=True)
        server.start()
        kept = server.get(f"/runs/{run_id}/front")["cells_done"]
        server.run_when(run_id, lambda run: run["front"]["cells_done"] > kept)
        stopped = server.ended(server.post(f"/runs/{run_id}/stop")["id"])
        after = server.get(f"/runs/{run_id}/front")
    assert stopped["state"] == "stopped"
    assert after["seconds"] > before["seconds"]
    assert covers(after, before, 1e-6)


def test_keep_searching_keeps_the_aim_and_another_aim_starts_afresh(server):
    first = server.solve(add_network(server), objective="environment", min_npv=-1e12, gap=0.5)
    curve = server.get(f"/runs/{first['id']}/convergence")["figure"]
    assert "Lower bound" in [trace.get("name") for trace in curve["data"]]

    def go_on(**changes):
        run = server.post(f"/runs/{first['id']}/continue", {"time_limit": 1e-6, **changes})
        return server.ended(run["id"])["plan"]

    kept = go_on()
    assert (kept["optimised"], kept["limits"]) == ("environment", {"npv": -1e12})
    assert kept["objective"] == pytest.approx(first["plan"]["objective"])
    assert go_on(objective="npv")["bound"] != first["plan"]["bound"]


def test_an_unbounded_objective_is_refused_with_the_limit_to_set(server):
    run = server.solve(server.post("/networks", endless_jobs().to_dict())["id"], objective="social")
    assert (run["state"], run["refused"]) == ("failed", True)
    assert "Set min_npv" in run["error"]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ({"kind": "pareto"}, "The sourcing planner has one objective"),
        ({"kind": "pareto", "grid": 1}, "grid: "),
        ({"kind": "other"}, "kind: "),
        ({"grid": 3}, "grid: "),
    ],
)
def test_a_run_that_cannot_be_made_is_refused(server, solved, body, words):
    refused = server.api.post(f"/networks/{solved['network_id']}/runs", json=body)
    assert refused.status_code == 422
    assert refused.json()["detail"].startswith(words)
