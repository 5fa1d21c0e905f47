import io
import json
from concurrent.futures import ThreadPoolExecutor
from zipfile import ZipFile

import pytest

from chainwright.engine.checking import check
from chainwright.files.samples import read_sample
from chainwright.store import networks
from tests.live_server import SAMPLE
from tests.messy import MAPPING, workbook


@pytest.fixture
def send(server):
    def post(path, content, mapping=None, name="growers.xlsx", **params):
        data = {} if mapping is None else {"mapping": json.dumps(mapping)}
        return server.api.post(path, files={"file": (name, content)}, data=data, params=params)

    yield post
    for remembered in server.get("/mappings")["items"]:
        server.api.delete(f"/mappings/{remembered['shape']}")


@pytest.fixture
def network(send):
    return f"/networks/{send('/networks', workbook(), MAPPING).json()['id']}"


def demand_of(server, network):
    return {r["site"]: r["quantity"] for r in server.get(f"{network}/tables/demand")["items"]}


def notes_in(response):
    with ZipFile(io.BytesIO(response.content)) as book:
        return "".join(book.read(name).decode() for name in book.namelist() if "comments" in name)


def test_a_preview_shows_the_reading_and_stores_nothing(server, send):
    before = server.get("/networks")["total"]
    unmapped = send("/uploads/preview", workbook()).json()
    mapped = send("/uploads/preview", workbook(), MAPPING).json()
    sheet = next(s for s in mapped["survey"]["sheets"] if s["name"] == "Week 12")
    assert (unmapped["report"]["valid"], mapped["report"]["valid"]) == (False, True)
    assert [(c["field"], c["examples"]) for c in sheet["columns"]] == [
        ("site", ["Shop", "Stall"]),
        ("quantity", ["100", "20"]),
    ]
    assert (server.get("/networks")["total"], server.get("/mappings")["total"]) == (before, 0)


def test_a_file_that_cannot_be_opened_has_a_report_and_no_survey(send, network):
    preview = send("/uploads/preview", workbook()[:900]).json()
    assert (preview["survey"], preview["report"]["valid"]) == (None, False)


def test_a_mapping_is_remembered_until_it_is_forgotten(server, send, network):
    again = send("/networks", workbook(crates=130), name="next.xlsx").json()
    assert demand_of(server, f"/networks/{again['id']}") == {"Shop": 130, "Stall": 20}
    assert again["note"] == "Read from next.xlsx"
    assert any("made for growers.xlsx" in p["message"] for p in again["report"]["problems"])
    assert send("/uploads/preview", workbook()).json()["remembered"]
    assert not send("/uploads/preview", workbook(), {}).json()["report"]["valid"]

    (remembered,) = server.get("/mappings")["items"]
    statuses = [server.api.delete(f"/mappings/{remembered['shape']}").status_code for _ in range(2)]
    assert statuses == [204, 404]
    assert send("/networks", workbook()).status_code == 422


def test_the_mapping_of_a_refused_file_is_not_remembered(server, send):
    assert send("/networks", workbook(crates="lots"), MAPPING).status_code == 422
    assert server.get("/mappings")["total"] == 0


@pytest.mark.parametrize(
    ("mapping", "words"),
    [
        ([], "mapping is wrong"),
        ({"sheets": {"Week 12": {"tabel": "demand"}}}, "sheets.Week 12.tabel"),
        ({"sheets": {"Week 12": {"table": "demnd"}}}, "demnd"),
    ],
)
def test_a_faulty_mapping_is_explained(send, mapping, words):
    refused = send("/networks", workbook(), mapping)
    assert refused.status_code == 422
    assert words in str(refused.json()["problems"])


def test_the_marked_workbook_has_a_note_on_the_faulty_cell(send):
    marked = send("/uploads/marked", workbook(shop="Shopp"), MAPPING)
    assert "growers - marked.xlsx" in marked.headers["content-disposition"]
    assert "Did you mean “Shop”?" in notes_in(marked)


@pytest.mark.parametrize(
    ("mode", "after"), [("replace", {"Shop": 135}), ("merge", {"Shop": 135, "Stall": 20})]
)
def test_an_update_is_previewed_then_stored_as_a_version(server, send, network, mode, after):
    update = {"content": b"site,qty\nshop,135\n", "name": "demand.csv", "mode": mode}
    preview = send(f"{network}/updates/preview", **update).json()
    (table,) = preview["differences"]
    assert table["totals"] == [
        {"label": "Total demand", "before": 120, "after": sum(after.values())}
    ]
    assert server.get(network)["version"] == preview["based_on"] == 1

    stored = send(f"{network}/updates", **update, based_on=1)
    assert (stored.status_code, stored.json()["version"]) == (201, 2)
    assert server.get(network)["note"] == "Updated demand from demand.csv"
    assert demand_of(server, network) == after
    assert send(f"{network}/updates", **update, based_on=1).status_code == 409
    repeated = send(f"{network}/updates", **update)
    assert (repeated.status_code, repeated.json()["version"]) == (200, 2)


def test_an_update_s_mapping_serves_next_month_s_file(server, send, network):
    mapping = {"sheets": {"march": MAPPING["sheets"]["Week 12"]}}
    send(f"{network}/updates", b"Who,Crates\nShop,1\n", mapping, name="march.csv")
    april = {"content": b"Who,Crates\nShop,2\n", "name": "april.csv"}
    assert list(send(f"{network}/updates/preview", **april).json()["mapping"]["sheets"]) == [
        "april"
    ]
    send(f"{network}/updates", **april)
    assert demand_of(server, network) == {"Shop": 2}


def test_an_update_that_breaks_another_table_is_refused(server, send, network):
    update = {
        "content": b"site,kind\nCheap,farm\nShop,customer\nMart,shoppe\n",
        "name": "sites.csv",
    }
    refused = send(f"{network}/updates", **update)
    places = {(p["sheet"], p["value"]) for p in refused.json()["problems"]}
    assert {("demand (existing)", "Stall"), ("sites", "shoppe")} <= places
    assert send(f"{network}/updates/preview", **update).json()["differences"] is None
    assert "shoppe" in notes_in(send(f"{network}/updates/marked", **update))
    assert server.get(network)["version"] == 1


def test_a_run_keeps_the_version_that_it_solved(server, send, network):
    run = server.solve(network.removeprefix("/networks/"), method="mip")
    send(f"{network}/updates", b"site,quantity\nShop,1\n", name="demand.csv")
    assert server.get(f"/runs/{run['id']}") == run | {"latest_version": 2}


def test_only_one_of_rival_versions_is_stored(database):
    checked = check(read_sample(SAMPLE))
    network_id = networks.add(database, "Rivals", checked).network_id

    def attempt(note):
        try:
            return networks.add_version(database, network_id, checked, based_on=1, note=note).note
        except networks.StaleVersion:
            return None

    with ThreadPoolExecutor(4) as pool:
        (winner,) = filter(None, pool.map(attempt, "abcd"))
    latest = networks.latest_version(database, network_id)
    assert (latest.number, latest.note) == (2, winner)


def test_one_request_stores_a_clean_file_and_previews_any_other(server, send):
    before = server.get("/networks")["total"]
    partial = {"sheets": MAPPING["sheets"] | {"Sites": {"header_row": 1, "table": "products"}}}
    for mapping in (None, partial):
        doubtful = send("/uploads", workbook(), mapping)
        assert (doubtful.status_code, doubtful.json()["network"]) == (200, None)
        assert doubtful.json()["preview"]["survey"]["sheets"]
    assert server.get("/networks")["total"] == before
    for mapping in (MAPPING, None):  # and then remembered
        stored = send("/uploads", workbook(), mapping)
        assert (stored.status_code, stored.json()["preview"]) == (201, None)
        network = f"/networks/{stored.json()['network']['id']}"
        assert demand_of(server, network) == {"Shop": 100, "Stall": 20}


def test_a_valid_file_with_an_unknown_column_waits_for_a_review(server):
    files = {
        "settings.csv": "planner,sourcing",
        "Farms.csv": "Name,Colour\nHill,red",
        "Customers.csv": "Name\nShop",
        "Costs.csv": ",Shop,Supply\nHill,1,9\nDemand,5",
    }
    answer = server.api.post("/uploads", files=[("file", file) for file in files.items()]).json()
    assert (answer["network"], answer["preview"]["report"]["valid"]) == (None, True)
