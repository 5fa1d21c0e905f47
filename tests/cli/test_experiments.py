import json
import re
import signal
import subprocess
import sys

import pytest

from chainwright.files import write_network
from chainwright.planners import get_planner


def test_a_sweep_prints_its_steps_and_writes_them(command, folder, tmp_path, monkeypatch):
    monkeypatch.setenv("CHAINWRIGHT_DATABASE_URL", f"sqlite:///{tmp_path}/service.db")
    flags = ("--values", "50:250:100", "--absolute", "--method", "mip", "--out", tmp_path / "s.csv")
    status, out, _ = command("sweep", folder(), *flags, "--change", "lanes.unit_cost +50%")
    assert status == 0
    assert "from €1,150 at 50 to €6,450 at 150" in out
    assert re.search("50 and 150 .* Contract Dear", out)
    assert "Impossible" in (tmp_path / "s.csv").read_text(encoding="utf-8").splitlines()[3]
    assert not (tmp_path / "service.db").exists()


def test_a_tornado_ranks_the_main_inputs(command, folder):
    status, out, _ = command("tornado", folder(), "--method", "mip", "--json")
    assert status == 0
    assert {swing["input"]: round(swing["swing"]) for swing in json.loads(out)["swings"]} == {
        "Demand": 5040,
        "Supply capacity": 5000,
        "Farm fixed cost": 200,
        "Lane unit cost": 40,
    }


def test_a_race_of_an_impossible_network_ends_with_its_status(command, folder):
    network = folder(demand="site,quantity\nShop,500")
    status, out, _ = command("race", network, "mip", "mip:scip", "--jobs", 1, "--json")
    assert status == 3
    assert [run["name"] for run in json.loads(out)["runs"]] == [
        "Plain MIP, HiGHS",
        "Plain MIP, SCIP",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sweep", "demand"], "TABLE.COLUMN"),
        (["sweep", "--values", "1:2:0"], "--values takes a list"),
        (["sweep", "--values", "0:1e9:1"], "at most 61"),
        (["sweep", "--values", "1,nan"], "finite number"),
        (["sweep", "--where", "Shop"], "KEY=NAME"),
        (["sweep", "--where", "site=Shpo"], "Did you mean “Shop”"),
        (["sweep", "--jobs", "0"], "--jobs must be"),
        (["tornado", "--percent", "0"], "percent: Input should be greater than 0"),
        (["race", "mip"], "at least two methods"),
        (["race", "mip", "auto:scip"], "Only mip has a choice"),
    ],
)
def test_bad_arguments_are_explained(command, folder, arguments, message):
    status, _, error = command(arguments[0], folder(), *arguments[1:])
    assert status == 2
    assert message in error


def test_ctrl_c_keeps_the_steps_that_are_done(tmp_path):
    write_network(get_planner("sourcing").generate("30x70x20", 1), tmp_path / "hard.json")
    flags = ["--values", "-100,-1,0", "--method", "mip", "--gap", "0", "--jobs", "1", "--json"]
    arguments = [sys.executable, "-m", "chainwright", "sweep", tmp_path / "hard.json", *flags]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(arguments, **pipes) as process:
        next(line for line in process.stderr if line.startswith("1/3"))
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=60)
    assert process.returncode == 0
    assert [run["state"] for run in json.loads(out)["runs"]] == ["done", "stopped", "stopped"]
