"""An exported model is the whole model: another solver that reads it finds the same optimum."""

import subprocess
import sys

import numpy as np
import pytest

from chainwright.engine.checking import check
from chainwright.engine.exporting import model_as_mps
from chainwright.optimize.model import Model
from chainwright.optimize.mps import mps
from chainwright.planners.options import Options
from tests.planners.test_why_not import GROWTH, LOOP, after
from tests.planning import reference, solved

SMALL = {
    "loop": after(LOOP, "fleet_budget=2000", "modes.workers=1"),
    "growth": after(GROWTH, "funding.amount=500", "interest_rate=0.1"),
}
# In a process of its own, as the product never loads OR-Tools into the one that calls it.
READER = """
import sys
from ortools.linear_solver.python import model_builder

model, solver = model_builder.Model(), model_builder.Solver("scip")
assert model.import_from_mps_string(sys.stdin.read())
assert solver.solve(model) == model_builder.SolveStatus.OPTIMAL
print(solver.objective_value)
"""


def optimum(text):
    return float(subprocess.check_output([sys.executable, "-c", READER], input=text, text=True))


@pytest.mark.parametrize(
    ("name", "aim", "row"),
    [
        ("livestock-4F-10P", {}, "mill_capacity(1)"),
        ("sourcing-10x8x3", {}, "harvest("),
        ("distribution-S1", {}, "plant_capacity("),
        ("growth", {}, "budget(1)"),
        ("loop", {}, "fleet_budget"),
        ("loop", {"objective": "social", "min_npv": 1000}, "min_npv"),
    ],
)
def test_another_solver_reaches_the_same_optimum(name, aim, row):
    network = SMALL.get(name) or reference(name)
    text = "".join(model_as_mps(check(network), Options(**aim), name))
    assert f" {row}" in text
    assert " row0" not in text and " column0" not in text
    assert optimum(text) == pytest.approx(solved(network, "mip", **aim).objective, rel=1e-6)


def test_any_labels_give_safe_and_distinct_names():
    labels = ["São Paulo", "Sao Paulo", "北京", "a\nb *$", "x" * 300, "x" * 301]
    model = Model(maximise=True)
    model.objective.constant = 7.5
    taken = model.amounts(np.ones(6), cost=1.0, whole=True, name="take: site")
    model.add(model.between(np.full(6, 1.0), 2.5, name="limit: site"), taken)
    model.amounts(True, cost=-1.0, lower=-3.0, upper=-1.0)
    model.amounts(True, lower=-np.inf)
    text = "".join(mps(model, {"site": labels}, "A\nname"))
    assert text.isascii()
    assert max(map(len, text.split())) < 255
    assert all(f" take({name}) " in text for name in ("Sao_Paulo", "Sao_Paulo#2", "#3", "a_b"))
    assert optimum(text) == 6 * 2 + 3 + 7.5
