"""What only shows in a process of its own."""

import json
import signal
import subprocess
import sys

import pytest

from chainwright.files import write_network
from chainwright.planners import get_planner

COMMAND = [sys.executable, "-m", "chainwright"]


def test_help_loads_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "solve", "--help"],
        capture_output=True,
        text=True,
    )
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "--time-limit" in done.stdout
    assert "typer" in loaded
    assert not loaded & {"numpy", "ortools", "plotly", "fastapi", "chainwright.files"}


def test_a_usage_error_is_one_document():
    done = subprocess.run([*COMMAND, "solve", "--json"], capture_output=True)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (2, "invalid")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_prints_the_best_plan_so_far(tmp_path):
    write_network(get_planner("sourcing").generate("30x70x20", 0), tmp_path)
    arguments = ["solve", tmp_path, "--method", "mip", "--gap", "0", "--threads", "1", "--json"]
    with subprocess.Popen(
        [*COMMAND, *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        next(line for line in process.stderr if b"best" in line)
        process.send_signal(signal.SIGINT)
        plan = json.loads(process.stdout.read())
    assert (process.returncode, plan["status"]) == (0, "feasible")
    assert plan["tables"]["flows"]
