import random
from dataclasses import replace

import pytest

from chainwright.analysis.comparing import Comparison, Entry, Incomparable, flow_changes
from chainwright.analysis.comparison_blocks import comparison_blocks, comparison_report
from chainwright.analysis.comparison_figures import comparison_figures
from chainwright.analysis.decisions import decisions
from chainwright.analysis.verdicts import margin, verdict
from chainwright.engine.checking import check
from chainwright.network.tables import Network
from chainwright.planners.plan import Plan
from chainwright.views.blocks import Chart, Controls
from tests.planning import CLOSED_LOOP, changed, reference, rows, solved

HILL = "<b>Hill</b>"
VALLEY = Network.from_rows(
    {"planner": "sourcing", "currency": "EUR", "unit": "kg"},
    sites=rows(
        "site kind fixed_cost",
        (HILL, "farm", 1000.0),
        ("Dale", "farm", 1500.0),
        ("Shop", "customer"),
    ),
    scenarios=rows("scenario probability", ("Poor", 0.25), ("Boom", 0.75)),
    demand=rows("scenario quantity", ("Poor", 100.0), ("Boom", 300.0)),
    supply=[{"capacity": 1000.0}],
    lanes=[{"unit_cost": 2.0}],
)


def entry(label, network, method="mip", **options):
    return Entry(label, check(network), solved(network, method, threads=1, **options))


@pytest.fixture(scope="module")
def base():
    return entry("Base", VALLEY)


@pytest.fixture(scope="module")
def moved():
    sites = rows("site kind fixed_cost", ("Dale", "farm", 1500.0), ("Shop", "customer"))
    return entry("Moved", changed(VALLEY, sites=sites))


def stopped(run, objective, bound):
    return replace(run, plan=replace(run.plan, status="feasible", objective=objective, bound=bound))


def titled(comparison, **choices):
    blocks = comparison_blocks(comparison, Controls(choices))
    return {block.title: block for block in blocks if hasattr(block, "title")}


def test_the_figures_say_what_differs(base, moved):
    figures = comparison_figures(Comparison([base, moved]))
    [found] = figures.differences
    assert figures.verdict.text == "“Moved” costs €500 (33%) more than “Base”."
    assert (found.difference, found.least, found.most) == pytest.approx((500, 500, 500))
    assert {k: v for k, v in found.costs["objective"].items() if v} == {"contracts": 500}
    assert found.decisions_added == ["Contract Dale"]
    assert found.decisions_dropped == [f"Contract {HILL}"]
    lanes = {(lane.origin, lane.change, round(lane.after - lane.before)) for lane in found.flows}
    assert lanes == {(HILL, "dropped", -250), ("Dale", "new", 250)}
    assert [(table.table, table.removed) for table in found.inputs] == [("sites", 1)]


def test_a_site_that_only_one_network_has_is_drawn_and_stays_text(base, moved):
    comparison = Comparison([moved, replace(base, label="<i>Base</i>")])
    drawn = str(titled(comparison)["Where the flows differ"].figure.to_dict())
    assert "&lt;b&gt;Hill" in drawn
    report = comparison_report(comparison, {"Moved": "<i>Base</i>"}).decode()
    assert HILL not in report
    assert "<i>Base" not in report


@pytest.mark.parametrize(
    ("first", "other", "settled", "words"),
    [
        ((1500, 1400), (2000, 1900), True, "between €400 and €600"),
        ((1500, 0), (2000, 1501), True, "between €1 and €2,000"),
        ((1500, None), (2000, 1900), True, "at least €400"),
        (
            (1500, 1500),
            (2000, 1500),
            False,
            "gap of “Moved”, whose plan might still improve by up to €500",
        ),
        ((2000, 1400), (1500, 1500), False, "gap of “Base”"),
        ((1500, 1500), (2000, None), False, "“Moved” has no bound"),
        ((1500, 1400), (1500, 1500), False, "may still differ"),
    ],
)
def test_the_bounds_decide_what_is_proven(base, moved, first, other, settled, words):
    said = verdict(Comparison([stopped(base, *first), stopped(moved, *other)]))
    assert said.settled == settled
    assert words in said.proof


@pytest.mark.parametrize("maximise", [False, True])
def test_the_margin_holds_the_true_difference(base, maximise):
    planner, chance = replace(base.checked.planner, maximise=maximise), random.Random(0)
    run, worse = replace(base, checked=replace(base.checked, planner=planner)), 1 - 2 * maximise
    proven = 0
    for _ in range(300):
        optima = [chance.uniform(-10, 10) for _ in range(2)]
        found = margin(
            *(
                stopped(run, o + worse * chance.uniform(0, 5), o - worse * chance.uniform(0, 5))
                for o in optima
            )
        )
        assert found.least <= optima[1] - optima[0] <= found.most
        assert not found.proven or (found.difference > 0) == (optima[1] > optima[0])
        proven += found.proven
    assert 0 < proven < 300


def test_two_runs_of_one_network_differ_only_by_their_search(base):
    slow = replace(stopped(base, 1600, 1000), label="Slow")
    assert "search alone" in verdict(Comparison([base, slow])).proof


@pytest.mark.parametrize("order", [1, -1])
def test_the_optimum_saves_against_a_baseline_in_either_order(base, moved, order):
    said = verdict(Comparison([replace(moved, baseline=True), base][::order]))
    assert said.text == "The optimum, “Base”, saves €500 (25%) against the as-is baseline."


def test_several_runs_name_the_best_its_rivals_and_those_without_a_plan(base, moved):
    none = Entry("Dry", base.checked, Plan("sourcing", "mip", "infeasible"))
    comparison = Comparison([none, stopped(moved, 2000, 1400), base])
    said = verdict(comparison)
    assert said.text == "“Base” has the lowest expected cost, €1,500."
    assert "“Moved” might still do better. No plan is possible for “Dry”." in said.proof
    assert titled(comparison, against=1)["Results"].rows[0]["status"] == "No plan is possible"
    assert comparison_figures(comparison).differences[0].difference is None


def test_other_currencies_are_refused_and_other_units_keep_flows_apart(base, moved):
    with pytest.raises(Incomparable, match=r"currencies \(EUR and USD\)"):
        Comparison([base, replace(base, checked=check(changed(VALLEY, {"currency": "USD"})))])
    tonnes = replace(moved, checked=check(changed(moved.checked.network, {"unit": "t"})))
    assert flow_changes(base, tonnes) == []


def test_herd_starts_are_set_side_by_side():
    network = reference("livestock-4F-10P")
    first = entry("Base", network)
    start, *others = first.plan.tables["starts"]
    fewer = replace(first.plan, tables=first.plan.tables | {"starts": others})
    blocks = titled(Comparison([first, replace(first, label="Fewer", plan=fewer)]))
    [row] = blocks["Decisions that differ"].rows
    assert row["decision"].startswith(f"Start a herd on {start['site']} in ")
    marks = {t.name: t.x for t in blocks["Where the herd starts differ"].figure.data}
    assert (marks["Dropped start"], marks["New start"]) == ((start["period"] - 1,), ())


def test_an_expansion_s_decisions_are_the_years_in_which_something_changes():
    network = reference("expansion-tiny")
    site = next(r["site"] for r in network.table("sites").rows() if r.get("status") != "existing")
    tables = {
        "sites": rows(
            "site year open", (site, 1, False), (site, 2, True), (site, 3, True), (site, 4, False)
        )
    }
    taken = decisions(check(network), Plan("expansion", "mip", "feasible", tables=tables))
    assert taken == {f"Open {site} in year 2", f"Close {site} in year 4"}


def test_plans_for_different_objectives_are_compared_on_all_three():
    network = reference(CLOSED_LOOP)
    runs = [entry(o, network, gap=0.5, objective=o) for o in ("npv", "environment")]
    figures = comparison_figures(comparison := Comparison(runs))
    for plan in figures.plans:
        totals = {name: sum(parts.values()) for name, parts in plan.costs.items()}
        assert totals == pytest.approx(plan.objectives)
    assert (figures.differences[0].difference, figures.differences[0].proven) == (None, False)
    as_point = replace(runs[1].plan, optimised="npv", objective=runs[1].values["npv"])
    on_front = Comparison([runs[0], replace(runs[1], plan=as_point)])
    assert "Meanwhile, environmental impact goes from" in verdict(on_front).proof
    blocks = titled(comparison)
    assert isinstance(blocks["Environmental impact: what moves"], Chart)
    assert blocks["What differs in the inputs"].rows[0]["after"] == "Best environmental impact"
