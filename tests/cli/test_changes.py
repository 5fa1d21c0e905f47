import json

import pytest

import chainwright


def test_changes_are_made_in_turn_before_solving(folder, command):
    changes = ["--change", "close Cheap", "--change", "lanes.unit_cost x1.5"]
    status, out, error = command("solve", folder(), *changes, "--method", "mip", "--json")
    assert (status, json.loads(out)["objective"]) == (0, 5300)
    assert "What if: Close Cheap; Lane unit cost +50%." in error


def test_check_judges_the_network_as_changed(folder, command):
    short = folder(demand="site,quantity\nShop,300")
    assert "No plan is possible" in command("check", short)[1]
    assert "No plan is possible" not in command("check", short, "--change", "demand -50%")[1]


@pytest.mark.parametrize("name", ["check", "solve", "pareto"])
def test_a_change_that_does_not_fit_is_bad_input(folder, command, name):
    status, out, _ = command(name, folder(), "--change", "close Chaep", "--json")
    [problem] = json.loads(out)["problems"]
    assert status == 2
    assert problem["message"].startswith("Change 1 (Close Chaep)")
    assert "Did you mean “Cheap”?" in problem["remedy"]


def test_python_takes_changes_as_text_or_as_dicts(folder):
    network = chainwright.read(folder())
    half = {"action": "multiply", "table": "demand", "column": "quantity", "value": 0.5}
    assert chainwright.solve(network, changes=["close Cheap", half], method="mip").objective == 5100
    with pytest.raises(chainwright.InvalidNetwork, match="action"):
        chainwright.solve(network, changes=[half | {"action": "halve"}])
    with pytest.raises(TypeError, match="takes a list"):
        chainwright.solve(network, changes="close Cheap")
