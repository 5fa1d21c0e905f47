import threading

import numpy as np
import pytest

from chainwright.engine.checking import check
from chainwright.engine.fronts import pareto
from chainwright.engine.solving import Watcher
from chainwright.optimize import solver
from chainwright.optimize.merging import Groups, merged
from chainwright.optimize.model import Model
from chainwright.optimize.search import Clock, Search
from chainwright.planners.options import FrontOptions
from tests.planning import assert_brackets, generated, reference, solved

NETWORK = reference("sustainable-I10-M4-T2")
OPTIMA = {"npv": 4625145.723, "environment": 560579.481, "social": 467.942}


@pytest.mark.parametrize("method", ["auto", "mip"])
@pytest.mark.parametrize("objective", OPTIMA)
def test_each_reference_optimum_is_reached(objective, method):
    plan = solved(NETWORK, method, objective=objective, gap=1e-3)
    assert plan.objective == pytest.approx(OPTIMA[objective], rel=1e-3)
    assert plan.objectives[objective] == pytest.approx(sum(plan.costs.values()))
    assert_brackets(plan, OPTIMA[objective], maximise=objective != "environment")


def test_a_limit_is_kept_and_costs_something():
    plan = solved(NETWORK, min_social=200, gap=0.01)
    assert plan.objectives["social"] >= 200 - 1e-4
    assert plan.bound < OPTIMA["npv"]


def test_a_long_horizon_is_proven_through_merged_periods():
    plan = solved(generated("sustainable", "I17-M4-T12"), gap=0.03)
    assert plan.gap <= 0.03


@pytest.mark.parametrize("seed", range(20))
def test_any_merging_gives_a_bound(seed):
    random = np.random.default_rng(seed)
    model = Model(maximise=bool(seed % 2))
    amounts = model.amounts(
        True, cost=random.normal(size=(4, 3)), upper=random.uniform(1, 3, (4, 3))
    )
    matrix = random.normal(size=(2, 3, 4, 3)) * (random.random((2, 3, 4, 3)) < 0.6)
    reached = matrix.sum(axis=(2, 3)) / 2
    rules = model.between(
        reached - random.choice([0, 1, np.inf], reached.shape),
        reached + random.choice([0, 1], reached.shape),
    )
    model.add(rules[..., None, None], amounts, matrix)
    rows, columns, search = Groups.apart(6), Groups.apart(12), Search(Clock(60))
    rows.join(rules[:1], random.uniform(0.2, 2, 3))
    columns.join(amounts[:2], random.uniform(0.2, 2, 3))
    exact, bound = (
        solver.solve(p, search).objective
        for p in (model.program(), merged(model.program(), rows, columns)[0])
    )
    assert (bound - exact) * (1 if seed % 2 else -1) >= -1e-7


def test_a_front_is_of_evaluated_plans_that_do_not_dominate_each_other():
    checked = check(NETWORK)
    front = pareto(checked, FrontOptions(grid=3, gap=0.02, min_npv=0))
    values = np.array(
        [
            [p.objectives["npv"], -p.objectives["environment"], p.objectives["social"]]
            for p in front.points
        ]
    )
    assert len(values) >= 4
    assert (values[:, None] >= values).all(axis=2).sum() == len(values)
    assert values[:, 0].min() >= -1
    assert values[0, 0] == pytest.approx(OPTIMA["npv"], rel=0.02)
    for point in front.points:
        assert not checked.planner.evaluate(checked.shown(point).data, point.tables).violations


def test_stop_keeps_the_points_found():
    stop = threading.Event()
    front = pareto(check(NETWORK), FrontOptions(gap=0.02), Watcher(stop), lambda front: stop.set())
    assert (front.status, front.found) == ("partial", True)
