"""Aims and fronts, on the command line and in Python."""

import json
import signal
import subprocess
import sys

import openpyxl
import pytest

import chainwright
from chainwright.files import write_network
from tests.planning import CLOSED_LOOP, ROUGH_FRONT, endless_jobs

ROUGH = [f"--{name.replace('_', '-')}={value}" for name, value in ROUGH_FRONT.items()]


def test_a_solve_is_worded_by_its_own_objective(command, tmp_path):
    aim = ["--objective", "environment", "--min-npv", "-1e12", "--gap", "0.5"]
    status, out, _ = command("solve", CLOSED_LOOP, *aim, "--out", tmp_path / "plan.xlsx")
    assert status == 0
    assert "Net present value: " in out
    assert "(at least -1,000,000,000,000)" in out
    summary = openpyxl.load_workbook(tmp_path / "plan.xlsx")["summary"]
    facts = {row[0]: row[1] for row in summary.values}
    assert facts["Optimised"] == "Environmental impact"
    assert facts["Environmental impact"] == pytest.approx(facts["Objective"])
    assert facts["Net present value, at least"] == -1e12


def test_a_front_is_a_table_and_a_workbook(command, tmp_path):
    status, out, progress = command("pareto", CLOSED_LOOP, *ROUGH, "--out", tmp_path / "front.xlsx")
    assert status == 0
    assert "found" in progress
    assert "is the most balanced" in out
    book = openpyxl.load_workbook(tmp_path / "front.xlsx")
    head, *plans = book["plans"].values
    assert head[:4] == ("plan", "npv", "environment", "social")
    assert all(f"{round(plan[1]):,}" in out for plan in plans)
    assert {row[0] for row in book["sites"].values} == {"plan", *(plan[0] for plan in plans)}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["pareto"], "has one objective"),
        (["pareto", "--grid", "1"], "--grid:"),
        (["solve", "--min-npv", "0"], "--min-npv does not apply"),
        (["solve", "--objective", "fun"], "--objective:"),
    ],
)
def test_an_aim_that_does_not_fit_is_bad_usage(command, folder, arguments, words):
    status, out, _ = command(*arguments, folder(), "--json")
    assert status == 2
    assert words in json.loads(out)["problems"][0]["message"]


def test_an_unbounded_objective_names_the_flag_to_set(command, tmp_path):
    write_network(endless_jobs(), tmp_path)
    status, _, errors = command("solve", tmp_path, "--objective", "social")
    assert status == 2
    assert "Set --min-npv" in errors


def test_a_front_out_of_reach_is_infeasible(command):
    status, out, _ = command("pareto", CLOSED_LOOP, "--min-npv", "1e13", "--json")
    assert (status, json.loads(out)["points"]) == (3, [])


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_keeps_the_points():
    arguments = [sys.executable, "-m", "chainwright", "pareto", CLOSED_LOOP, "--gap=0.5", "--json"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        next(line for line in process.stderr if b"found" in line)
        process.send_signal(signal.SIGINT)
        front = json.loads(process.stdout.read())
    assert (process.returncode, front["status"]) == (0, "partial")
    assert front["points"][0]["tables"]["flows"]


def test_python_is_told_of_the_front_as_it_grows():
    seen = []

    def stop_at_the_first(front):
        seen.append(front)
        if len(seen) == 1:
            raise KeyboardInterrupt

    front = chainwright.pareto(chainwright.read(CLOSED_LOOP), gap=0.5, on_front=stop_at_the_first)
    assert isinstance(front, chainwright.Front)
    assert seen[0].found
    assert set(front.points[front.balanced].objectives) == {"npv", "environment", "social"}
