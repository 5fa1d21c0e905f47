import numpy as np
import pytest

from chainwright.engine.checking import check
from chainwright.network.tables import Network
from chainwright.planners.livestock.floor import FloorBuilder
from chainwright.planners.livestock.outlook import outlook_at
from tests.planning import (
    assert_agrees_with_mip,
    assert_brackets,
    changed,
    generated,
    reference,
    solved,
)


def unruly(seed):
    """Every feature of a real farm, each in some of the networks."""
    random = np.random.default_rng(seed)
    cycle, farms, scale = (
        int(random.integers(1, 4)),
        [f"F{n}" for n in range(random.integers(3, 6))],
        random.choice([1, 1, 30]),
    )
    periods, feeds = cycle + int(random.integers(2, 6)), list("ABC")[: random.integers(1, 4)]

    def sometimes(share, value):
        return value if random.random() < share else None

    def amount(low, high):
        return float(scale * random.integers(low, high))

    shortage, fraction = (
        random.choice(["none", "none", "same", "mixed"]),
        random.choice([1, 1, 1.07]),
    )
    agreed = sometimes(0.3, {"site": farms[-1], "period": 2})
    return Network.from_rows(
        {
            "planner": "livestock",
            "periods": periods,
            "cleanout_periods": sometimes(0.3, 1),
            "min_cycles": int(random.choice([0, 1, 1, 2])),
            "survival_rate": sometimes(0.4, 0.93),
        },
        sites=[
            {"site": "Mill", "kind": "mill", "capacity": sometimes(0.4, amount(60, 250))},
            {"site": "Plant", "kind": "plant"},
        ]
        + [{"site": farm, "kind": "farm", "capacity": 3 * amount(3, 12)} for farm in farms],
        products=[{"product": feed, "kind": "feed"} for feed in feeds] + [{"product": "Pig"}],
        diet=[
            {"age": age + 1, "product": feed, "quantity": random.uniform(1, 3)}
            for age in range(cycle)
            for n, feed in enumerate(feeds)
            if n == age % len(feeds) or random.random() < 0.2
        ],
        demand=[
            {
                "product": "Pig",
                "period": period,
                "quantity": fraction * amount(0, 22),
                "shortage_cost": {"same": 40.0, "mixed": sometimes(0.7, random.uniform(5, 80))}.get(
                    shortage
                ),
            }
            for period in range(cycle + 1 if shortage == "none" else 1, periods + 1)
        ],
        production=[
            {
                "product": feed,
                "period": period,
                "setup_cost": amount(20, 200),
                "unit_cost": sometimes(0.5, random.uniform(0, 3)),
                "workload": sometimes(0.1, 1.5),
            }
            for feed in feeds
            for period in range(1, periods + 1)
            if random.random() < 0.95
        ],
        storage=[
            {
                "product": feed,
                "holding_cost": random.uniform(0.2, 3),
                "initial_stock": sometimes(0.6, amount(0, 150)),
                "min_stock": sometimes(0.3, amount(1, 20)),
                "max_stock": sometimes(0.15, amount(150, 200)),
            }
            for feed in feeds
        ]
        + [
            {
                "product": "Pig",
                "holding_cost": random.uniform(1, 12),
                "initial_stock": sometimes(0.4, amount(2, 20)),
                "max_stock": sometimes(0.15, amount(30, 60)),
            }
        ]
        + [
            {
                "site": "Plant",
                "product": "Pig",
                "period": periods - 1,
                "min_stock": sometimes(0.2, 2.0),
            },
            {
                "site": "Mill",
                "product": "A",
                "period": 2,
                "min_stock": sometimes(0.2, amount(20, 40)),
            },
        ],
        herds=[
            {"site": farm, "age": int(random.integers(0, cycle + 3)), "head": sometimes(0.3, 7)}
            for farm in farms[:-1]
            if random.random() < 0.3
        ],
        starts=[agreed] if agreed else [],
    )


@pytest.mark.parametrize("seed", range(80))
def test_auto_agrees_with_the_mip_and_its_floor_holds_at_any_prices(seed):
    network = unruly(seed)
    plan = assert_agrees_with_mip(network)
    if plan.found:
        assert_brackets(plan, plan.objective)
        floor = FloorBuilder(check(network).data).build()
        for spread in (0, 5):
            premiums = np.random.default_rng(seed).normal(0, spread, floor.herd_cost.shape)
            assert outlook_at(floor, premiums)[0].bound <= plan.objective * (1 + 1e-9) + 1e-6


@pytest.mark.parametrize(
    ("name", "optimum"), [("4F-10P", 418398.81), ("8F-12P", 522093.69), ("12F-18P", 774503.87)]
)
def test_auto_proves_the_reference_optimum(name, optimum):
    plan = solved(reference(f"livestock-{name}"), gap=1e-4)
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(optimum, abs=0.01))


def test_a_full_mill_raises_the_bound_far_above_that_of_a_mill_with_room():
    roomy = generated("livestock", "40F-26P")
    eaten = sum(roomy.table("demand")["quantity"]) * sum(roomy.table("diet")["quantity"])
    sites = [
        site | {"capacity": 1.25 * eaten / 26} if site["kind"] == "mill" else site
        for site in roomy.table("sites").rows()
    ]
    plan = solved(changed(roomy, sites=sites), gap=0.1)
    assert (plan.gap <= 0.1, plan.notes) == (True, [])
    assert plan.bound > 1.5 * solved(roomy, gap=0.01).objective


def test_the_lagrangian_brackets_the_optimum():
    plan = solved(reference("livestock-4F-10P"), "lagrangian", iterations=12)
    assert_brackets(plan, 418398.81)
    assert plan.objective < 1.1 * 418398.81
    assert plan.bound > 0


def test_a_large_generated_network_gets_a_close_proof():
    assert solved(generated("livestock", "60F-30P"), gap=0.005).gap <= 0.005
