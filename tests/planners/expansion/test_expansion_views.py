from pathlib import Path

import pytest

import chainwright
from chainwright.engine.checking import check
from chainwright.views.report import plan_report
from tests.planners.expansion.forge import FORGE, GROWING, funding, sites
from tests.planning import changed, solved, views

# Works and Store are built in year 1, and the line must wait until year 3.
TIGHT = changed(GROWING, funding=funding(40))


@pytest.fixture(scope="module")
def plan():
    return solved(TIGHT, "mip")


def series(chart):
    return {trace.name: pytest.approx(list(trace.y)) for trace in chart.figure.data}


def facts(view):
    return {fact.label: fact.value for fact in view[0].facts}


def test_the_timeline_has_each_step_in_its_year(plan):
    _, timeline, steps, _ = views(TIGHT, plan)["overview"]
    cells = {
        bars.name: [(row, round(start + 0.5)) for row, start in zip(bars.y, bars.base, strict=True)]
        for bars in timeline.figure.data
    }
    assert cells == {
        "Built": [(0, 0), (1, 0)],
        "Enlarged": [(0, 2)],
        "Running": [(0, 1), (1, 1), (1, 2)],
    }
    assert [(row["year"], row["step"], row["cost"]) for row in steps.rows] == [
        ("Year 1", "Build", 30),
        ("Year 1", "Build", 10),
        ("Year 3", "Add Line", 40),
    ]


def test_the_map_follows_the_year(plan):
    sold = [facts(views(TIGHT, plan, year=year)["map"])["Sold"] for year in (0, 2)]
    assert sold == ["10 units", "20 units"]


def test_the_cash_flow_shows_where_money_is_the_limit(plan):
    _, _, flow, budget, accounts = views(TIGHT, plan)["cash"]
    assert series(flow)["Investment"] == [-40, 0, -40]
    assert [row["Money at hand"] for row in budget.rows] == pytest.approx([40, 25, 90])
    assert [row["waiting"] for row in budget.rows] == ["", "Works", ""]
    assert sum(list(accounts.rows[-1].values())[1:]) == pytest.approx(plan.objective)


def test_use_stands_against_capacity_and_sales_against_demand(plan):
    shown = views(TIGHT, plan)
    assert series(shown["capacity"][1]) == {"Used": [10, 10, 20], "Installed": [10] * 4 + [20] * 2}
    assert series(shown["demand"][1]) == {"Served": [10, 10, 20], "Forgone": [10, 10, 0]}
    assert facts(shown["demand"])["Sales forgone"] == "200"
    assert series(shown["purchases"][1]) == {"Mine": [20, 20, 40]}


def test_a_plan_that_does_nothing_has_every_view():
    network = changed(FORGE, sites=sites(Works={"opening_cost": 200}))
    shown = views(network, solved(network, "mip"))
    assert "opens no site" in shown["overview"][1].text
    assert facts(shown["cash"])["Budget"] == "None"
    assert shown["purchases"][0].text == "Nothing is bought."


def test_the_sample_waits_for_money_in_its_first_year():
    network = chainwright.read(Path(__file__).parents[3] / "seed_data" / "iberian-oat-drinks")
    checked, plan = check(network), solved(network, "lagrangian")
    assert not checked.report.problems
    first = views(network, plan)["cash"][3].rows[0]
    assert first["year"] == "2027"
    assert "plant" in first["waiting"]
    assert "Investment timeline" in plan_report(checked, plan)
