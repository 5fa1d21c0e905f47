import numpy as np
import pytest

from chainwright.engine.checking import check
from chainwright.engine.judging import Judge
from chainwright.network.tables import Network
from chainwright.optimize import solver
from chainwright.optimize.search import Clock, Search
from chainwright.optimize.volume import ascend
from chainwright.planners.distribution.auto import solve_by_prices
from chainwright.planners.distribution.planning import Planning
from chainwright.planners.distribution.relaxation import Relaxation
from tests.planning import assert_brackets, generated, reference, solved


def unruly(seed):
    """Workloads, capacities, stocks, sparse lanes, costs by period, statuses and shortages."""
    random = np.random.default_rng(seed)
    money, periods = 10.0 ** random.choice([-6, 0, 0, 6]), range(1, random.integers(2, 7))
    plants, depots, shops, products = (
        ["P1", "P2", "P3"],
        ["W1", "W2", "W3"],
        ["C1", "C2", "C3", "C4"],
        ["A", "B"],
    )

    def sometimes(share, value):
        return value if random.random() < share else None

    def cost(low, high):
        return money * random.uniform(low, high)

    def status():
        return sometimes(0.15, str(random.choice(["open", "closed"])))

    shortages, stocks = random.choice([0, 0.5]), random.choice([0, 0.3])
    return Network.from_rows(
        {"planner": "distribution"},
        sites=[
            {
                "site": p,
                "kind": "plant",
                "capacity": sometimes(0.8, random.uniform(60, 160)),
                "setup_cost": cost(0, 300),
                "fixed_cost": sometimes(0.5, cost(0, 400)),
                "status": status(),
            }
            for p in plants
        ]
        + [
            {
                "site": w,
                "kind": "warehouse",
                "capacity": sometimes(0.5, random.uniform(30, 100)),
                "fixed_cost": cost(0, 500),
                "status": status(),
            }
            for w in depots
        ]
        + [{"site": c, "kind": "customer"} for c in shops],
        demand=[
            {
                "site": c,
                "product": k,
                "period": t,
                "quantity": float(random.integers(0, 30)),
                "shortage_cost": sometimes(shortages, cost(8, 40)),
            }
            for c in shops
            for k in products
            for t in periods
        ],
        production=[
            {
                "site": p,
                "product": k,
                "period": t,
                "unit_cost": cost(1, 6),
                "workload": sometimes(0.3, random.uniform(0, 2)),
            }
            for p in plants
            for k in products
            for t in periods
            if random.random() < 0.85
        ],
        storage=[
            {
                "site": w,
                "product": k,
                "holding_cost": cost(0, 2),
                "initial_stock": sometimes(stocks, random.uniform(0, 60)),
                "min_stock": sometimes(stocks, random.uniform(0, 15)),
                "max_stock": sometimes(stocks, random.uniform(15, 60)),
            }
            for w in depots
            for k in products
        ],
        lanes=[
            {
                "origin": a,
                "destination": b,
                "product": sometimes(0.1, "A"),
                "period": sometimes(0.1, 1),
                "unit_cost": cost(0, most),
            }
            for origins, ends, most, share in (
                (plants, depots, 3, 0.85),
                (depots, shops, 5, 0.8),
                (plants, shops, 16, 0.5),
            )
            for a in origins
            for b in ends
            if random.random() < share
        ],
    )


@pytest.mark.parametrize("seed", range(35))
def test_solving_by_prices_agrees_with_the_mip(seed):
    checked, exact = check(unruly(seed)), solved(unruly(seed), "mip")
    if checked.obstacles or not checked.data.plants:
        assert not exact.found or not checked.data.plants
        return
    search = Search(Clock(30), target_gap=1e-7, threads=2)
    solve_by_prices(checked.data, search)
    plan = Judge(checked, search, "auto").plan()
    assert (plan.status, plan.notes) == (exact.status, [])
    if exact.found:
        assert plan.objective == pytest.approx(exact.objective, rel=1e-6)
        assert_brackets(plan, exact.objective)
        # The search clips a bound to its best plan, so the relaxation is also checked on its own.
        relaxation = Relaxation(checked.data)
        dual = relaxation.within(relaxation.forced, relaxation.possible)
        bound = ascend(dual, relaxation.first_prices(), Search(Clock(30)), 500).bound
        assert 0.7 * exact.objective < bound <= exact.objective * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_the_parts_that_go_to_the_solver_hold_the_best_plan(seed):
    checked, exact = check(unruly(seed)), solved(unruly(seed), "mip", gap=0)
    if not exact.found or not checked.data.plants:
        return
    planning = Planning(checked.data, search := Search(Clock(30), target_gap=0))
    model, choices = planning.whole_model()
    cutoff, answers = 1.001 * exact.objective, []
    for part in planning.tree.parts_below(cutoff, planning.major, seconds=30):
        decided = (part.lower == part.upper) & (choices >= 0)
        program = model.program().fixed(choices[decided], part.lower[decided])
        answers.append(solver.solve(program, search, cutoff=cutoff))
    assert min(a.objective for a in answers if a.found) == pytest.approx(exact.objective)
    assert all(answer.bound <= cutoff for answer in answers)
    # Below the optimum nothing is left to search, which must not pass for a proof of more.
    assert solver.solve(model.program(), search, cutoff=cutoff / 2).bound <= cutoff / 2


@pytest.mark.parametrize("method", ["auto", "mip"])
@pytest.mark.parametrize(("name", "optimum"), [("S1", 20099.44), ("S6", 86570.31)])
def test_the_reference_optimum_is_reached(name, optimum, method):
    assert solved(reference(f"distribution-{name}"), method).objective == pytest.approx(
        optimum, abs=0.01
    )


def test_a_large_generated_network_gets_a_close_proof():
    assert solved(generated("distribution", "L3"), gap=0.02).gap <= 0.02
