"""The examples of docs/api.md, run as they are written, and the calls that the manual names."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.live_server import LiveServer, environment
from tests.manual.pages import PAGES, blocks, promised, prose

EXAMPLES = dict(blocks("docs/api.md"))


@pytest.fixture(scope="module", params=["no accounts", "token"])
def run(request, tmp_path_factory):
    """Runs an example against a server, and gives what it printed."""
    data, token = tmp_path_factory.mktemp("data"), ""

    def users(*arguments, **options):
        command = [sys.executable, "-m", "chainwright", "users", *arguments]
        return subprocess.check_output(command, env=environment(data=data), text=True, **options)

    if request.param == "token":
        users("add", "admin", "--password-stdin", input="a long enough password\n")
        token = users("token", "admin").strip()
    variables = os.environ | {"no_proxy": "127.0.0.1", "PYTHONUTF8": "1", "TOKEN": token}
    with LiveServer(data) as server:

        def run(program, language, folder):
            code = EXAMPLES[language].replace("http://127.0.0.1:8000", server.url)
            return subprocess.check_output(
                [*program, code], cwd=folder, env=variables, encoding="utf-8"
            )

        yield run


@pytest.mark.skipif(not (shutil.which("sh") and shutil.which("curl")), reason="needs sh and curl")
def test_the_curl_example_saves_a_plan(run, tmp_path):
    assert "event: progress" in run(["sh", "-ec"], "sh", tmp_path)
    assert json.loads((tmp_path / "plan.json").read_bytes())["status"] == "optimal"


def test_the_python_example_prints_what_it_says(run, tmp_path):
    printed = run([sys.executable, "-c"], "python", tmp_path)
    assert printed.splitlines() == promised(EXAMPLES["python"])


def test_every_call_that_the_manual_lists_exists(server):
    def shape(method, path):
        return method.upper(), re.sub(r"{\w+}", "{}", path.removeprefix("/api/v1"))

    paths = server.get("/openapi.json")["paths"]
    offered = {shape(method, path) for path in paths for method in paths[path]}
    calls = re.findall(r"`(GET|POST|PUT|PATCH|DELETE) ([^`?]+)", "\n".join(map(prose, PAGES)))
    assert calls
    assert {shape(*call) for call in calls} <= offered
