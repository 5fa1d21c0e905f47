import numpy as np
import pytest

from chainwright.engine.checking import check
from chainwright.engine.solving import study
from chainwright.files.samples import read_sample
from chainwright.network.tables import Network
from chainwright.optimize.search import Clock, Search
from chainwright.planners.options import Options
from chainwright.planners.sourcing.auto import branch_on_contracts
from tests.planning import (
    assert_agrees_with_mip,
    assert_brackets,
    changed,
    generated,
    reference,
    solved,
)

OPTIMUM = 16849.46


def unruly(seed):
    """Several products, sparse lanes, terms, statuses and shortages, at any scale of money."""
    random = np.random.default_rng(seed)
    money = 10.0 ** random.choice([-6, 0, 0, 6])
    farms, shops = [f"F{n}" for n in range(random.integers(3, 10))], [f"C{n}" for n in range(6)]
    products, scenarios = ["A", "B"][: random.integers(1, 3)], list("xyz")[: random.integers(1, 4)]

    def sometimes(share, value):
        return value if random.random() < share else None

    terms, shortages = random.choice([0, 0.4]), random.choice([0, 0.5, 1])
    return Network.from_rows(
        {
            "planner": "sourcing",
            "max_contracts": sometimes(terms, 4),
            "max_share": sometimes(0.3, 0.6),
            "quality_cost": 0.1 * money,
        },
        sites=[
            {
                "site": f,
                "kind": "farm",
                "fixed_cost": money * random.uniform(0, 300),
                "quality": sometimes(0.5, random.uniform(1, 10)),
                "status": sometimes(0.15, str(random.choice(["open", "closed"]))),
            }
            for f in farms
        ]
        + [{"site": shop, "kind": "customer"} for shop in shops],
        scenarios=[{"scenario": s, "cost_factor": random.uniform(0.5, 2)} for s in scenarios],
        demand=[
            {
                "site": c,
                "product": p,
                "scenario": s,
                "quantity": float(random.integers(0, 40)),
                "shortage_cost": sometimes(shortages, money * random.uniform(3, 30)),
            }
            for c in shops
            for p in products
            for s in scenarios
        ],
        supply=[
            {
                "site": f,
                "product": p,
                "scenario": s,
                "capacity": sometimes(0.9, random.uniform(20, 90)),
                "min_order": sometimes(terms, random.uniform(0, 40)),
                "unit_cost": money * random.uniform(0, 2),
            }
            for f in farms
            for p in products
            for s in scenarios
            if random.random() < 0.9
        ],
        lanes=[
            {
                "origin": f,
                "destination": c,
                "product": sometimes(0.1, products[0]),
                "scenario": sometimes(0.1, scenarios[0]),
                "unit_cost": money * random.integers(0, 9),
            }
            for f in farms
            for c in shops
            if random.random() < 0.8
        ],
    )


@pytest.mark.parametrize("seed", range(80))
def test_branching_on_contracts_agrees_with_the_mip(seed):
    checked, exact = check(unruly(seed)), solved(unruly(seed), "mip")
    search = Search(Clock(60), target_gap=0, threads=2)
    branch_on_contracts(checked.data, search)
    assert search.infeasible == (exact.status == "infeasible")
    if exact.found:
        audit = checked.planner.evaluate(checked.data, search.candidates[-1].tables())
        assert not audit.violations
        assert [audit.objective, search.best, search.bound] == pytest.approx(
            [exact.objective] * 3, rel=1e-6
        )


@pytest.mark.parametrize("size", ["14x25x6", "25x50x1"])
def test_auto_agrees_with_the_mip_on_generated_networks(size):
    assert_agrees_with_mip(generated("sourcing", size, 3))


@pytest.mark.parametrize("form", ["compact", "split"])
@pytest.mark.parametrize("backend", ["highs", "scip"])
def test_the_mip_reaches_the_reference(form, backend):
    plan = solved(reference("sourcing-10x8x3"), "mip", form=form, backend=backend)
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(OPTIMUM, abs=0.01))


@pytest.mark.parametrize("clusters", [1, 2, 3])
def test_the_lagrangian_closes_in_from_both_sides(clusters):
    plan = solved(reference("sourcing-10x8x3"), "lagrangian", clusters=clusters, iterations=15)
    assert_brackets(plan, OPTIMUM)
    assert plan.gap < 0.01


@pytest.mark.parametrize("seed", range(12))
def test_the_lagrangians_bound_holds_under_contract_terms(seed):
    exact, plan = (
        solved(unruly(seed), "mip"),
        solved(unruly(seed), "lagrangian", clusters=3, iterations=6),
    )
    assert plan.found <= exact.found
    if exact.found:
        assert_brackets(plan, exact.objective)


def test_the_generator_follows_its_seed():
    assert (
        generated("sourcing", "4x3x2", 1)
        == generated("sourcing", "4x3x2", 1)
        != generated("sourcing", "4x3x2", 2)
    )


def test_a_decision_flips_at_its_flip_price():
    network = read_sample("catalan-tomatoes")
    plan = solved(network)
    found = study(check(network), plan, "flip_prices", Options())["farms"]
    priced = {farm: about["price"] for farm, about in found.items() if about["price"] > 1}
    assert len(priced) >= 5
    for farm, price in priced.items():
        for step, contracted in ((-1, True), (1, False)):
            sites = [
                row | {"fixed_cost": price + step} if row["site"] == farm else row
                for row in network.table("sites").rows()
            ]
            assert {"site": farm, "open": contracted} in solved(
                changed(network, sites=sites)
            ).tables["sites"]


def test_the_worth_of_planning_and_of_foresight():
    # Small alone does for the average demand of 100, and leaves 50 short in a boom.
    network = Network.from_rows(
        {"planner": "sourcing"},
        sites=[
            {"site": "Small", "kind": "farm", "fixed_cost": 10},
            {"site": "Big", "kind": "farm", "fixed_cost": 30},
            {"site": "Shop", "kind": "customer"},
        ],
        demand=[
            {"scenario": s, "quantity": q, "shortage_cost": 2}
            for s, q in (("Lean", 50), ("Boom", 150))
        ],
        supply=[{"site": "Small", "capacity": 100}, {"site": "Big", "capacity": 150}],
        lanes=[{"unit_cost": 0}],
    )
    plan = solved(network)
    result = study(check(network), plan, "uncertainty", Options())
    assert (result["foresight_cost"], plan.objective, result["average_cost"]) == pytest.approx(
        (20, 30, 60)
    )
    facts = (
        check(network)
        .planner.show_study("uncertainty", check(network).shown(plan), result)[0]
        .facts
    )
    assert [fact.value for fact in facts] == ["30", "10"]
