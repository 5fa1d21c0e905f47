"""A real Chainwright server on a free loopback port, and real workers, each in its own process."""

import json
import os
import re
import subprocess
import sys
import threading
import time
from pathlib import Path

import httpx

SAMPLE = "catalan-tomatoes"


def wait_for(condition, seconds=120):
    """The first true value of `condition()`. The limit allows for compiling on a slow computer."""
    give_up = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < give_up, f"Still waiting after {seconds} s."
        time.sleep(0.03)
    return value


def environment(**settings):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("CHAINWRIGHT_")}
    return inherited | {f"CHAINWRIGHT_{k.upper()}": str(v) for k, v in settings.items()}


class _Live:
    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self, *, kill=False):
        if kill:
            self.process.kill()
        else:
            self.process.terminate()
        try:
            self.process.communicate(timeout=20)
        finally:
            self.process.kill()


class LiveWorker(_Live):
    """A `chainwright worker`. Give it the server's `database_url` and `broker_url`."""

    def __init__(self, **settings):
        self._settings = {"precompile": False, **settings}
        self.lines = []  # its log, over all of its starts

    def start(self):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "chainwright", "worker"],
            env=environment(**self._settings),
            stderr=subprocess.PIPE,
            text=True,
        )
        # Taken from the process, whose `communicate` would compete for the lines.
        log, self.process.stderr = self.process.stderr, None
        before = len(self.logged("is ready"))
        self._reader = threading.Thread(target=self._read, args=(log,), daemon=True)
        self._reader.start()
        wait_for(lambda: len(self.logged("is ready")) > before or not self._reader.is_alive())
        assert self._reader.is_alive(), "".join(self.lines)
        self.name = self.logged("is ready")[-1]["worker"]

    def stop(self, *, kill=False):
        super().stop(kill=kill)
        self._reader.join(20)

    def _read(self, log):
        with log:
            for line in log:
                self.lines.append(line)

    def logged(self, words):
        """The entries of its log whose message holds the words."""
        entries = (json.loads(line) for line in self.lines if line.startswith("{"))
        return [entry for entry in entries if words in entry["message"]]


class LiveServer(_Live):
    """Use it in a `with` block. Keywords are settings, as in `LiveServer(folder, slots=1)`."""

    def __init__(self, data: Path, *, token=None, **settings):
        self._settings = {"data": data, "port": 0, "precompile": False, **settings}
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}

    def start(self):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "chainwright", "serve"],
            env=environment(**self._settings),
            stdout=subprocess.PIPE,
            text=True,
        )
        address = re.search(r"http://\S+", self.process.stdout.readline())
        assert address, "The server did not start."
        self.url = address[0]
        # A kept connection could be closed by the server just as it is used again.
        fresh = httpx.Limits(max_keepalive_connections=0)
        self.api = httpx.Client(
            base_url=f"{self.url}/api/v1",
            timeout=60,
            trust_env=False,
            limits=fresh,
            headers=self._headers,
        )
        self.get(f"{self.url}/health")

    def stop(self, *, kill=False):
        self.api.close()
        super().stop(kill=kill)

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
