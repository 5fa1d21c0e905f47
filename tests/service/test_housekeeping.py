"""Renaming, copying, searching, archiving and deleting."""

import pytest

MORE_DEMAND = {"table": "demand", "column": "quantity", "action": "multiply", "value": 1.01}


@pytest.fixture
def network(server):
    return server.add_sample()


def patch(server, path, **body):
    return server.api.patch(path, json=body).raise_for_status().json()


def ids(server, path, **query):
    return [item["id"] for item in server.get(path, **query)["items"]]


def set_setting(server, network, based_on, **settings):
    return server.post(
        f"/networks/{network}/versions", {"based_on": based_on, "settings": settings}
    )


def test_a_rename_lasts_until_the_name_setting_is_changed(server, network):
    here = f"/networks/{network}"
    assert patch(server, here, name=" Spring ")["name"] == "Spring"
    assert set_setting(server, network, 1, max_share=0.9)["name"] == "Spring"
    assert server.get(f"{here}/export", format="json")["settings"]["name"] == "Spring"
    assert set_setting(server, network, 2, name="Summer")["name"] == "Summer"
    assert server.post(f"{here}/versions/1/restore", {"based_on": 3})["name"] == "Summer"
    for name in (" ", "a\0", "x" * 201):
        assert server.api.patch(here, json={"name": name}).status_code == 422
    assert server.api.patch("/networks/none", json={"name": "x"}).status_code == 404


def test_search_text_is_text_and_the_archive_is_apart(server, network):
    patch(server, f"/networks/{network}", name="Über 100% a_b c/d")
    for search in ("%", "_", "c/D", "über 100%", "\0%"):
        assert ids(server, "/networks", search=search) == [network]
    for search in ("1%b", "Üb_r", "' OR 1=1 --", "\\"):
        assert ids(server, "/networks", search=search) == []
    assert patch(server, f"/networks/{network}", archived=True)["archived"]
    assert network not in ids(server, "/networks")
    assert ids(server, "/networks", archived=True) == [network]
    patch(server, f"/networks/{network}", archived=False)
    assert network in ids(server, "/networks")


def test_copies_take_their_changes_along(server, network):
    here = f"/networks/{network}"
    plain = server.solve(network, method="mip")
    what_if = server.post(f"{here}/what-ifs", {"name": "More", "changes": [MORE_DEMAND]})
    run = server.post(f"/what-ifs/{what_if['id']}/runs", {"method": "mip", "seed": 7})
    assert set_setting(server, network, 1, max_share=0.9)["latest_run"]["id"] == plain["id"]

    again = server.post(f"/runs/{run['id']}/copy", {"name": "Again"})
    newer = server.post(f"/runs/{run['id']}/copy?latest=true")
    assert [(r["name"], r["version"]) for r in (again, newer)] == [("Again", 1), ("More", 2)]
    for key in ("options", "changes", "what_if_id"):
        assert again[key] == newer[key] == run[key]
    assert server.ended(again["id"])["plan"]["objective"] > plain["plan"]["objective"]

    copy = server.post(f"{here}/copy")
    assert copy["name"] == f"{plain['network_name']} (copy)"
    server.api.delete(here)
    [kept] = server.get(f"/networks/{copy['id']}/what-ifs")["items"]
    assert kept["changes"] == what_if["changes"]
    assert (
        server.get(f"/networks/{copy['id']}/export", format="json")["settings"]["max_share"] == 0.9
    )


def test_runs_are_named_found_archived_and_deleted(server, network):
    listed = f"/networks/{network}/runs"
    first = server.solve(network, method="mip")["id"]
    second = server.ended(server.post(f"/runs/{first}/continue")["id"])["id"]
    patch(server, f"/runs/{first}", name="Board 50%")
    assert ids(server, listed, search="board 50%") == [first]
    assert ids(server, listed, search="mip") == [second, first]

    patch(server, f"/runs/{second}", archived=True)
    assert (ids(server, listed), ids(server, listed, archived=True)) == ([first], [second])
    assert server.get(f"/networks/{network}")["latest_run"]["id"] == first

    assert server.api.delete(f"/runs/{first}").status_code == 204
    assert server.api.get(f"/runs/{first}").status_code == 404
    assert server.get(f"/runs/{second}/plan")["status"] == "optimal"
