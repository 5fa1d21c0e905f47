"""The commands and settings of docker-compose.yml, as plain processes on loopback."""

import json
import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import httpx
import pytest
import yaml
from prometheus_client.parser import text_string_to_metric_families

from tests.live_server import SAMPLE, environment, wait_for
from tests.servers import free_port

ROOT = Path(__file__).parents[2]
TEXT = (ROOT / "docker-compose.yml").read_text()
PASSWORD = "0f3a9c"


def test_no_password_has_a_default_and_every_service_has_a_health_check():
    assert set(re.findall(r"\$\{\w+PASSWORD(..)", TEXT)) == {":?"}
    services = yaml.safe_load(TEXT)["services"]
    assert all(service["healthcheck"]["test"] for service in services.values())
    assert [name for name, service in services.items() if "ports" in service] == ["api"]


class Stack:
    def __init__(self, database_url, folder, running):
        api, redis = free_port(), free_port()
        text = re.sub(r"\$\{\w+PASSWORD:\?[^}]*}", PASSWORD, TEXT)
        text = text.replace("postgres:5432/chainwright", database_url.partition("@")[2])
        text = text.replace("redis:6379", f"127.0.0.1:{redis}").replace("8000", str(api))
        self.services = yaml.safe_load(text.replace("0.0.0.0", "127.0.0.1"))["services"]
        self.services["redis"]["command"] += ["--bind", "127.0.0.1", "--port", str(redis)]
        check = self.services["redis"]["healthcheck"]["test"]
        check[1] = check[1].replace("redis-cli", f"redis-cli -p {redis}")
        self.url, self._folder, self._running = f"http://127.0.0.1:{api}", folder, running

    def _how(self, name):
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        given = {"PATH": path, "no_proxy": "*"} | self.services[name]["environment"]
        return {"env": environment(precompile=False) | given, "cwd": self._folder, "text": True}

    def execute(self, name, *command, **how):
        return subprocess.run(command, capture_output=True, **self._how(name), **how)

    def is_healthy(self, name):
        kind, *command = self.services[name]["healthcheck"]["test"]
        return self.execute(name, *command, shell=kind == "CMD-SHELL").returncode == 0

    def up(self, name):
        log = self._running.enter_context((self._folder / f"{name}.log").open("w"))
        command = self.services[name]["command"]
        process = subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=log, **self._how(name)
        )
        self._running.callback(process.wait, 30)
        self._running.callback(process.terminate)
        wait_for(lambda: process.poll() is not None or self.is_healthy(name))
        assert process.poll() is None, (self._folder / f"{name}.log").read_text()

    def log(self, name):
        return [
            json.loads(line) for line in (self._folder / f"{name}.log").read_text().splitlines()
        ]


@pytest.mark.usefixtures("broker")  # which skips the test where Redis is not installed
def test_the_services_start_solve_log_and_are_measured(postgres, tmp_path):
    with ExitStack() as running:
        stack = Stack(postgres.new_database(), tmp_path, running)
        stack.up("redis")
        stack.up("api")
        assert not stack.is_healthy("worker")
        stack.up("worker")
        adding = ["chainwright", "users", "add", "ann", "--password-stdin"]
        stack.execute("api", *adding, input="a long enough password\n", check=True)
        token = stack.execute("api", "chainwright", "users", "token", "ann").stdout.strip()
        api = running.enter_context(httpx.Client(base_url=stack.url, trust_env=False, timeout=60))
        assert api.get("/metrics").status_code == 401
        api.headers["Authorization"] = f"Bearer {token}"
        network = api.post(f"/api/v1/samples/{SAMPLE}/networks").json()["id"]
        run = api.post(f"/api/v1/networks/{network}/runs", json={"method": "mip"}).json()["id"]
        wait_for(lambda: api.get(f"/api/v1/runs/{run}").json()["state"] == "done")
        families = text_string_to_metric_families(api.get("/metrics").text)
        measured = {(s.name, *s.labels.values()): s.value for f in families for s in f.samples}
    assert measured["chainwright_runs", "done"] == measured["chainwright_workers",] == 1
    assert measured["chainwright_request_seconds_count", "create_run", "POST", "202"] == 1
    assert [line["account"] for line in stack.log("api") if line.get("run_id") == run][:1] == [
        "ann"
    ]
    assert any(line.get("run_id") == run for line in stack.log("worker"))
    for secret in (token, PASSWORD):
        assert secret not in f"{stack.log('api')}{stack.log('worker')}"
