import pytest

from chainwright.engine.checking import check
from chainwright.network.tables import Network
from chainwright.planners.livestock.obstacles import earliest_starts
from chainwright.planners.livestock.tables import plan_tables
from chainwright.planners.plan import Plan
from chainwright.views.blocks import Chart, Facts, Listing
from chainwright.views.network_views import network_overview
from chainwright.views.report import plan_report
from tests.planning import changed, generated, rows, solved, views

HILL = "<b>Hill</b>"
# Hill's herd arrives in the second week, and Dale's agreed one in the fifth, 5 head too few.
PIGS = Network.from_rows(
    {"unit": "kg", "currency": "THB", "cleanout_periods": 1, "survival_rate": 0.9}
    | {"start_date": "2027-03-01", "period_length": "week"},
    sites=rows(
        "site kind capacity",
        ("Mill", "mill", 400.0),
        ("Plant", "plant"),
        (HILL, "farm", 100.0),
        ("Dale", "farm", 50.0),
    ),
    diet=rows("age product quantity", (1, "Starter", 1.0), (2, "Grower", 2.0), (3, "Grower", 3.0)),
    herds=rows("site age head", (HILL, 2, 80)),
    starts=rows("site period", ("Dale", 2)),
    demand=rows("product period quantity shortage_cost", ("Pig", 3, 72.0), ("Pig", 5, 50.0, 7.0)),
    production=[{"setup_cost": 100.0}],
    storage=rows("site holding_cost", ("Mill", 0.5), ("Plant", 2.0)),
)


@pytest.fixture(scope="module")
def plan():
    return solved(PIGS, "mip")


def facts(blocks):
    return {f.label: f.value for block in blocks if isinstance(block, Facts) for f in block.facts}


def traces(chart):
    return {trace.name: trace for trace in chart.figure.data}


def cells(listing):
    return [tuple(row[column.key] for column in listing.columns) for row in listing.rows]


def test_the_gantt_has_a_bar_for_each_stage_of_each_herd(plan):
    drawn = traces(views(PIGS, plan)["overview"][1])
    agreed = drawn.pop("Agreed start")
    assert (agreed.y, agreed.x) == ((1,), (1,))
    assert {name: list(zip(t.y, t.base, t.x, strict=True)) for name, t in drawn.items()} == {
        "Starter": [(1, 0.5, 1)],
        "Grower": [(0, -0.5, 1), (1, 1.5, 2)],
        "Clean-out": [(0, 0.5, 1), (1, 3.5, 1)],
        "Already on the farm": [(0, -0.5, 1)],
    }


def test_the_orders_are_those_of_the_chosen_week(plan):
    blocks = views(PIGS, plan, period=1)["orders"]
    assert facts(blocks)["Orders for"] == "2027-W10"
    assert [cells(listing) for listing in blocks[1:]] == [
        [
            (HILL, "Send the herd to Plant", 72),
            (HILL, "Clean out", None),
            ("Dale", "Start the agreed herd, due in 2027-W13", 50),
        ],
        [("Starter", pytest.approx(50))],
        [("Dale", "Starter", 50)],
    ]


def test_animals_ready_are_set_against_demand(plan):
    drawn = traces(views(PIGS, plan)["animals"][1])
    assert drawn["Arriving"].y == (0, 72, 0, 0, 45)
    assert drawn["Waiting from before"].y == pytest.approx((0, 0, 72, 0, 0))
    assert drawn["Short"].y == pytest.approx((0, 0, 0, 0, 5))
    assert drawn["Demand"].y[::2] == (0, 0, 72, 0, 50)


def test_the_mill_is_drawn_against_a_capacity_only_if_that_is_near(plan):
    blocks = views(PIGS, plan)["mill"]
    assert set(traces(blocks[1])["Capacity"].y) == {400}
    assert facts(blocks)["Feed to make"] == "540 kg"
    sites = PIGS.to_dict()["sites"]
    roomy = changed(PIGS, sites=[sites[0] | {"capacity": 9000.0}, *sites[1:]])
    chart = views(roomy, plan)["mill"][1]
    assert "Capacity" not in traces(chart)
    assert "9,000 kg" in chart.note


def test_the_subtotals_add_up_to_the_cost_of_the_plan(plan):
    blocks = views(PIGS, plan)["costs"]
    assert facts(blocks) == {
        "Animal stock": "฿144",
        "Shortages": "฿35",
        "Feed stock": "฿75",
        "Set-ups": "฿300",
        "Mill total": "฿375",
        "Chain total": "฿554",
    }
    assert sum(row["Chain total"] for row in blocks[-1].rows) == pytest.approx(plan.objective)


def test_animals_are_counted_in_head_and_feed_in_its_unit(plan):
    assert facts(network_overview(check(PIGS)))["Demand"] == "122 head"
    shown = views(PIGS, plan, table=list(plan.tables).index("stock"))
    assert facts(shown["overview"])["Delivered"] == "117 head"
    hovers = str(shown["map"][0].figure.to_dict())
    assert "Animals: 72 head" in hovers
    assert "Feed: 240 kg" in hovers
    assert shown["tables"][0].columns[-1].format == "number"


def test_no_figure_or_report_holds_a_name_as_markup(plan):
    charts = [b for blocks in views(PIGS, plan).values() for b in blocks if isinstance(b, Chart)]
    assert HILL not in "".join(str(chart.figure.to_dict()) for chart in charts)
    assert HILL not in plan_report(check(PIGS), plan)


def test_a_plan_in_which_nothing_happens_says_so():
    idle = changed(
        PIGS, {"min_cycles": 0}, herds=[], starts=[], demand=[{"period": 5, "quantity": 0.0}]
    )
    shown = views(idle, solved(idle, "mip"))
    assert facts(shown["costs"])["Chain total"] == "฿0"
    assert [block.rows for block in shown["orders"] if isinstance(block, Listing)] == [[]] * 3


@pytest.mark.parametrize(("page", "count", "first"), [(0, 40, 1), (1, 5, 41), (2, 45, 1)])
def test_many_farms_are_drawn_a_page_at_a_time(page, count, first):
    network = generated("livestock", "45F-8P")
    data = check(network).data
    tables = plan_tables(data, earliest_starts(data), data.unit_cost, data.demand * 0)
    costs = check(network).planner.evaluate(data, tables).costs
    plan = Plan("livestock", "mip", "feasible", costs=costs, tables=tables)
    names = views(network, plan, farms=page)["overview"][1].figure.layout.yaxis.ticktext
    assert len(names) == count
    assert names[0].startswith(f"Farm {first} (")
