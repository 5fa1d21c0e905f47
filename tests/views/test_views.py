from dataclasses import replace

import pytest

from chainwright.engine.checking import check
from chainwright.network.tables import Network
from chainwright.planners.plan import Plan
from chainwright.views.blocks import Chart, Controls, Note
from chainwright.views.convergence import convergence
from chainwright.views.network_views import network_overview
from chainwright.views.plan_views import TABLES_VIEW, views_of
from chainwright.views.report import plan_report


def facts_of(blocks):
    return {fact.label: fact.value for fact in blocks[0].facts}


def test_the_network_overview_weighs_demand_by_probability(checked):
    blocks = network_overview(checked)
    expected = {"Farms": "2", "Customers": "2", "Products": "1", "Scenarios": "2"}
    assert facts_of(blocks) == expected | {"Demand": "500 kg"}
    assert [b.title for b in blocks[1:]] == ["Sites", "Demand by customer", "Demand by scenario"]


def test_a_network_without_positions_says_how_to_get_a_map(checked):
    document = checked.network.to_dict()
    document["sites"] = [{"site": row["site"], "kind": row["kind"]} for row in document["sites"]]
    blocks = network_overview(check(Network.from_rows(document.pop("settings"), **document)))
    assert isinstance(blocks[1], Note)
    assert "latitude" in blocks[1].text


@pytest.mark.parametrize(("scenario", "cost"), [(0, "€2,000"), (1, "€1,400"), (2, "€2,200")])
def test_the_scenario_control_changes_the_overview(checked, plan, scenario, cost):
    controls = Controls({"scenario": scenario})
    blocks = views_of(checked, plan)[0].build(checked.shown(plan), controls)
    assert blocks[0].facts[0].value == cost
    assert controls.offered[0].options == ["Expected", "Poor", "Boom"]


def test_no_figure_holds_a_name_as_markup(checked, plan):
    views = views_of(checked, plan)
    blocks = [block for view in views for block in view.build(checked.shown(plan), Controls())]
    drawn = "".join(str(b.figure.to_dict()) for b in blocks if isinstance(b, Chart))
    assert "&lt;b&gt;Hill" in drawn
    assert "<b>Hill" not in drawn


def test_the_tables_tab_comes_last_and_picks_a_table(checked, plan):
    assert views_of(checked, plan)[-1] is TABLES_VIEW
    [listing] = TABLES_VIEW.build(checked.shown(plan), Controls({"table": 1}))
    assert listing.rows == plan.tables["flows"]
    assert {column.key: column.format for column in listing.columns}["quantity"] == "quantity"


def test_the_tables_tab_names_periods_as_the_calendar_does(checked, plan):
    dates = {"periods": 3, "start_date": "2027-03-01", "period_length": "month"}
    dated = check(replace(checked.network, settings=checked.network.settings | dates))
    stocked = replace(plan, tables={"stock": [{"site": "A", "period": 2, "quantity": 1.0}]})
    [listing] = TABLES_VIEW.build(dated.shown(stocked), Controls())
    assert listing.rows[0]["period"] == "Apr 2027"


@pytest.mark.parametrize("sign", [1, -1])
def test_wild_first_values_do_not_flatten_the_curve(checked, sign):
    values = [(None, 0), (1e9, 10), (1100, 900), (1020, 980), (1000, 995)]
    trace = [
        {"seconds": n, "best": best and sign * best, "bound": sign * bound}
        for n, (best, bound) in enumerate(values)
    ]
    low, high = sorted(sign * end for end in convergence(trace, checked).layout.yaxis.range)
    assert 800 < low < 980
    assert 1020 < high < 1200


def test_an_empty_trace_says_so(checked):
    assert convergence([], checked).layout.annotations[0].text == "No plan and no bound yet"


def test_the_report_holds_every_view_and_escapes_names(checked, plan, awkward_name):
    report = plan_report(checked, plan)
    assert f"<h1>{plan.summary}</h1>" in report
    assert all(f"<h2>{view.title}</h2>" in report for view in views_of(checked, plan)[:-1])
    assert awkward_name not in report
    assert "<script src" not in report


def test_the_report_of_no_plan_gives_the_reasons(checked):
    outcome = Plan(
        "sourcing", "auto", "infeasible", summary="No plan.", notes=["Too little grows."]
    )
    assert "Too little grows." in plan_report(checked, outcome)
