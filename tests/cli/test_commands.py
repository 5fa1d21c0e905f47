"""The command line's contract: exit statuses, one JSON document, and what is written."""

import json

import pytest
import typer

from chainwright.cli.app import app
from chainwright.files import read_path
from chainwright.planners.options import Options

FAULTY = {"demand": "site,quantity\nShopp,100\nShop,lots"}


def test_solve_prints_a_summary_and_its_progress_apart(command, folder):
    status, out, err = command("solve", folder())
    assert status == 0
    assert out.startswith("Contract 1 of 2 farms. Expected cost €1,200, proven best.")
    assert "Sites in use: Cheap." in out
    assert "best €" in err


@pytest.mark.parametrize(
    ("changed", "flags", "status", "word"),
    [
        ({}, [], 0, "optimal"),
        (FAULTY, [], 2, "invalid"),
        ({}, ["--no-such-flag"], 2, "invalid"),
        ({}, ["--gap", "wide"], 2, "invalid"),
        ({}, ["--time-limit", "nan"], 2, "invalid"),
        ({}, ["--method", "guess"], 2, "invalid"),
        ({"supply": "capacity\n1"}, [], 3, "infeasible"),
        ({}, ["--method", "mip", "--time-limit", "1e-9"], 4, "no_plan"),
    ],
)
def test_every_outcome_has_its_status_and_one_document(
    command, folder, changed, flags, status, word
):
    ended, out, _ = command("solve", folder(**changed), *flags, "--json")
    assert (ended, json.loads(out)["status"]) == (status, word)


def test_every_option_is_a_flag_whose_help_states_its_default():
    flags = {flag.name: flag for flag in typer.main.get_command(app).commands["solve"].params}
    for name, field in Options.model_fields.items():
        assert field.default is None or f"Default: {field.default}." in flags[name].help
        assert f"--{name.replace('_', '-')}" in flags[name].opts


@pytest.mark.parametrize("name", Options.model_fields)
def test_every_flag_reaches_the_options(command, folder, name):
    status, _, err = command("solve", folder(), f"--{name.replace('_', '-')}", "-1")
    assert status == 2
    assert name.replace("_", "-") in err


@pytest.mark.parametrize(
    ("name", "start"), [("plan.xlsx", b"PK"), ("plan.json", b'{"planner"'), ("plan.html", b"<!")]
)
def test_out_writes_the_form_that_its_name_says(command, folder, tmp_path, name, start):
    status, out, _ = command("solve", folder(), "--out", tmp_path / name, "--json")
    assert (status, json.loads(out)["objective"]) == (0, pytest.approx(1200))
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.html"])
def test_out_replaces_an_old_plan_when_there_is_none(command, folder, tmp_path, name):
    (tmp_path / name).write_text("old")
    assert command("solve", folder(supply="capacity\n1"), "--out", tmp_path / name)[0] == 3
    assert (tmp_path / name).read_bytes() != b"old"


@pytest.mark.parametrize(
    ("name", "cause"),
    [("plan.pdf", "must end in"), ("no/plan.xlsx", "no folder"), ("in.xlsx", "the network itself")],
)
def test_a_bad_out_is_refused_before_anything_is_read(command, tmp_path, name, cause):
    status, out, err = command("solve", tmp_path / "in.xlsx", "--out", tmp_path / name)
    assert (status, out) == (2, "")
    assert cause in err


def test_check_lists_every_problem(command, folder):
    path = folder(**FAULTY)
    status, out, _ = command("check", path)
    assert status == 2
    assert "demand, row 2, site" in out
    assert "Did you mean “Shop”?" in out
    assert "2 errors" in out
    problems = json.loads(command("check", path, "--json")[1])["problems"]
    assert [(p["row"], p["value"]) for p in problems] == [(2, "Shopp"), (3, "lots")]


def test_check_passes_a_sound_network(command, folder):
    status, out, _ = command("check", folder(), "--json")
    assert (status, json.loads(out)["valid"], json.loads(out)["planner"]) == (0, True, "sourcing")


@pytest.mark.parametrize(
    ("name", "kind"), [("solve", "farm"), ("check", "farm,0\n[/b]\x1b[2J,farm")]
)
def test_a_name_is_neither_markup_nor_an_escape(command, folder, name, kind):
    _, out, err = command(name, folder(sites=f"site,kind,area\n[/b]\x1b[2J,{kind}\nShop,customer"))
    assert "[/b]\\x1b[2J" in out
    assert "\x1b[2J" not in out + err


def test_generate_gives_the_same_network_for_the_same_seed(command, tmp_path):
    for name, seed in (("a.xlsx", 1), ("b", 1), ("c", 2)):
        command("generate", "sourcing", "3x2x2", "--seed", seed, "--out", tmp_path / name)
    first, same, other = (read_path(tmp_path / name)[0] for name in ("a.xlsx", "b", "c"))
    assert first == same != other


@pytest.mark.parametrize(
    "arguments", ["sourcing big --out a", "fishing 3x2x2 --out a", "sourcing 3x2x2 --out a.pdf"]
)
def test_generate_refuses_what_it_cannot_make(command, tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    assert command("generate", *arguments.split())[0] == 2
    assert list(tmp_path.iterdir()) == []


def test_template_never_overwrites(command, tmp_path):
    arguments = ("template", "livestock", "--out", tmp_path / "a.xlsx")
    assert command(*arguments)[0] == 0
    assert read_path(tmp_path / "a.xlsx")[0].settings == {"planner": "livestock"}
    assert command(*arguments)[0] == 2


def test_serve_reports_a_bad_configuration(command, tmp_path):
    status, _, err = command("serve", "--port", "99999", "--data", tmp_path)
    assert status == 2
    assert "port" in err.lower()


def test_no_command_shows_the_help(command):
    status, out, _ = command()
    assert status == 2
    assert "Commands:" in out
