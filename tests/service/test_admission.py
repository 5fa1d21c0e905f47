import secrets
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from chainwright.engine.checking import check
from chainwright.files.samples import read_sample
from chainwright.planners.options import Options
from chainwright.store import accounts, credentials, networks, runs
from chainwright.store.admission import OverLimit
from chainwright.store.database import Asker
from tests.live_server import SAMPLE, LiveServer


def post(server, path, key, body=None):
    return server.api.post(path, json=body, headers={"Idempotency-Key": key})


def test_a_request_repeated_with_its_key_makes_one_run_even_when_sent_at_once(server):
    path, key = f"/networks/{server.add_sample()}/runs", secrets.token_hex()
    with ThreadPoolExecutor(8) as clients:
        answers = list(clients.map(lambda _: post(server, path, key, {"seed": 1}), range(8)))
    assert {answer.status_code for answer in answers} == {202}
    (run_id,) = {answer.json()["id"] for answer in answers}
    assert sum("Idempotent-Replayed" not in answer.headers for answer in answers) == 1
    assert [run["id"] for run in server.get(path)["items"]] == [run_id]

    server.ended(run_id)
    late = post(server, path, key, {"seed": 1})
    assert (late.json()["state"], late.headers["Location"]) == ("done", f"/api/v1/runs/{run_id}")
    other = post(server, path, key, {"seed": 2})
    assert (other.status_code, "another request" in other.json()["detail"]) == (422, True)
    assert post(server, path, key + "2", {"seed": 1}).json()["id"] != run_id


def test_a_refused_request_leaves_its_key_free_and_an_experiment_is_made_once(server):
    network, key = server.add_sample(), secrets.token_hex()
    path = f"/networks/{network}/experiments"
    design = server.get(f"{path}/offer")["presets"][0]["design"]
    assert post(server, path, key, {"design": design, "what_if_id": "none"}).status_code == 422
    first, second = (post(server, path, key, {"design": design}).json() for _ in range(2))
    assert [run["id"] for run in first["runs"]] == [run["id"] for run in second["runs"]]
    assert server.get(path)["total"] == 1
    server.api.delete(f"/networks/{network}")


def test_requests_at_once_cannot_take_an_account_past_its_limit(database):
    version = networks.add(database, "Tomatoes", check(read_sample(SAMPLE)))

    def queue(name):
        try:
            as_asker = replace(database, asker=Asker(name, most_runs=3))
            return runs.queue_solve(as_asker, version, Options()).owner
        except OverLimit:
            return None

    with ThreadPoolExecutor(8) as clients:
        owners = list(clients.map(queue, ["ann", "bob"] * 8))
    assert (owners.count("ann"), owners.count("bob")) == (3, 3)


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_an_account_is_told_its_limits_and_a_sweep_past_them_queues_nothing(
    database, database_url, tmp_path
):
    accounts.add(database, "ann", "a long enough password")
    _, token = credentials.add_token(database, "ann", "tests")
    limits = {"max_time_limit": 100, "max_queued_runs": 2}
    with LiveServer(tmp_path, token=token, database_url=database_url, **limits) as server:
        path = f"/networks/{server.add_sample()}"
        too_long = server.api.post(f"{path}/runs", json={"time_limit": 101})
        assert (too_long.status_code, "at most 100 s" in too_long.text) == (422, True)
        design = server.get(f"{path}/experiments/offer")["presets"][0]["design"]
        too_many = server.api.post(f"{path}/experiments", json={"design": design})
        assert (too_many.status_code, "more than 2" in too_many.text) == (429, True)
        assert server.get(f"{path}/experiments")["total"] == 0
        assert server.post(f"{path}/runs", {"time_limit": 100})["owner"] == "ann"
