import json
import shutil

import pytest


@pytest.fixture
def solved(folder, command, tmp_path, monkeypatch):
    """The plans now.json and dear.json, for the folders `network` and `dear`."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(folder(), "dear")
    (tmp_path / "dear/lanes.csv").write_text("unit_cost\n5")
    for network, plan in (("network", "now.json"), ("dear", "dear.json")):
        command("solve", network, "--method", "mip", "--out", plan)


BOTH = ("compare", "now.json", "dear.json", "--network", "network", "--network", "dear")


def test_plans_are_compared_in_words_as_json_and_as_a_report(solved, command, tmp_path):
    status, out, _ = command(*BOTH, "--out", "report.html")
    assert (status, out.splitlines()[0]) == (0, "“dear” costs €300 (25%) more than “now”.")
    assert "Inputs that differ: lanes." in out
    assert "€300 (25%) more" in (tmp_path / "report.html").read_text(encoding="utf-8")
    figures = json.loads(command(*BOTH[:-2], "--change", "lanes.unit_cost x2.5", "--json")[1])
    assert figures["differences"][0]["costs"]["objective"]["transport"] == pytest.approx(300)


def test_what_does_not_fit_is_refused(solved, command, tmp_path):
    (tmp_path / "list.json").write_text("[]")
    for arguments, words in [
        (BOTH[:-2], "dear.json is not a plan for this network. Its costs"),
        ((*BOTH, "--network", "dear"), "once for each of 2 plans"),
        ((*BOTH, "--out", "now.json"), "one of the inputs"),
        (("compare", "now.json", "--network", "network"), "from 2 to 8"),
        (("compare", "now.json", "list.json", "--network", "network"), "not a plan in JSON"),
    ]:
        status, _, error = command(*arguments)
        assert (status, words in error) == (2, True), error
