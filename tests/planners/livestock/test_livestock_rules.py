"""Each rule on a case small enough to check by eye.

A herd eats 1 kg a head for two periods. The plant wants 10 animals in period 3, and the mill pays
100 a set-up. So Small starts in period 1, and one batch of 20 kg is made: 100 + 10 held = 110.
"""

import pytest

from chainwright.network.tables import Network
from tests.planning import changed, errors, rows, solved, violations

SITES = rows(
    "site kind capacity",
    ("Mill", "mill"),
    ("Plant", "plant"),
    ("Small", "farm", 10),
    ("Big", "farm", 15),
)
STORAGE = rows("site product holding_cost", ("Mill", "Feed", 1), ("Plant", "Pig", 2))
BASE = Network.from_rows(
    {"planner": "livestock", "periods": 3, "min_cycles": 0},
    sites=SITES,
    demand=rows("product period quantity", ("Pig", 3, 10)),
    diet=rows("age product quantity", (1, "Feed", 1), (2, "Feed", 1)),
    production=rows("product setup_cost", ("Feed", 100)),
    storage=STORAGE,
)
TWICE = changed(
    BASE, {"periods": 5}, demand=rows("product period quantity", ("Pig", 3, 10), ("Pig", 5, 10))
)
BIG = 100 + 15 + 2 * 5

CASES = {
    "smallest herd": (BASE, 110),
    "min_cycles": (changed(BASE, {"min_cycles": 1}), 100 + 25 + 2 * 15),
    "survival": (changed(BASE, {"survival_rate": 0.9}), 100 + 15 + 2 * 3),
    "agreed start": (changed(BASE, starts=rows("site period", ("Big", 1))), BIG),
    "no other starts": (
        changed(
            TWICE,
            {"other_starts": "forbidden"},
            starts=rows("site period", ("Big", 1), ("Big", 3)),
        ),
        100 + 45 + 30 + 15 + 2 * (5 + 5 + 10),
    ),
    "herd in progress": (
        changed(BASE, herds=rows("site age head", ("Small", 1, 4))),
        100 + 15 + 2 * (4 + 9),
    ),
    "clean-out left over": (
        changed(BASE, {"cleanout_periods": 2}, herds=rows("site age", ("Small", 3))),
        BIG,
    ),
    "back to back": (TWICE, 100 + 30 + 20 + 10),
    "clean-out": (changed(TWICE, {"cleanout_periods": 1}), 100 + 40 + 30 + 15 + 2 * 5),
    "mill capacity": (changed(BASE, sites=[SITES[0] | {"capacity": 15}, *SITES[1:]]), 200),
    "safety stock": (changed(BASE, storage=[STORAGE[0] | {"min_stock": 5}, STORAGE[1]]), 110 + 15),
    "silo size": (changed(BASE, storage=[STORAGE[0] | {"max_stock": 5}, STORAGE[1]]), 200),
    "initial stock": (changed(BASE, storage=[STORAGE[0] | {"initial_stock": 20}, STORAGE[1]]), 10),
    "shortage": (
        changed(BASE, demand=rows("product period quantity shortage_cost", ("Pig", 3, 10, 9))),
        90,
    ),
}


@pytest.mark.parametrize("method", ["auto", "mip"])
@pytest.mark.parametrize("case", CASES)
def test_rule(case, method):
    network, cost = CASES[case]
    plan = solved(network, method)
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(cost))


@pytest.mark.parametrize(
    ("case", "word"),
    [
        ("min_cycles", "min_cycles"),
        ("survival", "add up"),
        ("agreed start", "agreed"),
        ("clean-out left over", "clean"),
        ("herd in progress", "wrong amount"),
        ("mill capacity", "over capacity"),
        ("safety stock", "min_stock"),
        ("silo size", "max_stock"),
    ],
)
def test_the_evaluator_refuses_the_plan_that_ignores_a_rule(case, word):
    assert word in " ".join(violations(CASES[case][0], solved(BASE)))


def test_the_evaluator_refuses_a_start_that_is_not_agreed_where_others_are_forbidden():
    assert (
        "not an agreed start"
        in violations(changed(BASE, {"other_starts": "forbidden"}), solved(BASE))[0]
    )


def test_the_evaluator_wants_set_ups_and_allows_no_unpriced_shortage():
    assert "set-up" in violations(BASE, solved(BASE), setups=[])[0]
    assert "shortage" in violations(BASE, solved(CASES["shortage"][0]))[0]


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (
            changed(BASE, demand=rows("product period quantity", ("Pig", 2, 10))),
            ["period 2", "shortage_cost", "herds"],
        ),
        (
            changed(BASE, demand=rows("product period quantity", ("Pig", 3, 30))),
            ["period 3", "at most 25"],
        ),
        (changed(BASE, {"min_cycles": 2}), ["Small and Big", "min_cycles"]),
        (
            changed(BASE, sites=[SITES[0] | {"capacity": 5}, *SITES[1:]]),
            ["period 1", "mill can make 5"],
        ),
    ],
)
def test_an_impossible_network_is_refused_before_solving(network, words):
    plan = solved(network)
    assert (plan.status, plan.trace) == ("infeasible", [])
    assert all(word in plan.summary for word in words)


def test_bad_data_are_all_named_at_once():
    network = changed(
        BASE,
        sites=[*SITES, {"site": "New", "kind": "farm"}],
        starts=rows("site period", ("Big", 2)),
    )
    assert {(e.sheet, e.row, e.column) for e in errors(network)} == {
        ("sites", 6, "capacity"),
        ("starts", 2, "period"),
    }
