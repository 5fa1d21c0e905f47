import threading
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from chainwright.engine.checking import check
from chainwright.engine.judging import Judge
from chainwright.optimize import solver
from chainwright.optimize.dense_simplex import DenseSimplex
from chainwright.optimize.model import Model
from chainwright.optimize.search import Clock, Search, relative_gap
from tests.planning import reference, solved


def knapsack(items, rows, scale=1.0):
    random = np.random.default_rng(0)
    sizes = random.integers(1, 1000, (rows, items))
    model = Model(maximise=True)
    taken = model.choices(
        np.ones(items), cost=scale * (sizes.mean(axis=0) + 500 * random.random(items))
    )
    model.add(model.at_most(sizes.sum(axis=1) / 2)[:, None], taken, sizes)
    return model.program()


@pytest.mark.parametrize("backend", ["highs", "scip"])
def test_a_stopped_solver_leaves_its_best_solution_and_bound(backend):
    stop, heard = threading.Event(), []

    def hear(news):
        heard.append(news)
        if any(n.found and n.objective > 0 for n in heard) and any(n.bound for n in heard):
            stop.set()

    program = knapsack(300, 30)
    best = solver.solve(
        program, Search(Clock(60, stop), target_gap=0), backend=backend, on_progress=hear
    )
    assert stop.is_set()
    assert 0 < best.objective == pytest.approx(program.cost @ best.values)
    assert best.bound >= best.objective


@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_the_scale_of_money_does_not_change_the_answer(scale):
    plain, scaled = (
        solver.solve(knapsack(25, 3, s), Search(Clock(60), target_gap=0)) for s in (1, scale)
    )
    assert scaled.objective / scale == pytest.approx(plain.objective)


def test_a_linear_programme_has_prices():
    model = Model()
    bought = model.amounts([True, True], cost=[2, 5], upper=[3, np.inf])
    needed = model.at_least(10.0)
    model.add(needed, bought)
    answer = solver.solve(model.program(), Search(Clock(60)))
    assert (answer.objective, answer.price(needed)) == pytest.approx((41, 5))


def test_infeasible_and_unbounded_are_told_apart():
    program, search = knapsack(5, 1), Search(Clock(60))
    assert solver.solve(replace(program, row_upper=np.array([-1.0])), search).status == "infeasible"
    endless = replace(program, upper=np.full(5, np.inf), coefficients=-program.coefficients)
    assert solver.solve(endless, search).status == "unbounded"


@pytest.mark.parametrize("seed", range(20))
def test_the_dense_simplex_agrees_with_scipy_as_rows_and_bounds_change(seed):
    random = np.random.default_rng(seed)
    simplex = DenseSimplex(random.uniform(0, 2, 12))
    for _ in range(8):
        simplex.add(random.uniform(-0.5, 1, (4, 12)), random.uniform(0, 2, 4))
        lower = 1.0 * (random.random(12) < 0.15)
        upper = np.maximum(lower, random.random(12) < 0.8)
        exact = linprog(simplex.cost, -simplex.rows, -simplex.floors, bounds=np.c_[lower, upper])
        assert simplex.solve(lower, upper).bound == pytest.approx(
            exact.fun if exact.success else np.inf
        )
        simplex.shed(10)


def test_the_gap_at_an_objective_of_zero():
    assert [
        relative_gap(0, 0),
        relative_gap(0, -1),
        relative_gap(10, None),
        relative_gap(-10, -11),
    ] == [0, None, None, 0.1]


def test_a_broken_plan_and_a_false_bound_are_withheld_and_reported():
    network = reference("sourcing-10x8x3")
    good, search = solved(network), Search(Clock(60))
    search.prove(2 * good.objective)
    search.offer(good.objective, lambda: good.tables)
    search.offer(1.0, lambda: good.tables | {"flows": []})
    plan = Judge(check(network), search, "auto").plan()
    assert (plan.status, plan.objective, plan.bound) == ("feasible", good.objective, None)
    assert len(plan.notes) == 2


def test_a_partial_hint_never_passes_its_own_bound_for_the_whole():
    program, heard = knapsack(30, 3), []
    hint = np.where(np.arange(30) < 18, 0.0, np.nan)
    search = Search(Clock(60), target_gap=0)
    hint[18:21] = 1.0
    best = solver.solve(program, search, hint=hint, on_progress=heard.append)
    held = solver.solve(program.fixed(np.arange(21), hint[:21]), search)
    assert held.objective < 0.95 * best.objective
    assert min(n.bound for n in heard if n.bound is not None) >= best.objective * (1 - 1e-9)
