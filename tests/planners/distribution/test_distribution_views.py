from pathlib import Path

import pytest

import chainwright
from chainwright.engine.checking import check
from chainwright.network.tables import Network
from chainwright.planners.distribution.figures.activity import Activity
from chainwright.planners.distribution.figures.cost_to_serve import cost_to_serve
from chainwright.views.report import plan_report
from tests.planning import changed, generated, rows, solved, views

# One run makes all 40: Near's 10 go direct, and Far's 30 through the depot, where 20 wait.
JUICE = Network.from_rows(
    {"planner": "distribution", "periods": 2},
    sites=rows(
        "site kind capacity setup_cost fixed_cost status",
        ("Works", "plant", 50, 80),
        ("Depot", "warehouse", 25, None, 15),
        ("Idle", "warehouse", None, None, 7, "open"),
        ("Near", "customer"),
        ("Far", "customer"),
    ),
    products=rows("product", ("Apple",), ("Pear",)),
    production=[{"unit_cost": 1}],
    storage=[{"holding_cost": 1}],
    demand=rows(
        "site product period quantity",
        ("Near", "Apple", 1, 10),
        ("Far", "Apple", 1, 10),
        ("Far", "Pear", 2, 20),
    ),
    lanes=rows(
        "origin destination unit_cost",
        ("Works", "Near", 3),
        ("Works", "Depot", 1),
        ("Depot", "Far", 1),
    ),
)


@pytest.fixture(scope="module")
def plan():
    return solved(JUICE, "mip")


def series(chart):
    return {trace.name: list(trace.y) for trace in chart.figure.data}


def test_the_map_tells_the_legs_apart_and_follows_the_period(plan):
    def legs(**choices):
        drawn = views(JUICE, plan, **choices)["overview"][1].figure.data
        return {trace.name for trace in drawn if trace.mode == "lines"}

    assert legs() == {"Plant to warehouse", "Warehouse to customer", "Direct from plant"}
    assert legs(when=2) == {"Warehouse to customer"}


def test_the_sankey_follows_the_product(plan):
    diagram = views(JUICE, plan, product=2)["flows"][1].figure.data[0]
    names, link = diagram.node.label, diagram.link
    bands = zip(link.source, link.target, link.value, strict=True)
    assert {(names[a], names[b]): amount for a, b, amount in bands} == pytest.approx(
        {("Works", "Depot"): 20, ("Depot", "Far"): 20}
    )


def test_production_and_stock_stand_against_their_limits(plan):
    shown = views(JUICE, plan)
    _, load, grid, _ = shown["production"]
    assert series(load) == {"Apple": [20, 0], "Pear": [20, 0], "Capacity": [50] * 4}
    assert list(grid.figure.data[0].z[0]) == [80, 0]
    _, stock, grid, _ = shown["warehouses"]
    assert series(stock) == {"Depot": [20, 0]}
    assert [list(row) for row in grid.figure.data[0].z] == [[40, 80]]


def test_costs_follow_the_goods_and_add_up(plan):
    totals = {row["customer"]: row["total"] for row in views(JUICE, plan)["costs"][-1].rows}
    far = 30 + 60 + 20 + 60 + 15
    assert totals == pytest.approx({"Near": 10 + 30 + 20, "Far": far, "Idle sites and stock": 7})
    assert sum(totals.values()) == pytest.approx(plan.objective)


def test_a_plan_that_ships_nothing_has_every_view():
    network = changed(JUICE, demand=[{"quantity": 1, "shortage_cost": 0.5}])
    shown = views(network, solved(network, "mip"))
    assert shown["flows"][0].text == "Nothing is shipped."
    assert [row["total"] for row in shown["costs"][-1].rows] == [2, 2, 7]


def test_a_large_plan_is_aggregated():
    network = generated("distribution", "L1")
    plan = solved(network, "annealing", iterations=1)
    shown = views(network, plan)
    diagram = shown["flows"][1].figure.data[0]
    assert "88 other customers" in diagram.node.label
    ends = zip(diagram.link.target, diagram.link.value, strict=True)
    delivered = sum(amount for end, amount in ends if end not in diagram.link.source)
    assert delivered == pytest.approx(check(network).data.demand.sum())
    assert shown["costs"][1].note == "The 25 dearest of 100."


def test_the_sample_fills_a_warehouse_and_shares_out_every_cost():
    network = chainwright.read(Path(__file__).parents[3] / "seed_data" / "polish-juice")
    checked, plan = check(network), solved(network, "mip", gap=0.01)
    activity = Activity(checked.shown(plan))
    use = activity.shipped.sum(axis=1) / checked.data.warehouse_capacity[:, None]
    assert use.max() == pytest.approx(1)
    shares = {kind: costs.sum() for kind, costs in cost_to_serve(activity).items()}
    assert shares == pytest.approx(plan.costs)
    assert "From plants to customers" in plan_report(checked, plan)
