"""Each rule on a case small enough to check by eye: two farms, and a shop that wants 100."""

import pytest

from chainwright.network.tables import Network
from tests.planning import changed, errors, rows, solved, violations

SITES = rows(
    "site kind fixed_cost quality",
    ("Near", "farm", 50, 6),
    ("Far", "farm", 20),
    ("Shop", "customer"),
)
BASE = Network.from_rows(
    {"planner": "sourcing"},
    sites=SITES,
    demand=rows("site quantity", ("Shop", 100)),
    supply=rows("site capacity", ("Near", 150), ("Far", 150)),
    lanes=rows("origin destination unit_cost", ("Near", "Shop", 1), ("Far", "Shop", 2)),
)
TIGHT = rows("site capacity", ("Near", 80), ("Far", 150))


def site(position, **cells):
    return [row | cells if n == position else row for n, row in enumerate(SITES)]


CASES = {
    "cheapest farm": (BASE, 50 + 100),
    "harvest": (changed(BASE, supply=TIGHT), 70 + 80 + 40),
    "yield times area": (
        changed(
            BASE,
            sites=site(0, area=2),
            supply=[{"site": "Near", "yield": 45, "capacity": 95}, {"site": "Far"}],
        ),
        70 + 90 + 20,
    ),
    "minimum order": (
        changed(BASE, supply=rows("site capacity min_order", ("Near", 80), ("Far", 150, 40))),
        70 + 60 + 80,
    ),
    "max_contracts": (changed(BASE, {"max_contracts": 1}, supply=TIGHT), 20 + 200),
    "max_share": (changed(BASE, {"max_share": 0.7}), 70 + 70 + 60),
    "unrated quality is the mean": (
        changed(BASE, {"quality_cost": 0.5}, sites=site(0, status="closed", quality=None)),
        220,
    ),
    "quality": (changed(BASE, {"quality_cost": 0.5}), 50 + 100 + 200),
    "open": (changed(BASE, sites=site(1, status="open")), 70 + 100),
    "closed": (changed(BASE, sites=site(0, status="closed")), 20 + 200),
    "shortage": (
        changed(BASE, supply=TIGHT, demand=rows("quantity shortage_cost", (100, 1.9))),
        50 + 80 + 38,
    ),
    "no lane": (changed(BASE, lanes=rows("origin unit_cost", ("Far", 2))), 220),
    "scenarios": (
        changed(
            BASE,
            scenarios=rows("scenario probability cost_factor", ("Wet", 0.25, 3), ("Dry", 0.75)),
        ),
        50 + 150,
    ),
}


@pytest.mark.parametrize("method", ["auto", "mip", "lagrangian"])
@pytest.mark.parametrize("case", CASES)
def test_rule(case, method):
    network, cost = CASES[case]
    plan = solved(network, method)
    assert plan.objective == pytest.approx(cost)
    assert sum(plan.costs.values()) == pytest.approx(cost)


@pytest.mark.parametrize(
    ("case", "word"),
    [
        ("harvest", "harvests"),
        ("max_share", "max_share"),
        ("open", "must be"),
        ("no lane", "no lane"),
        ("closed", "lacks"),
    ],
)
def test_the_evaluator_refuses_the_plan_that_ignores_a_rule(case, word):
    assert word in " ".join(violations(CASES[case][0], solved(BASE)))


@pytest.mark.parametrize(
    ("case", "word"), [("minimum order", "minimum"), ("max_contracts", "max_contracts")]
)
def test_the_evaluator_holds_contract_terms(case, word):
    assert word in " ".join(violations(CASES[case][0], solved(CASES["harvest"][0])))


def test_the_evaluator_wants_demand_met_under_contract():
    plan = solved(BASE)
    assert "not met" in violations(BASE, plan, flows=[])[0]
    assert "no contract" in violations(BASE, plan, sites=[])[0]
    short = rows("site product quantity", ("Shop", "Goods", 100))
    assert "no shortage" in violations(BASE, plan, flows=[], shortages=short)[0]


@pytest.mark.parametrize(
    ("network", "cause"),
    [
        (changed(BASE, supply=rows("capacity", (30,))), "can supply 60 units of the 100 units"),
        (changed(BASE, lanes=[]), "Shop has no lane"),
        (changed(BASE, {"max_share": 0.4}), "max_share allows each only 40%"),
    ],
)
def test_an_impossible_network_is_told_why(network, cause):
    plan = solved(network)
    assert plan.status == "infeasible"
    assert cause in plan.summary


def test_bad_data_are_all_named_at_once():
    network = changed(
        BASE,
        supply=[{"site": "Near", "yield": 5}],
        scenarios=rows("scenario probability", ("Wet", 0.5), ("Dry", 0.2)),
    )
    assert {(e.sheet, e.column) for e in errors(network)} == {
        ("sites", "area"),
        ("scenarios", "probability"),
    }
