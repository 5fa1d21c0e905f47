import json

import pytest

from chainwright.network.change_text import read_changes

FARMS = {
    "settings": {"planner": "sourcing", "currency": "EUR"},
    "sites": [
        {"site": "Cheap", "kind": "farm", "fixed_cost": 1000},
        {"site": "Dear", "kind": "farm", "fixed_cost": 5000, "status": "candidate"},
        {"site": "Shop", "kind": "customer"},
    ],
    "demand": [{"site": "Shop", "quantity": 100}],
    "supply": [{"capacity": 150}],
    "lanes": [{"unit_cost": 2}],
}
MIP = {"method": "mip"}


def changes(*texts):
    return {"changes": [change.model_dump() for change in read_changes(texts)]}


@pytest.fixture
def network(server):
    return f"/networks/{server.post('/networks', FARMS)['id']}"


def add(server, network, *texts):
    return f"/what-ifs/{server.post(f'{network}/what-ifs', changes(*texts))['id']}"


def solve(server, owner):
    return server.ended(server.post(f"{owner}/runs", MIP)["id"])


def update(server, network, **tables):
    files = {"file": ("newer.json", json.dumps(tables))}
    response = server.api.post(f"{network}/updates", params={"version": 1}, files=files)
    assert response.is_success, response.text


def test_a_what_if_is_set_against_its_base_and_follows_it(server, network):
    what_if = add(server, network, "close Cheap")
    assert server.get(what_if)["latest_run"] is None
    base, run = solve(server, network), solve(server, what_if)
    assert (run["name"], run["plan"]["objective"]) == ("Close Cheap", 5200)
    [shown] = server.get(f"{network}/what-ifs")["items"]
    assert (shown["latest_run"]["id"], shown["base_run"]["id"]) == (run["id"], base["id"])
    assert shown["effect"]["words"] == "€4,000 (333%) worse than the base."

    update(server, network, demand=[{"site": "Shop", "quantity": 120}])
    shown = server.get(what_if)
    assert (shown["out_of_date"], shown["base_run"], shown["effect"]) == (True, None, None)
    assert solve(server, what_if)["plan"]["objective"] == 5240
    assert not server.get(what_if)["out_of_date"]


def test_a_what_if_that_no_longer_fits_names_the_change(server, network):
    what_if = add(server, network, "demand +1%", "close Cheap")
    update(server, network, sites=FARMS["sites"][1:])
    shown, refused = server.get(what_if), server.api.post(f"{what_if}/runs")
    assert (shown["fits"], refused.status_code) == (False, 422)
    assert "Change 2 (Close Cheap)" in shown["misfit"]
    assert shown["misfit"] in refused.json()["detail"]


def test_two_editors_never_overwrite_each_other_and_runs_outlive_both(server, network):
    what_if = add(server, network, "close Cheap")
    run = solve(server, what_if)
    first = server.api.put(what_if, json=changes("close Dear") | {"revision": 1}).json()
    assert (first["revision"], first["out_of_date"]) == (2, True)
    assert server.api.put(what_if, json=changes("open Dear") | {"revision": 1}).status_code == 409
    assert server.get(what_if)["changes_in_words"] == ["Close Dear"]
    assert [server.api.delete(what_if).status_code for _ in range(2)] == [204, 404]
    assert server.get(f"/runs/{run['id']}")["changes_in_words"] == ["Close Cheap"]


@pytest.mark.parametrize(
    "body", [{"changes": []}, changes("close Nowhere"), changes("open Dear") | {"name": "a\0"}]
)
def test_a_bad_what_if_is_not_stored(server, network, body):
    assert server.api.post(f"{network}/what-ifs", json=body).status_code == 422
    assert server.get(f"{network}/what-ifs")["total"] == 0


def test_a_preview_shows_what_differs_and_what_goes_wrong(server, network):
    preview = server.post(f"{network}/what-ifs/preview", changes("demand x4"))
    assert preview["changes_as_text"] == ["demand x4"]
    assert preview["differences"][0]["rows"][0]["after"] == {"quantity": 400}
    assert "No plan is possible" in preview["report"]["problems"][0]["message"]
    preview = server.post(f"{network}/what-ifs/preview", changes("demand -200"))
    assert (preview["differences"], preview["report"]["valid"]) == (None, False)


def test_a_site_is_forced_out_of_a_run_and_freed_again(server, network):
    def tried(run, text):
        return server.ended(server.post(f"/runs/{run['id']}/what-ifs", changes(text))["id"])

    base = solve(server, network)
    closed = tried(base, "close Cheap")
    assert (closed["options"], closed["plan"]["objective"]) == (base["options"], 5200)
    cheap = server.get(f"/runs/{closed['id']}/sites")[0]
    assert (cheap["status"], cheap["base_status"]) == ("closed", "candidate")
    assert tried(base, "close Cheap")["what_if_id"] == closed["what_if_id"]
    freed = tried(closed, "free Cheap")
    assert (freed["changes"], freed["what_if_id"], freed["plan"]["objective"]) == ([], None, 1200)


def test_a_baseline_shows_the_saving_and_keeps_later_candidates_out(server, network):
    fixed = server.post(f"{network}/as-is", {"sites": ["Dear"]})
    made = server.post(f"{network}/what-ifs", {"changes": fixed, "baseline": True})
    update(server, network, sites=[*FARMS["sites"], {"site": "New", "kind": "farm"}])
    today = server.get(f"{network}/as-is", what_if_id=made["id"])
    assert [site["site"] for site in today["sites"] if site["in_use"]] == ["Dear"]
    solve(server, network)
    solve(server, f"/what-ifs/{made['id']}")
    words = server.get(f"/what-ifs/{made['id']}")["effect"]["words"]
    assert words == "The optimised plan saves €5,000 (96%) against today."
    assert server.api.post(f"{network}/as-is", json={"sites": ["Shop"]}).status_code == 422
