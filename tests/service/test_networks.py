import csv
import io
import zipfile

import pytest

from chainwright.network.fields import TABLES


@pytest.fixture
def network(solved):
    return f"/networks/{solved['network_id']}"


def test_the_catalogue_describes_planners_and_the_format(server):
    sourcing = next(p for p in server.get("/planners") if p["name"] == "sourcing")
    assert "backend" in next(m for m in sourcing["methods"] if m["name"] == "mip")["options"]
    tables = {table["name"]: table for table in server.get("/format")}
    defaults = {field["column"]: field["default"] for field in tables["settings"]["fields"]}
    assert list(tables) == list(TABLES)
    assert defaults["max_contracts"] == "no limit"
    assert zipfile.is_zipfile(io.BytesIO(server.api.get("/planners/sourcing/template").content))


@pytest.mark.parametrize("extension", ["xlsx", "zip", "json"])
def test_an_export_uploads_as_the_same_network(server, network, sample, extension):
    exported = server.api.get(f"{network}/export", params={"format": extension}).content
    created = server.api.post("/networks", files={"file": (f"copy.{extension}", exported)})
    assert created.status_code == 201
    assert server.get(f"{server.url}{created.headers['location']}/export", format="json") == sample


def test_several_csv_files_make_one_network(server, network):
    exported = server.api.get(f"{network}/export", params={"format": "zip"}).content
    with zipfile.ZipFile(io.BytesIO(exported)) as archive:
        parts = [("file", (name, archive.read(name))) for name in archive.namelist()]
    created = server.api.post("/networks", files=parts).json()
    assert created["tables"] == server.get(network)["tables"]


def test_a_network_without_a_name_takes_its_file_s(server, sample):
    del sample["settings"]["name"]
    unnamed = server.post("/networks", sample)
    exported = server.api.get(f"/networks/{unnamed['id']}/export").content
    named = server.api.post("/networks", files={"file": ("Autumn.xlsx", exported)}).json()
    assert (unnamed["name"], named["name"]) == ("Untitled network", "Autumn")


def test_a_faulty_network_is_refused_with_every_problem(server, sample):
    sample["demand"][0]["quantity"] = "lots"
    sample["lanes"][0]["origin"] = "Nowhere"
    before = server.get("/networks")["total"]
    refused = server.api.post("/networks", json=sample)
    errors = [p for p in refused.json()["problems"] if p["severity"] == "error"]
    assert refused.status_code == 422
    assert {("quantity", "lots"), ("origin", "Nowhere")} <= {
        (p["column"], p["value"]) for p in errors
    }
    assert server.get("/networks")["total"] == before


def test_the_report_of_an_accepted_network_is_kept(server, sample):
    sample["sites"][0]["favourite colour"] = "red"
    created = server.post("/networks", sample)
    assert "favourite colour" in str(created["report"]["problems"])
    assert server.get(f"/networks/{created['id']}")["report"] == created["report"]


def test_networks_are_paged_newest_first_with_their_latest_run(server):
    older, newer = server.add_sample(), server.add_sample()
    server.solve(older, method="mip")
    latest = server.solve(older, method="mip")
    first, second = (server.get("/networks", limit=1, offset=n)["items"] for n in (0, 1))
    assert [(item["id"], item["latest_run"]) for item in first + second] == [
        (newer, None),
        (older, latest),
    ]
    page = server.get(f"/networks/{older}/runs", limit=1)
    assert (page["items"], page["total"]) == ([latest], 2)


def test_a_table_is_sorted_searched_and_paged(server, network, sample):
    costs = sorted((lane["unit_cost"] for lane in sample["lanes"]), reverse=True)
    page = server.get(f"{network}/tables/lanes", sort="unit_cost", descending=True, offset=70)
    assert [row["unit_cost"] for row in page["items"]] == costs[70:]
    origin = sample["lanes"][0]["origin"]
    found = server.get(f"{network}/tables/lanes", search=origin.upper())
    assert found["items"] == [lane for lane in sample["lanes"] if lane["origin"] == origin]
    saved = server.api.get(f"{network}/tables/lanes/csv", params={"search": origin})
    assert len(list(csv.DictReader(saved.text.splitlines()))) == found["total"]
    assert {"setting": "unit", "value": "kg"} in server.get(f"{network}/tables/settings")["items"]


def test_any_name_makes_a_proper_file_name(server, sample):
    sample["settings"]["name"] = 'Tàrrega/"北"; 100%'
    created = server.post("/networks", sample)
    exported = server.api.get(f"/networks/{created['id']}/export")
    assert created["name"] == sample["settings"]["name"]
    assert exported.headers["content-disposition"] == (
        'attachment; filename="Tarrega 100.xlsx"; '
        "filename*=UTF-8''T%C3%A0rrega%20%E5%8C%97%20100.xlsx"
    )


def test_a_deleted_network_takes_its_runs_along(server):
    network_id = server.add_sample()
    run_id = server.start_run(network_id, method="mip")
    assert server.api.delete(f"/networks/{network_id}").status_code == 204
    assert server.api.get(f"/networks/{network_id}").status_code == 404
    assert server.api.get(f"/runs/{run_id}").status_code == 404
