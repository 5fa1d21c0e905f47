import pytest

import chainwright
from tests.planning import NETWORKS

PIGS = NETWORKS / "livestock-4F-10P"


@pytest.fixture
def plan(command, tmp_path):
    command("solve", PIGS, "--method", "mip", "--gap", 0.5, "--out", tmp_path / "plan.json")
    return tmp_path / "plan.json"


def test_roll_writes_the_next_network(command, plan, tmp_path):
    out = tmp_path / "next.xlsx"
    assert command("roll", PIGS, plan, "--demand", 25, "--out", out)[0] == 0
    network = chainwright.read(out)
    assert network.table("demand")["quantity"] == [172, 136, 151, 189, 25]
    assert network.table("demand")["period"] == [6, 7, 8, 9, 10]
    assert network.setting("name") == "livestock-4F-10P (rolled 1 period)"


def test_roll_refuses_what_it_cannot_use_and_writes_nothing(command, plan, tmp_path):
    out = tmp_path / "next.json"
    for network, given, demand, to, says in [
        (NETWORKS / "livestock-8F-12P", plan, 1, out, "not a plan for this network"),
        (NETWORKS / "sourcing-10x8x3", plan, 1, out, "cannot be rolled forward"),
        (PIGS, PIGS / "sites.csv", 1, out, "not a plan in JSON"),
        (PIGS, tmp_path / "missing.json", 1, out, "cannot be read"),
        (PIGS, plan, "nan", out, "--demand must be"),
        (PIGS, plan, 1, plan, "one of the inputs"),
    ]:
        status, _, errors = command("roll", network, given, "--demand", demand, "--out", to)
        assert (status, says in errors) == (2, True), errors
    assert not out.exists()
