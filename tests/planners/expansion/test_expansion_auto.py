import numpy as np
import pytest

from chainwright.engine.checking import check
from chainwright.engine.judging import Judge
from chainwright.network.tables import Network
from chainwright.optimize.search import Clock, Search
from chainwright.planners.expansion.planning import Planning
from tests.planning import assert_agrees_with_mip, assert_brackets, generated, reference, solved


def unruly(seed):
    """Existing and public sites, options, minimum orders, utilisation, and either budget rule."""
    random = np.random.default_rng(seed)
    plants, depots, zones, products, raws = (
        ["P1", "P2"],
        ["W1", "W2", "W3"],
        ["C1", "C2", "C3"],
        ["A", "B"],
        ["R", "S"],
    )
    years, per_year = int(random.integers(2, 4)), int(random.integers(1, 3))

    def sometimes(share, value):
        return value if random.random() < share else None

    def site(name, kind, capacity):
        return {
            "site": name,
            "kind": kind,
            "capacity": capacity,
            "max_capacity": capacity and sometimes(0.5, 1.6 * capacity),
            "opening_cost": sometimes(0.9, random.uniform(100, 900)),
            "fixed_cost": random.uniform(20, 200),
            "status": sometimes(0.25, str(random.choice(["open", "existing", "existing"]))),
        }

    return Network.from_rows(
        {
            "planner": "expansion",
            "periods_per_year": per_year,
            "interest_rate": 0.1,
            "tax_rate": 0.3,
            "dividend_share": sometimes(0.5, 0.4),
            "budget_rule": str(random.choice(["yearly", "cumulative"])),
        },
        sites=[{"site": name, "kind": "supplier"} for name in ("S1", "S2")]
        + [
            site("P1", "plant", random.uniform(40, 90))
            | {"min_utilisation": sometimes(0.5, 0.3), "max_utilisation": 0.9},
            site("P2", "plant", sometimes(0.8, random.uniform(40, 90))),
        ]
        + [
            site(name, "warehouse", sometimes(0.8, random.uniform(10, 60)))
            | {"ownership": sometimes(0.35, "public")}
            for name in depots
        ]
        + [{"site": name, "kind": "customer"} for name in zones],
        products=[{"product": name, "kind": "raw"} for name in raws]
        + [
            {"product": name, "price": random.uniform(25, 45), "volume": random.uniform(0.5, 2)}
            for name in products
        ],
        recipes=[
            {"product": k, "input": r, "quantity": float(random.integers(0, 3))}
            for k in products
            for r in raws
        ],
        supply=[
            {
                "site": s,
                "product": r,
                "capacity": sometimes(0.8, random.uniform(40, 150)),
                "min_order": sometimes(0.4, random.uniform(5, 40)),
                "unit_cost": random.uniform(1, 4),
            }
            for s in ("S1", "S2")
            for r in raws
        ],
        production=[
            {
                "site": p,
                "product": k,
                "unit_cost": random.uniform(1, 5),
                "workload": random.uniform(0.5, 2),
            }
            for p in plants
            for k in products
            if random.random() < 0.9
        ],
        storage=[
            {
                "site": w,
                "product": k,
                "holding_cost": random.uniform(0.2, 2),
                "initial_stock": sometimes(0.05, 5.0),
            }
            for w in depots
            for k in products
        ],
        demand=[
            {
                "site": c,
                "product": k,
                "period": t + 1,
                "quantity": float(random.integers(0, 15 + 5 * t)),
            }
            for c in zones
            for k in products
            for t in range(years * per_year)
        ],
        lanes=[
            {
                "origin": a,
                "destination": b,
                "unit_cost": random.uniform(0, 4),
                "deliveries": sometimes(0.5 * (a in plants), 4.0),
            }
            for origins, ends in ((["S1", "S2"], plants), (plants, depots), (depots, zones))
            for a in origins
            for b in ends
            if random.random() < 0.85
        ],
        options=[
            {
                "site": s,
                "option": o,
                "capacity": random.uniform(10, 40),
                "opening_cost": random.uniform(20, 200),
                "fixed_cost": random.uniform(0, 40),
            }
            for s in plants + depots
            for o in "xy"
            if random.random() < 0.6
        ],
        funding=[
            {"year": 1, "amount": random.uniform(600, 2000)},
            {"year": 2, "amount": random.uniform(0, 600)},
        ]
        if random.random() < 0.85
        else [],
    )


@pytest.mark.parametrize("seed", range(30))
def test_prices_give_true_bounds_and_plans_that_keep_every_rule(seed):
    checked, exact = check(unruly(seed)), solved(unruly(seed), "mip")
    if not exact.found:
        assert_agrees_with_mip(unruly(seed))
        return
    search = Search(Clock(30), maximise=True, threads=2, iterations=8)
    planning = Planning(checked.data, search)
    planning.tree.raise_bound()
    assert search.bound >= exact.objective - 1e-6 * abs(exact.objective) - 1e-6
    search.iterations = None
    planning.keep_planning(rounds=2)
    plan = Judge(checked, search, "auto").plan()
    assert plan.notes == []
    assert_brackets(plan, exact.objective, maximise=True)
    assert not plan.found or plan.objective == pytest.approx(search.best)


@pytest.mark.parametrize("seed", range(30, 40))
def test_auto_agrees_with_the_mip(seed):
    assert_agrees_with_mip(unruly(seed))


@pytest.mark.parametrize("method", ["auto", "mip"])
def test_the_reference_optimum_is_reached(method):
    assert solved(reference("expansion-tiny"), method, gap=1e-5).objective == pytest.approx(
        571424.445, rel=1e-5
    )


def test_a_large_generated_network_gets_a_close_proof():
    plan = solved(generated("expansion", "P3"), gap=0.03)
    assert plan.objective > 0
    assert plan.gap <= 0.03
