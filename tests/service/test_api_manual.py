"""The examples of docs/api.md, run as they are written."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

MANUAL = (Path(__file__).parents[2] / "docs/api.md").read_text(encoding="utf-8")


def example(language, server):
    code = re.search(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)[1]
    return code.replace("http://127.0.0.1:8000", server.url)


def run(command, folder):
    environment = os.environ | {"no_proxy": "127.0.0.1", "PYTHONUTF8": "1"}
    return subprocess.check_output(command, cwd=folder, env=environment, encoding="utf-8")


@pytest.mark.skipif(not (shutil.which("sh") and shutil.which("curl")), reason="needs sh and curl")
def test_the_curl_example_saves_a_plan(server, tmp_path):
    assert "event: progress" in run(["sh", "-ec", example("sh", server)], tmp_path)
    assert json.loads((tmp_path / "plan.json").read_bytes())["status"] == "optimal"


def test_the_python_example_prints_what_it_says(server, tmp_path):
    code = example("python", server)
    assert run([sys.executable, "-c", code], tmp_path) == code.rpartition("# ")[2]


def test_every_call_that_the_manual_lists_exists(server):
    def shape(method, path):
        return method.upper(), re.sub(r"{\w+}", "{}", path.removeprefix("/api/v1"))

    paths = server.get("/openapi.json")["paths"]
    offered = {shape(method, path) for path in paths for method in paths[path]}
    listed = {shape(*call) for call in re.findall(r"`(GET|POST|DELETE) ([^`?]+)", MANUAL)}
    assert listed
    assert listed <= offered
