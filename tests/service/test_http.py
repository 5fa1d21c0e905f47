"""What holds for every call: errors, guards, headers and the OpenAPI document."""

import json
import subprocess
import sys

import httpx
import pytest

from chainwright.api.server import serve

JSON = {"Content-Type": "application/json"}


def assert_problem(response, status, words):
    assert response.headers["content-type"] == "application/problem+json"
    assert response.status_code == response.json()["status"] == status
    assert words in response.json()["detail"]


@pytest.mark.parametrize(
    ("call", "sent", "status", "words"),
    [
        ("GET /nothing", {}, 404, "no such call"),
        ("PUT /networks", {}, 405, "Not Allowed"),
        ("GET /networks?limit=0", {}, 422, "limit"),
        ("GET /networks/unknown", {}, 404, "no network “unknown”"),
        ("DELETE /networks/unknown", {}, 404, "no network"),
        ("GET /runs/unknown/events", {}, 404, "no run"),
        ("GET /planners/unknown/template", {}, 404, "sourcing"),
        ("POST /samples/unknown/networks", {}, 404, "catalan-tomatoes"),
        ("POST /networks", {"content": "site,kind"}, 415, "multipart"),
        ("POST /networks", {"content": "{", "headers": JSON}, 422, "not valid JSON"),
        ("POST /networks", {"json": [1]}, 422, "error"),
        ("POST /networks", {"files": {"other": ("a.csv", b"")}}, 422, "No file"),
        ("POST /networks", {"files": {"file": ("a.xlsx", b"\x00\x01")}}, 422, "error"),
        ("GET {network}/export?format=pdf", {}, 422, "format"),
        ("GET {network}/tables/diet", {}, 404, "lanes"),
        ("GET {network}/tables/sites?sort=height", {}, 422, "no column “height”"),
        ("POST {network}/runs", {"json": {"method": "magic"}}, 422, "no method “magic”"),
        ("POST {network}/runs", {"json": {"time_limit": -1}}, 422, "time_limit"),
        ("POST {network}/runs", {"json": {"timelimit": 5}}, 422, "timelimit"),
        ("POST {network}/runs", {"content": '{"gap": NaN}', "headers": JSON}, 422, "gap"),
        ("GET {run}/views/unknown", {}, 404, "overview"),
        ("GET {run}/views/overview?scenario=Poor", {}, 422, "position"),
        ("GET {run}/views/overview/listings/0/rows", {}, 404, "not a listing"),
        ("POST {run}/studies/unknown", {}, 404, "uncertainty"),
        ("GET {run}/studies/uncertainty/listings/0/rows", {}, 409, "not done"),
    ],
)
def test_an_error_is_a_problem_document(server, solved, call, sent, status, words):
    paths = {"network": f"/networks/{solved['network_id']}", "run": f"/runs/{solved['id']}"}
    assert_problem(server.api.request(*call.format(**paths).split(), **sent), status, words)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "planner.example"},
        {"Host": "localhost.example"},
        {"Origin": "http://planner.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_other_sites_are_refused(server, headers):
    assert_problem(server.api.get("/networks", headers=headers), 403, "This server")


@pytest.mark.parametrize("host", ["localhost:8000", "127.0.0.1", "[::1]:8000"])
def test_its_own_pages_are_answered(server, host):
    answer = server.api.get("/networks", headers={"Host": host, "Origin": f"http://{host}"})
    assert answer.status_code == 200
    assert "default-src 'self'" in answer.headers["content-security-policy"]
    assert answer.headers["cache-control"] == "no-store"


@pytest.mark.parametrize("chunked", [False, True])
def test_an_upload_beyond_the_limit_is_refused(server, chunked):
    body = b" " * (2**20 + 1)
    answer = server.api.post("/networks", content=iter([body]) if chunked else body, headers=JSON)
    assert_problem(answer, 413, "larger than 1 MB")


def test_bad_configuration_is_explained(server, tmp_path):
    (tmp_path / "file").touch()
    (tmp_path / "chainwright.db").write_text("This is not a database at all.")
    for given, words in [
        ({"port": 70_000}, "CHAINWRIGHT_PORT"),
        ({"port": httpx.URL(server.url).port}, "in use"),
        ({"data": tmp_path / "file"}, "data folder"),
        ({}, "cannot be opened"),
    ]:
        with pytest.raises(ValueError, match=words):
            serve(**{"host": "127.0.0.1", "port": 0, "data": tmp_path} | given)


def test_the_openapi_document_is_complete_and_needs_no_database(server, tmp_path, monkeypatch):
    monkeypatch.setenv("CHAINWRIGHT_DATA", str(tmp_path / "data"))
    document = json.loads(
        subprocess.check_output([sys.executable, "-m", "chainwright.api.openapi"])
    )
    assert document == server.get("/openapi.json")
    assert not (tmp_path / "data").exists()

    operations = [operation for path in document["paths"].values() for operation in path.values()]
    assert len({operation["operationId"] for operation in operations}) == len(operations)
    for operation in operations:
        responses = operation["responses"]
        assert operation["description"]
        assert list(responses["4XX"]["content"]) == ["application/problem+json"]
        assert all(c["schema"] for r in responses.values() for c in r.get("content", {}).values())
    tables = document["components"]["schemas"]["NetworkDocument"]["properties"]
    assert tables["sites"]["items"]["properties"]["latitude"]["maximum"] == 90


@pytest.mark.parametrize("url", ["localhost:6379", "redis://", "redis://127.0.0.1:port"])
def test_a_malformed_broker_url_is_explained(tmp_path, monkeypatch, url):
    monkeypatch.setenv("CHAINWRIGHT_BROKER_URL", url)
    with pytest.raises(ValueError, match="CHAINWRIGHT_BROKER_URL must name Redis"):
        serve("127.0.0.1", 0, tmp_path)
