"""The names that the package itself exports."""

import subprocess
import sys

import pytest

import chainwright


def test_importing_the_package_loads_none_of_it():
    code = (
        "import sys, chainwright; print([m for m in sys.modules if m.startswith('chainwright.')])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_every_exported_name_exists_and_no_other():
    assert all(getattr(chainwright, name) for name in chainwright.__all__)
    assert not hasattr(chainwright, "parse_options")


def test_read_then_solve_then_go_on(folder):
    network = chainwright.read(folder())
    plan = chainwright.solve(network, method="mip", threads=1, form="split")
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(1200))
    resumed = chainwright.solve(network, method="mip", time_limit=1e-9, start=plan)
    assert resumed.objective == plan.objective


def test_read_raises_every_problem_at_once(folder):
    with pytest.raises(chainwright.InvalidNetwork) as refused:
        chainwright.read(folder(demand="site,quantity\nShopp,1\nShop,lots"))
    assert len(refused.value.report.errors) == 2


def test_read_warns_of_what_looks_wrong(folder):
    with pytest.warns(UserWarning, match="colour"):
        chainwright.read(folder(demand="site,quantity,colour\nShop,1,red"))


@pytest.mark.parametrize("options", [{"gap": -1}, {"method": "guess"}, {"speed": 11}])
def test_a_bad_option_is_refused(folder, options):
    with pytest.raises(chainwright.InvalidOptions):
        chainwright.solve(chainwright.read(folder()), **options)
