"""Requests generated from the OpenAPI document, on real networks and runs, never fail the server."""

import os
import subprocess
import sys

import pytest

from chainwright.store import accounts, credentials
from tests.live_server import LiveServer

EXAMPLES = os.environ.get("CHAINWRIGHT_TEST_EXAMPLES", "3")
# These would take away what the other calls work on, or the tester's own right to make them.
SPARED = "^DELETE .*/(networks|runs|what-ifs|experiments|tokens)/[^/]+$|/events$"


def stock(server):
    network = server.add_sample()
    run = server.solve(network, method="mip")["id"]
    change = {"action": "multiply", "table": "demand", "column": "quantity", "value": 0.9}
    tried = server.ended(
        server.post(f"/runs/{run}/what-ifs", {"name": "Less", "changes": [change]})["id"]
    )
    design = server.get(f"/networks/{network}/experiments/offer")["presets"][0]["design"]
    experiment = server.post(f"/networks/{network}/experiments", {"design": design})["id"]
    return {
        "network_id": network,
        "run_id": run,
        "run_ids": f"{run},{tried['id']}",
        "what_if_id": tried["what_if_id"],
        "experiment_id": experiment,
        "table": "demand",
    }


@pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
def test_no_generated_request_fails_the_server(database, database_url, tmp_path):
    accounts.add(database, "tester", "a long enough password")
    _, token = credentials.add_token(database, "tester", "tests")
    with LiveServer(
        tmp_path,
        token=token,
        database_url=database_url,
        max_queued_runs=12,
        slots=1,
        log_level="error",
    ) as server:
        known = "\n".join(f'"path.{name}" = "{value}"' for name, value in stock(server).items())
        (tmp_path / "schemathesis.toml").write_text(f"[parameters]\n{known}\n")
        command = [
            *(sys.executable, "-c", "from schemathesis.cli import schemathesis; schemathesis()"),
            *("run", f"{server.url}/api/v1/openapi.json", "--url", server.url),
            *("--header", f"Authorization: Bearer {token}", "--checks", "not_a_server_error"),
            *("--phases", "fuzzing", "--max-examples", EXAMPLES, "--seed", "1"),
            *("--exclude-name-regex", SPARED, "--suppress-health-check", "all"),
            *("--request-timeout", "60", "--max-redirects", "0", "--no-shrink", "--no-color"),
        ]
        direct = os.environ | {"no_proxy": "*"}
        tested = subprocess.run(command, cwd=tmp_path, env=direct, capture_output=True, text=True)
        assert tested.returncode == 0, tested.stdout[-20000:] + tested.stderr
        assert server.get("/networks")["total"]  # so the token was good to the end


def test_text_that_no_database_holds_is_refused_wherever_it_is_sent(server, solved):
    network = f"/networks/{solved['network_id']}"
    as_json = {"Content-Type": "application/json"}
    answers = [server.api.get(path) for path in ("/runs/%00", "/networks?search=%00")] + [
        server.api.patch(network, content=f'{{"name": "{name}"}}', headers=as_json)
        for name in ("\\ud800", "a\\udfffb")
    ]
    assert all(answer.status_code < 500 for answer in answers), [a.text for a in answers]
