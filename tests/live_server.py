"""A real Chainwright server in a process of its own, on a free loopback port."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

import httpx

SAMPLE = "catalan-tomatoes"
_SERVE = "from chainwright.api.server import serve; serve()"


def wait_for(condition, seconds=120):
    """The first true value of `condition()`. The limit allows for compiling on a slow computer."""
    give_up = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < give_up, f"Still waiting after {seconds} s."
        time.sleep(0.03)
    return value


class LiveServer:
    """Use it in a `with` block. Keywords are settings, as in `LiveServer(folder, slots=1)`."""

    def __init__(self, data: Path, **settings):
        self._settings = {"data": data, "port": 0, "precompile": False, **settings}

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("CHAINWRIGHT_")}
        settings = {f"CHAINWRIGHT_{k.upper()}": str(v) for k, v in self._settings.items()}
        self.process = subprocess.Popen(
            [sys.executable, "-c", _SERVE],
            env=inherited | settings,
            stdout=subprocess.PIPE,
            text=True,
        )
        address = re.search(r"http://\S+", self.process.stdout.readline())
        assert address, "The server did not start."
        self.url = address[0]
        # A kept connection could be closed by the server just as it is used again.
        fresh = httpx.Limits(max_keepalive_connections=0)
        self.api = httpx.Client(
            base_url=f"{self.url}/api/v1", timeout=60, trust_env=False, limits=fresh
        )
        self.get(f"{self.url}/health")

    def stop(self, *, kill=False):
        self.api.close()
        if kill:
            self.process.kill()
        else:
            self.process.terminate()
        try:
            self.process.communicate(timeout=20)
        finally:
            self.process.kill()

    def get(self, path, **params):
        return self._json(self.api.get(path, params=params or None))

    def post(self, path, body=None):
        return self._json(self.api.post(path, json=body))

    @staticmethod
    def _json(response):
        assert response.is_success, response.text
        return response.json()

    def add_sample(self):
        return self.post(f"/samples/{SAMPLE}/networks")["id"]

    def start_run(self, network_id, **options):
        return self.post(f"/networks/{network_id}/runs", options)["id"]

    def run_when(self, run_id, condition):
        """The run, as soon as it meets the condition."""
        return wait_for(lambda: condition(run := self.get(f"/runs/{run_id}")) and run)

    def ended(self, run_id):
        return self.run_when(run_id, lambda run: run["finished_at"])

    def solve(self, network_id, **options):
        return self.ended(self.start_run(network_id, **options))
