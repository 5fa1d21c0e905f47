import pytest

from tests.planning import changed, generated

PIGS = generated("livestock", "3F-8P")


def run_of(server, network):
    return server.solve(server.post("/networks", network.to_dict())["id"], method="mip")


@pytest.fixture(scope="module")
def pigs(server):
    return run_of(server, changed(PIGS, {"name": "Pigs", "start_date": "2027-03-01"}))


def test_rolling_asks_for_a_demand_and_makes_a_new_network(server, pigs):
    question = server.get(f"/runs/{pigs['id']}/roll")
    assert question["label"] == "Demand in 2027-W17, in head"
    assert question["suggested"] == PIGS.table("demand")["quantity"][-1]
    made = server.api.post(f"/runs/{pigs['id']}/roll", json={"demand": 7})
    assert (made.status_code, made.json()["name"]) == (201, "Pigs (from 2027-W10)")
    demand = server.get(f"{server.url}{made.headers['location']}/tables/demand")["items"]
    assert (demand[-1]["period"], demand[-1]["quantity"]) == (8, 7)
    assert server.get(f"/networks/{pigs['network_id']}")["name"] == "Pigs"


@pytest.mark.parametrize("body", [{}, {"demand": -1}, {"demand": 1e300}, {"demand": "many"}])
def test_a_bad_demand_is_refused(server, pigs, body):
    refused = server.api.post(f"/runs/{pigs['id']}/roll", json=body)
    assert (refused.status_code, refused.json()["errors"][0]["parameter"]) == (422, "demand")


def test_only_a_plan_of_a_planner_that_rolls_is_rolled(server, solved):
    early = run_of(server, changed(PIGS, demand=[{"period": 1, "quantity": 5.0}]))
    for run, status in ((solved, 404), (early, 409)):
        assert server.api.post(f"/runs/{run['id']}/roll", json={"demand": 1}).status_code == status


def test_a_renamed_network_rolls_under_its_new_name(server):
    run = run_of(server, changed(PIGS, {"name": "Pigs", "start_date": "2027-03-01"}))
    server.api.patch(f"/networks/{run['network_id']}", json={"name": "Hogs"}).raise_for_status()
    assert server.post(f"/runs/{run['id']}/roll", {"demand": 7})["name"] == "Hogs (from 2027-W10)"
