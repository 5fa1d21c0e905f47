"""Each rule on the workshop, whose value is 100, for the model and for the evaluator."""

import pytest

from chainwright.optimize import solver
from chainwright.optimize.program import Solution
from chainwright.planners.options import InvalidOptions
from tests.planners.sustainable.workshop import BASE, LOOP, WEIGHED, edited, extended
from tests.planning import changed, errors, rows, solved, violations


def works(network=BASE, **cells):
    return edited(network, "sites", 1, **cells)


def van(**cells):
    return edited(BASE, "modes", 0, **cells)


def saw(**cells):
    return edited(BASE, "technologies", 0, **cells)


def stored(**cells):
    return changed(BASE, storage=[{"site": "Works", "product": "Chair", **cells}])


BULKY = edited(BASE, "products", 0, volume=2)
# 3 trips of 4 kg on each lane take 6 and 60 hours: 1 truck at the forest, and 2 at the works.
FLEET = van(max_load=4, speed=10, hours=40, vehicle_cost=5)
LASER = extended(
    BASE,
    technologies=rows("technology kind max_output", ("Laser", "make", 6)),
    recipes=rows("product technology input quantity", ("Chair", "Laser", "Wood", 1)),
)
BY_SEA = extended(
    edited(BASE, "lanes", 1, unit_cost=5),
    sites=[{"site": port, "kind": "seaport", "fixed_cost": 4} for port in ("East", "West")],
    modes=rows("mode kind", ("Ship", "sea")),
    lanes=rows(
        "origin destination mode distance",
        ("Works", "East", "Van", 1),
        ("East", "West", "Ship", 90),
        ("West", "Shop", "Van", 1),
    ),
)
CASES = {
    "base": (BASE, 100),
    "min_order": (edited(BASE, "supply", 0, min_order=12), 100 - 2 * 5),
    "min_output": (saw(min_output=13), 100 - 3 * 5),
    "one technology to make a product": (LASER, 100),
    "min_stock": (stored(min_stock=2, holding_cost=1), 100 - 2 * 6),
    "initial_stock": (stored(initial_stock=4), 100 + 4 * 5),
    "min_area": (works(min_area=7, area_cost=1), 93),
    "area for what comes in": (works(BULKY, area_cost=1), 80),
    "fixed cost and staff": (works(fixed_cost=5, workers=2, labour_cost=3), 89),
    "yearly costs by the quarter": (changed(works(fixed_cost=8), {"periods_per_year": 4}), 98),
    "whole trips, there and back": (van(max_load=4, cost_per_km=0.1), 100 - 3 * 22),
    "kg km one way": (van(cost_per_kg_km=0.01), 89),
    "trucks": (FLEET, 85),
    "drivers": (works(edited(FLEET, "modes", 0, workers=1), labour_cost=3), 85 - 2 * 3),
    "ports": (BY_SEA, 92),
    "contract_load": (edited(BY_SEA, "modes", 1, contract_load=6), 92 - 4 * 5),
    "ships join only seaports": (edited(BY_SEA, "sites", 3, kind="airport"), 50),
    "returns that pay": (LOOP, 265),
    "returns that do not": (edited(LOOP, "products", 2, price=4), 400 - 17.5 * 5 - 50 - 20),
    "nothing has worn out": (changed(LOOP, {"product_lifetime": 2}), 250),
    "interest, tax and salvage": (
        changed(BASE, {"interest_rate": 0.25, "tax_rate": 0.5, "salvage_share": 0.2}),
        0.5 * 0.8 * 150 - 50 * (1 - 0.2 * 0.8 - 0.5 * 0.8 * 0.8),
    ),
}
# Each leaves no plan, and the evaluator says this of the plan that there was without it.
BROKEN = {
    "moves more than it may": (BASE, works(capacity=9)),
    "cannot supply that much": (BASE, edited(BASE, "supply", 0, capacity=9)),
    "makes more with Saw": (BASE, saw(max_output=9)),
    "too little area": (BASE, works(BULKY, max_area=19)),
    "below min_load": (BASE, van(min_load=11)),
    "above contract_load": (BASE, van(contract_load=9)),
    "more than fleet_budget": (FLEET, changed(FLEET, {"fleet_budget": 14})),
    "breaks min_npv": (BASE, changed(BASE, {"min_npv": 101})),
    "breaks max_environment": (WEIGHED, changed(WEIGHED, {"max_environment": 141})),
}


@pytest.mark.parametrize(("network", "value"), CASES.values(), ids=CASES)
def test_the_best_plan(network, value):
    plan = solved(network, "mip")
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(value))
    assert sum(plan.costs.values()) == pytest.approx(value)


@pytest.mark.parametrize("complaint", BROKEN)
def test_a_limit_that_cannot_be_kept(complaint):
    free, limited = BROKEN[complaint]
    assert solved(limited, "mip").status == "infeasible"
    assert complaint in " ".join(violations(limited, solved(free, "mip")))


@pytest.mark.parametrize(
    ("network", "complaint"),
    [
        (CASES["min_order"][0], "less than its min_order"),
        (CASES["min_output"][0], "than its min_output"),
        (CASES["min_stock"][0], "below min_stock"),
        (CASES["min_area"][0], "below its min_area"),
        (van(max_load=4), "above max_load"),
        (van(speed=10, hours=40), "too few trucks"),
        (edited(BASE, "demand", 0, quantity=11), "demand of Shop"),
    ],
)
def test_the_evaluator_holds_a_plan_to_a_new_rule(network, complaint):
    assert complaint in " ".join(violations(network, solved(BASE, "mip")))


def test_the_evaluator_finds_what_was_changed_in_a_plan():
    plan = solved(LOOP, "mip")
    outward = [row for row in plan.tables["flows"] if row["origin"] != "Shop"]
    closed = [row | {"open": False} for row in plan.tables["sites"]]
    halved = [row | {"trips": 1.5} for row in plan.tables["trips"]]
    assert violations(LOOP, plan) == []
    for tables, complaint in [
        ({"flows": outward}, "returns too little"),
        ({"flows": [*plan.tables["flows"], outward[0] | {"origin": "Moon"}]}, "network lacks"),
        ({"sites": closed}, "moves more than it may"),
        ({"technologies": []}, "makes more with"),
        ({"production": []}, "Stock does not add up"),
        ({"trips": halved}, "must be whole"),
    ]:
        assert complaint in " ".join(violations(LOOP, plan, **tables))


@pytest.mark.parametrize("objective", ["npv", "environment"])
def test_a_plan_has_all_three_values(objective):
    plan = solved(WEIGHED, "mip", objective=objective)
    assert plan.objectives == pytest.approx({"npv": 100, "environment": 142, "social": 9.8})
    assert plan.objective == pytest.approx(plan.objectives[objective])


def test_jobs_without_a_limit_are_refused_and_min_npv_is_one():
    roomy = works(workers_per_area=1, area_cost=2)
    with pytest.raises(InvalidOptions, match=r"Nothing limits the social objective.*min_npv"):
        solved(roomy, "mip", objective="social")
    assert solved(roomy, "mip", objective="social", min_npv=40).objective == pytest.approx(30)
    assert solved(roomy, "mip", min_social=30).objective == pytest.approx(40)


def test_a_ceiling_is_never_taken_from_an_unanswered_solve(monkeypatch):
    roomy, solve, giving_up = works(workers_per_area=1, area_cost=2), solver.solve, {"highs"}

    def fickle(program, search, backend="highs", **effort):
        if backend in giving_up and not program.whole.any():
            return Solution()
        return solve(program, search, backend=backend, **effort)

    monkeypatch.setattr(solver, "solve", fickle)
    assert solved(roomy, "mip", objective="social", min_npv=-1e6).objective == pytest.approx(500050)
    giving_up.add("scip")
    with pytest.raises(InvalidOptions, match="how large a plan may grow"):
        solved(roomy, "mip", objective="social", min_npv=-1e6)


@pytest.mark.parametrize(
    ("network", "cause"),
    [
        (
            changed(BASE, lanes=BASE.to_dict()["lanes"][:1]),
            "No chain of lanes brings Chair to Shop",
        ),
        (changed(LOOP, lanes=BASE.to_dict()["lanes"]), "Shop must return Old chair"),
        (saw(max_output=9), "can make 9 units of the 10 units"),
    ],
)
def test_an_obstacle_is_named(network, cause):
    plan = solved(network, "mip")
    assert plan.status == "infeasible"
    assert cause in " ".join(plan.notes)


@pytest.mark.parametrize(
    ("network", "column"),
    [
        (works(min_area=2, max_area=1), "min_area"),
        (works(gdp_index=0), "gdp_index"),
        (saw(min_output=2, max_output=1), "min_output"),
        (van(min_load=2, max_load=1), "min_load"),
        (van(hours=40), "speed"),
        (edited(BASE, "products", 1, return_rate=0.5), "returns_as"),
    ],
)
def test_data_that_make_no_sense_are_refused(network, column):
    assert column in [error.column for error in errors(network)]
