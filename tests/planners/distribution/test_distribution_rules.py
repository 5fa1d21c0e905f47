"""Each rule on a case small enough to check by eye.

A shop wants 10 units in each of two periods. A unit costs 1 to make, and then 5 to send direct or
1 + 1 through the depot, which costs 20. One run at 30 makes all, and 10 units are held at 1 each:
20 + 40 + 20 + 30 + 10 = 120. Two runs cost 140 through the depot, and 180 without it.
"""

import pytest

from chainwright.network.tables import Network
from tests.planning import changed, errors, rows, solved, violations

PLANT = {"site": "Works", "kind": "plant", "setup_cost": 30}
DEPOT = {"site": "Depot", "kind": "warehouse", "fixed_cost": 20}
SHOP = {"site": "Shop", "kind": "customer"}
LANES = rows(
    "origin destination unit_cost",
    ("Works", "Depot", 1),
    ("Depot", "Shop", 1),
    ("Works", "Shop", 5),
)
BASE = Network.from_rows(
    {"planner": "distribution", "periods": 2},
    sites=[PLANT, DEPOT, SHOP],
    demand=[{"quantity": 10}],
    production=[{"unit_cost": 1}],
    storage=[{"holding_cost": 1}],
    lanes=LANES,
)


def with_sites(plant=(), depot=(), more=(), **tables):
    return changed(BASE, sites=[PLANT | dict(plant), DEPOT | dict(depot), SHOP, *more], **tables)


def stored(**terms):
    return [{"holding_cost": 1} | terms]


SPARE = {"site": "Spare", "kind": "plant", "fixed_cost": 7, "setup_cost": 30, "status": "open"}
CASES = {
    "one run": (BASE, 120),
    "dear depot": (with_sites(depot={"fixed_cost": 90}), 180),
    "no depot": (changed(BASE, sites=[PLANT, SHOP], lanes=LANES[2:], storage=[]), 180),
    "closed depot": (with_sites(depot={"status": "closed"}), 180),
    "open depot": (with_sites(depot={"fixed_cost": 90, "status": "open"}), 190),
    "open plant that stands idle": (with_sites(more=[SPARE]), 127),
    "plant's fixed cost": (with_sites({"fixed_cost": 9}), 129),
    "plant capacity": (with_sites({"capacity": 15}), 140),
    "workload": (with_sites({"capacity": 30}, production=[{"unit_cost": 1, "workload": 2}]), 140),
    "warehouse capacity": (with_sites(depot={"capacity": 8}), 140 + 4 * 3),
    "initial stock": (changed(BASE, storage=stored(initial_stock=20)), 20 + 20 + 10),
    "safety stock": (changed(BASE, storage=stored(min_stock=3)), 120 + 3 * (2 + 2)),
    "no safety stock if closed": (changed(BASE, storage=stored(min_stock=50)), 180),
    "max_stock": (changed(BASE, storage=stored(max_stock=5)), 140),
    "missing lane": (changed(BASE, lanes=LANES[1:]), 180),
    "made late only": (
        changed(
            BASE,
            production=[{"period": 2, "unit_cost": 1}],
            demand=[{"quantity": 10, "shortage_cost": 50}],
        ),
        10 * 50 + 30 + 20 + 30,
    ),
    "cost by period": (changed(BASE, production=rows("period unit_cost", (1, 5), (2, 1))), 180),
    "shortage": (changed(BASE, demand=[{"quantity": 10, "shortage_cost": 4}]), 80),
    "two products share a run": (
        changed(BASE, products=rows("product", ("A",), ("B",))),
        2 * 70 + 20 + 30,
    ),
}


@pytest.mark.parametrize("method", ["auto", "mip"])
@pytest.mark.parametrize("case", CASES)
def test_rule(case, method):
    network, cost = CASES[case]
    plan = solved(network, method)
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(cost))


@pytest.mark.parametrize("method", ["hlrga", "hga", "annealing"])
@pytest.mark.parametrize("case", CASES)
def test_the_paper_s_methods_keep_the_rule(case, method):
    network, cost = CASES[case]
    assert solved(network, method, iterations=1).objective == pytest.approx(cost)


@pytest.fixture(scope="module")
def plan():
    return solved(BASE, "mip")


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("open plant that stands idle", "Spare must be open"),
        ("plant capacity", "Works is over capacity"),
        ("workload", "Works is over capacity"),
        ("warehouse capacity", "Depot is over capacity"),
        ("initial stock", "add up"),
        ("safety stock", "min_stock"),
        ("max_stock", "max_stock"),
        ("missing lane", "lane"),
        ("made late only", "cannot make"),
    ],
)
def test_the_evaluator_refuses_the_plan_that_ignores_a_rule(plan, case, words):
    assert words in " ".join(violations(CASES[case][0], plan))


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"setups": []}, "without running"),
        ({"production": []}, "does not ship"),
        ({"flows": []}, "is not met"),
        ({"sites": rows("site open", ("Works", True), ("Depot", False))}, "Depot is closed"),
        ({"sites": rows("site open", ("Works", False), ("Depot", True))}, "Works must be open"),
    ],
)
def test_the_evaluator_refuses_tables_that_disagree(plan, tables, words):
    assert words in " ".join(violations(BASE, plan, **tables))


def test_the_evaluator_allows_no_unpriced_shortage():
    assert "shortage" in violations(BASE, solved(CASES["shortage"][0], "mip"))[0]


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (changed(BASE, lanes=LANES[:1]), "Shop has no lane"),
        (changed(BASE, lanes=LANES[1:2]), "No chain of lanes"),
        (changed(BASE, production=[{"period": 2}]), "No plant can make"),
        (with_sites({"capacity": 9}), "the plants have 9"),
        (with_sites(depot={"capacity": 8}, lanes=LANES[:2]), "they can ship 8"),
    ],
)
def test_an_impossible_network_is_refused_before_solving(network, words):
    refusal = solved(network)
    assert (refusal.status, refusal.trace) == ("infeasible", [])
    assert words in refusal.summary


def test_a_safety_stock_above_the_most_that_fits_is_an_error():
    network = changed(BASE, storage=stored(min_stock=6, max_stock=5))
    assert [(error.sheet, error.column) for error in errors(network)] == [("storage", "min_stock")]
