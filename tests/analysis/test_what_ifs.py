"""What a what-if offers, the as-is baseline, and what may be said of a saving."""

import pytest

import chainwright
from chainwright.analysis.as_is import as_is, today
from chainwright.analysis.forcing import combined, standings
from chainwright.analysis.levers import filters, levers
from chainwright.analysis.savings import effect
from chainwright.engine.checking import check
from chainwright.network.change_text import read_changes
from chainwright.network.changes import Change
from chainwright.network.changing import apply
from chainwright.planners import get_planner
from chainwright.planners.plan import Plan
from chainwright.wording import number
from tests.planning import reference

NETWORKS = [
    "livestock-4F-10P",
    "sourcing-10x8x3",
    "distribution-S1",
    "expansion-tiny",
    "sustainable-I10-M4-T2",
]


@pytest.mark.parametrize("name", NETWORKS)
def test_every_common_change_gives_a_valid_network_that_differs(name):
    checked = check(network := reference(name))
    common = [lever for lever in levers(checked) if lever.common and lever.filled]
    assert common[0].title == "Demand"
    for lever in (lever for lever in common if not lever.choices):
        for factor in (0.9, 1.1):
            target = {"table": lever.table, "column": lever.column}
            changed = apply(network, [Change(action="multiply", value=factor, **target)])
            assert check(changed).network != network, lever
    for offer in (offer for offer in filters(checked) if offer.table == "demand"):
        for names in offer.options:
            where = {offer.key: names.names[-1:]}
            more = Change(
                action="multiply", table="demand", column="quantity", value=2, where=where
            )
            assert check(apply(network, [more])).network != network, where


@pytest.mark.parametrize("name", NETWORKS)
def test_any_site_that_is_offered_can_be_closed_and_freed_again(name):
    network = reference(name)
    offered = standings(network, network, check(network).planner.name)
    for site in {site.kind: site for site in offered}.values():
        closing = combined(network, [], read_changes([f"close {site.site}"]))
        assert site.site not in check(apply(network, closing)).lookup.sites(site.kind)
        (back,) = read_changes([f"{'keep' if site.status == 'existing' else 'free'} {site.site}"])
        assert combined(network, closing, [back]) == []


def test_freeing_one_site_leaves_the_others_closed():
    earlier = read_changes(["close Farm 1, Farm 2", "demand +5%"])
    made = combined(reference("sourcing-10x8x3"), earlier, read_changes(["free Farm 1"]))
    assert [str(change) for change in made] == ["Close Farm 2", "Demand +5%"]


def test_animals_stay_whole_and_feed_need_not():
    changes = read_changes(["demand +10%", "sites.capacity +0.33%"])
    data = check(apply(reference("livestock-4F-10P"), changes)).data
    assert data.demand[6:9].tolist() == [189, 150, 166]
    assert data.capacity[0] == 430
    assert data.mill_capacity == pytest.approx(192_633.6)


def _solved_as_is(network, sites=(), starts=None, **options):
    return chainwright.solve(network, changes=as_is(check(network), sites, starts or {}), **options)


def test_a_baseline_uses_just_the_sites_of_today():
    network = reference("sourcing-10x8x3")
    farms = [site.site for site in today(check(network)).sites][:9]
    plan = _solved_as_is(network, farms, method="mip")
    assert [row["site"] for row in plan.tables["sites"] if row["open"]] == farms


def test_an_expansion_baseline_adds_nothing_and_gets_no_site_for_free():
    checked = check(network := reference("expansion-tiny"))
    sites = [site.site for site in today(checked).sites][:-1]
    fixed = check(apply(network, as_is(checked, sites, {}))).data.facilities
    assert checked.data.facilities.has_option.any()
    assert not fixed.has_option.any()
    assert fixed.names == sites
    assert fixed.must_open[:, -1].all()
    assert fixed.opening_cost.tolist() == checked.data.facilities.opening_cost[:-1].tolist()


@pytest.mark.parametrize("method", [method.name for method in get_planner("livestock").methods])
def test_every_method_keeps_to_the_rotation_of_a_baseline(method):
    # With shortages this dear, any method that might start another herd would.
    network = apply(reference("livestock-4F-10P"), read_changes(["demand.shortage_cost=100000"]))
    plan = _solved_as_is(network, starts={"Farm 2": [3]}, method=method, iterations=5)
    assert [(row["site"], row["period"]) for row in plan.tables["starts"]] == [("Farm 2", 3)]


def test_a_rotation_that_misses_the_demand_is_impossible():
    plan = _solved_as_is(reference("livestock-4F-10P"), starts={"Farm 2": [3]})
    assert plan.status == "infeasible"


def _plan(objective, bound):
    status = "optimal" if objective == bound else "feasible"
    return Plan("sourcing", "mip", status, objective, bound)


@pytest.mark.parametrize(
    ("base", "as_it_is", "maximise", "verdict", "span", "words"),
    [
        ((80, 80), (100, 100), False, "worse", (20, 20), "saves 20 (20%) against today."),
        ((80, 70), (100, 95), False, "worse", (15, 30), "at least 15 is certain."),
        ((80, 70), (100, 75), False, "unproven", (-5, 30), "may be the better."),
        ((80, None), (100, None), False, "unproven", (None, None), "may be the better."),
        ((80, 80), (80, 80), False, "same", (0, 0), "no better."),
        ((100, 110), (80, 85), True, "worse", (-30, -15), "at least 15 is certain."),
        ((100, 100), (120, 120), True, "better", (20, 20), "that the base must keep."),
    ],
)
def test_a_saving_is_only_as_sure_as_both_gaps_allow(
    base, as_it_is, maximise, verdict, span, words
):
    found = effect(_plan(*base), _plan(*as_it_is), maximise=maximise, baseline=True, written=number)
    assert (found.verdict, (found.least, found.most)) == (verdict, span)
    assert found.words.endswith(words)
