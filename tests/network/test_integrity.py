"""Names, references, the choice of planner, and notices of what goes unused."""

import pickle

import pytest

from chainwright.engine.checking import check
from chainwright.network.fields import TABLES
from chainwright.network.integrity import choose_planner
from chainwright.network.problems import LISTED_PER_COLUMN, InvalidNetwork, Report, refusal
from chainwright.network.tables import Network
from tests.network.lookups import found, lookup_of, rows

SITES = rows("site kind", ("Farm", "farm"), ("Shop", "customer"))
SOUND = {
    "sites": SITES,
    "demand": [{"site": "Shop", "quantity": 1.0}],
    "supply": [{"site": "Farm", "capacity": 5.0}],
    "lanes": [{"unit_cost": 1.0}],
}


def report_of(settings=None, **changed):
    network = Network.from_rows({"planner": "sourcing", **(settings or {})}, **SOUND | changed)
    try:
        return check(network).report
    except InvalidNetwork as refused:
        return refused.report


def test_a_sound_network_has_no_problem():
    assert report_of().problems == []


@pytest.mark.parametrize(
    ("changed", "place"),
    [
        ({"supply": []}, ("supply", None, None)),
        ({"sites": [*SITES, SITES[0]]}, ("sites", 4, "site")),
        ({"sites": [*SITES, {"kind": "farm"}]}, ("sites", 4, "site")),
        ({"sites": [*SITES, {"site": "X"}]}, ("sites", 4, "kind")),
        ({"demand": [{"site": "Shop"}]}, ("demand", None, "quantity")),
        ({"lane_rules": [{"origin": "Farm"}]}, ("lane_rules", 2, "origin")),
    ],
)
def test_an_error_names_its_place(changed, place):
    assert found(report_of(**changed), "error") == [place]


def test_an_unknown_name_gets_a_suggestion():
    (error,) = report_of(demand=[{"site": "Shopp", "quantity": 1.0}]).errors
    assert (error.value, error.remedy[:20]) == ("Shopp", "Did you mean “Shop”?")


def test_a_column_of_faults_is_cut_short_and_counted():
    report = report_of(demand=[{"site": "X", "quantity": 1.0}] * (LISTED_PER_COLUMN + 5))
    assert (len(report.errors), report.unlisted) == (LISTED_PER_COLUMN, 5)


@pytest.mark.parametrize(
    ("changed", "place"),
    [
        ({"settings": {"tax_rate": 0.2}}, ("settings", None, "tax_rate")),
        ({"diet": [{"age": 1}]}, ("diet", None, None)),
        ({"lanes": [{"unit_cost": 1.0, "deliveries": 2.0}]}, ("lanes", None, "deliveries")),
        ({"lanes": [{"origin": "Farm"}, {"origin": "Shop"}]}, ("lanes", 3, None)),
        ({"sites": [*SITES, {"site": "Mill", "kind": "mill"}]}, ("sites", 4, None)),
        ({"sites": [SITES[0], SITES[1] | {"fixed_cost": 9.0}]}, ("sites", 3, "fixed_cost")),
        ({"supply": [{"scenario": "Wet"}, {"scenario": "Dry"}]}, ("scenarios", None, None)),
    ],
    ids=["setting", "table", "column", "lane", "site", "value", "implied scenarios"],
)
def test_what_goes_unused_or_assumed_gets_a_notice(changed, place):
    report = report_of(**changed)
    assert report.valid
    assert place in found(report, "notice")


def test_a_closed_site_is_left_out_without_a_notice():
    sites = [*SITES, {"site": "Old", "kind": "farm", "status": "closed"}]
    assert report_of(sites=sites, supply=[*SOUND["supply"], {"site": "Old"}]).problems == []
    assert lookup_of(sites=sites).sites("farm") == ["Farm"]


def test_distances_without_any_cost_get_a_warning():
    assert found(report_of(lanes=[{"distance": 9.0}]), "warning") == [("lanes", None, "distance")]


def test_products_are_implied_only_by_tables_that_the_planner_reads():
    lookup = lookup_of("sourcing", demand=[{"product": "Tomato"}], diet=[{"product": "Barley"}])
    assert lookup.products("finished") == ["Tomato"]


@pytest.mark.parametrize(
    ("tables", "planner"),
    [
        ("supply", "sourcing"),
        ("production", "distribution"),
        ("production diet", "livestock"),
        ("supply production", "expansion"),
        ("supply recipes technologies modes", "sustainable"),
        ("lanes", None),
    ],
)
def test_the_planner_is_inferred_where_only_one_fits(tables, planner):
    filled = {name: [{TABLES[name].keys[0]: "x"}] for name in ["sites", "demand", *tables.split()]}
    report = Report()
    assert choose_planner(Network.from_rows({}, **filled), report) == planner
    assert report.valid == (planner is not None)


def test_a_refusal_can_cross_to_another_process():
    refused = pickle.loads(pickle.dumps(refusal("Too large.", "Shrink it.")))
    assert refused.report.errors[0].remedy == "Shrink it."
