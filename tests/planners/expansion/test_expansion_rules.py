"""Each rule on a case small enough to check by eye. The base case is worth 90."""

import pytest

from tests.planners.expansion.forge import (
    FORGE,
    GROWING,
    LANES,
    demand,
    funding,
    options,
    sites,
)
from tests.planning import changed, errors, rows, solved, violations

DOUBLE = changed(FORGE, demand=demand(20, 20), options=options("Line", "Shift"))
EXISTING = {"status": "existing"}
HIRED = {"ownership": "public", "capacity": None, "opening_cost": None, "fixed_cost": 8}
SEASONS = changed(
    FORGE, {"periods_per_year": 2}, demand=demand(0, 20), storage=[{"holding_cost": 1}]
)
SLOW = changed(
    FORGE, {"periods": 3}, sites=sites(Works={"opening_cost": 100}), funding=funding(110)
)
CUMULATIVE = {"budget_rule": "cumulative"}
UNLINED = 3 * 65 - 40


def supply(**terms):
    return [{"product": "Ore", "unit_cost": 1} | terms]


CASES = {
    "base": (FORGE, 90),
    "interest": (changed(FORGE, {"interest_rate": 0.25}), 25 + 65 / 1.25),
    "transport": (changed(FORGE, lanes=[lane | {"unit_cost": 1} for lane in LANES]), 90 - 80),
    "nothing pays": (changed(FORGE, sites=sites(Works={"opening_cost": 200})), 0),
    "less demand": (changed(FORGE, demand=demand(10, 5)), 90 - 35),
    "existing": (changed(FORGE, sites=sites(Works=EXISTING)), 120),
    "open by the last year": (
        changed(FORGE, sites=sites(Works={"status": "open"}), demand=demand(1, 0)),
        -35,
    ),
    "a plant stays open": (changed(FORGE, demand=demand(10, 0)), 20),
    "hired by the year": (changed(FORGE, sites=sites(Store=HIRED), demand=demand(10, 0)), 22),
    "an option waits a year": (DOUBLE, 90 + 49),
    "one option a year": (
        changed(DOUBLE, sites=sites(Works=EXISTING), demand=demand(30, 30)),
        120 + 118 + 49,
    ),
    "max_capacity": (changed(DOUBLE, sites=sites(Works={"max_capacity": 15})), 90),
    "max_utilisation": (changed(FORGE, sites=sites(Works={"max_utilisation": 0.5})), 20),
    "min_utilisation": (
        changed(FORGE, sites=sites(Works={"min_utilisation": 0.8}), demand=demand(10, 5)),
        90 - 35 - 3 * 3,
    ),
    "workload": (changed(FORGE, production=[{"unit_cost": 1, "workload": 2}]), 20),
    "supplier's capacity": (changed(FORGE, supply=supply(capacity=10)), 20),
    "min_order": (changed(FORGE, supply=supply(min_order=16), demand=demand(10, 5)), 90 - 35 - 9),
    "recipe": (changed(FORGE, recipes=rows("product input quantity", ("Pan", "Ore", 3))), 70),
    "volume": (changed(FORGE, sites=sites(Store={"capacity": 5})), 20),
    "deliveries": (
        changed(
            FORGE,
            sites=sites(Store={"capacity": 5}),
            lanes=[LANES[0], LANES[1] | {"deliveries": 2}, LANES[2]],
            storage=[{"holding_cost": 1}],
        ),
        90 - 20 / 4,
    ),
    "stock": (SEASONS, 140 - 45 - 10 - 20 / 2),
    "initial stock": (changed(FORGE, storage=[{"initial_stock": 20}]), 200 - 10),
    "late funding": (changed(FORGE, funding=funding(0, 40)), 25),
    "yearly funding lapses": (changed(FORGE, funding=funding(5, 35)), 0),
    "cumulative funding is saved": (changed(FORGE, CUMULATIVE, funding=funding(5, 35)), 25),
    "yearly profits": (changed(GROWING, funding=funding(40)), UNLINED + 69 - 40),
    "cumulative profits": (changed(GROWING, CUMULATIVE, funding=funding(40)), UNLINED + 138 - 40),
    "tax and dividends": (
        changed(
            GROWING, CUMULATIVE | {"tax_rate": 0.25, "dividend_share": 0.25}, funding=funding(40)
        ),
        UNLINED + 69 - 40,
    ),
    "yearly bars a slow payback": (SLOW, 0),
    "cumulative allows it": (changed(SLOW, CUMULATIVE), 3 * 65 - 110),
}


@pytest.mark.parametrize("method", ["auto", "mip"])
@pytest.mark.parametrize("case", CASES)
def test_rule(case, method):
    network, value = CASES[case]
    plan = solved(network, method)
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(value, abs=1e-4))


@pytest.mark.parametrize("case", CASES)
def test_the_papers_method_keeps_the_rule(case):
    network, value = CASES[case]
    plan = solved(network, "lagrangian")
    assert not violations(network, plan)
    assert min(value, 0) - 1e-4 <= plan.objective <= value + 1e-4


@pytest.mark.parametrize(
    ("case", "ignored_in", "words"),
    [
        ("existing", "late funding", "must be open in year 1"),
        ("less demand", "base", "than it demands"),
        ("an option waits a year", "one option a year", "options in year 1"),
        ("base", "an option waits a year", "network lacks"),
        ("max_capacity", "an option waits a year", "max_capacity"),
        ("max_utilisation", "base", "max_utilisation"),
        ("min_utilisation", "a plant stays open", "min_utilisation"),
        ("supplier's capacity", "base", "cannot supply"),
        ("min_order", "volume", "min_order"),
        ("recipe", "base", "recipes need"),
        ("volume", "base", "too full"),
        ("initial stock", "base", "does not add up"),
        ("a plant stays open", "hired by the year", "Store closes in year 2"),
        ("late funding", "base", "budget of year 1"),
        ("yearly profits", "cumulative profits", "budget of year 2"),
        ("tax and dividends", "cumulative profits", "budget of year 2"),
        ("yearly bars a slow payback", "cumulative allows it", "budget of year 2"),
    ],
)
def test_the_evaluator_refuses_the_plan_that_ignores_a_rule(case, ignored_in, words):
    assert words in " ".join(violations(CASES[case][0], solved(CASES[ignored_in][0], "mip")))


def test_the_evaluator_wants_open_sites_and_lanes():
    plan = solved(FORGE, "mip")
    closed = " ".join(violations(FORGE, plan, sites=[]))
    assert "Works cannot make Pan" in closed
    assert "Store is closed" in closed
    assert "no lane" in violations(changed(FORGE, lanes=LANES[:2]), plan)[0]


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (
            changed(FORGE, storage=[{"initial_stock": 1}], funding=funding(5)),
            ["Store must open in year 1", "funding is 5"],
        ),
        (
            changed(
                FORGE, sites=sites(Works=EXISTING | {"min_utilisation": 0.5}), lanes=LANES[::2]
            ),
            ["Works", "min_utilisation", "period 1"],
        ),
    ],
)
def test_an_impossible_network_is_refused_before_solving(network, words):
    plan = solved(network)
    assert (plan.status, plan.trace) == ("infeasible", [])
    assert all(word in plan.summary for word in words)


def test_bad_data_are_all_named_at_once():
    network = changed(
        FORGE,
        sites=sites(Works={"capacity": None, "min_utilisation": 0.5}, Store={"max_capacity": 50}),
        lanes=[LANES[0], LANES[1] | {"deliveries": 0}, LANES[2]],
    )
    assert {(e.sheet, e.row, e.column) for e in errors(network)} == {
        ("sites", 3, "capacity"),
        ("sites", 4, "max_capacity"),
        ("lanes", 3, "deliveries"),
    }


def test_the_horizon_is_whole_years():
    assert "whole number of years" in errors(changed(GROWING, {"periods_per_year": 2}))[0].message
