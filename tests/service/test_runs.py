import csv
import io
import json
import zipfile

import pytest


def events_of(server, run_id, **headers):
    stream = server.api.get(f"/runs/{run_id}/events", headers=headers).text
    chunks = [chunk for chunk in stream.strip().split("\n\n") if not chunk.startswith(":")]
    events = [dict(line.split(": ", 1) for line in chunk.splitlines()) for chunk in chunks]
    return [{**event, "data": json.loads(event["data"])} for event in events]


def listing_in(blocks):
    return next(block for block in blocks if block["type"] == "listing")


def test_a_run_records_its_plan_and_what_made_it(server, solved):
    plan = server.get(f"/runs/{solved['id']}/plan")
    assert (solved["state"], plan["status"], solved["version"]) == ("done", "optimal", 1)
    assert sum(plan["costs"].values()) == pytest.approx(plan["objective"])
    assert solved["plan"] == {k: v for k, v in plan.items() if k not in ("trace", "tables")}
    assert solved["options"]["method"] == "mip"
    assert "ortools" in solved["libraries"]


def test_a_run_needs_no_options(server, solved):
    queued = server.api.post(f"/networks/{solved['network_id']}/runs")
    plan = server.ended(queued.json()["id"])["plan"]
    assert (queued.status_code, plan["method"]) == (202, "auto")
    assert plan["objective"] == pytest.approx(solved["plan"]["objective"], rel=1e-4)


def test_an_impossible_network_is_done_and_says_why(server, sample):
    sample["demand"][0]["quantity"] = 1e9
    for row in (*sample["demand"], *sample["products"]):
        row.pop("shortage_cost", None)
    run = server.solve(server.post("/networks", sample)["id"])
    assert (run["state"], run["plan"]["status"]) == ("done", "infeasible")
    assert run["plan"]["notes"]
    assert server.get(f"/runs/{run['id']}/views") == []
    assert server.api.post(f"/runs/{run['id']}/studies/uncertainty").status_code == 409
    for path in ("convergence", "export?format=xlsx", "export?format=html"):
        assert server.api.get(f"/runs/{run['id']}/{path}").status_code == 200


def test_events_follow_a_run_to_its_end_and_resume(server, solved):
    run_id = server.start_run(solved["network_id"], method="mip")
    events = events_of(server, run_id)
    progress = [event for event in events if event["event"] == "progress"]
    assert [int(event["id"]) for event in progress] == list(range(1, len(progress) + 1))
    assert progress[-1]["data"]["best"] == pytest.approx(solved["plan"]["objective"])
    assert events[-1] == {"event": "state", "data": server.get(f"/runs/{run_id}")}
    assert events_of(server, run_id, **{"Last-Event-ID": "1"}) == [*progress[1:], events[-1]]


def test_stopping_a_run_that_has_ended_changes_nothing(server, solved):
    assert server.post(f"/runs/{solved['id']}/stop") == solved


def test_a_plan_exports_in_three_formats(server, solved):
    run = f"/runs/{solved['id']}"
    assert server.get(f"{run}/export", format="json") == server.get(f"{run}/plan")
    assert zipfile.is_zipfile(io.BytesIO(server.api.get(f"{run}/export").content))
    assert solved["network_name"] in server.api.get(f"{run}/export?format=html").text


def test_every_view_and_the_overview_have_blocks(server, solved):
    views = f"/runs/{solved['id']}/views"
    paths = [f"{views}/{view['name']}" for view in server.get(views)]
    assert paths
    for path in [*paths, f"/networks/{solved['network_id']}/overview"]:
        blocks = server.get(path)["blocks"]
        assert blocks
        for listing in (block for block in blocks if block["type"] == "listing"):
            assert server.get(server.url + listing["rows_url"])["items"] == listing["rows"]
    assert server.get(f"/runs/{solved['id']}/convergence")["figure"]["data"]


def test_a_listing_s_rows_and_file_follow_the_view_s_controls(server, solved):
    path = f"/runs/{solved['id']}/views/overview"
    usual, chosen = server.get(path), server.get(path, scenario=1)
    listing = listing_in(chosen["blocks"])
    assert [control["chosen"] for control in chosen["controls"]] == [1]
    assert listing["rows"] != listing_in(usual["blocks"])["rows"]

    ranked = sorted(listing["rows"], key=lambda row: row["shipped"])
    assert server.get(f"{server.url}{listing['rows_url']}&sort=shipped")["items"] == ranked
    saved = server.api.get(f"{server.url}{listing['csv_url']}&sort=shipped")
    rows = csv.DictReader(saved.content.decode("utf-8-sig").splitlines())
    assert [float(row["Ships"]) for row in rows] == [row["shipped"] for row in ranked]


def test_a_study_is_computed_on_request_and_once(server, solved):
    path = f"/runs/{solved['id']}/studies/flip_prices"
    assert server.get(path)["state"] is None
    run = server.ended(server.post(path)["run"]["id"])
    assert (run["kind"], run["parent_id"], run["error"]) == ("study", solved["id"], None)

    study = server.post(path)
    listing = listing_in(study["blocks"])
    assert study == server.get(path)
    assert study["run"] == run
    assert server.get(server.url + listing["rows_url"])["items"] == listing["rows"]
    assert server.api.get(server.url + listing["csv_url"]).status_code == 200
    assert run not in server.get(f"/networks/{solved['network_id']}/runs")["items"]
