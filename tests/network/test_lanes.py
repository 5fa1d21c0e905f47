"""Listed lanes, lane rules, and the positions that they need."""

import numpy as np
import pytest

from chainwright.network.lanes import read_lanes
from tests.network.lookups import found, lookup_of, rows

DEGREE = 111.195  # km along the equator
SITES = rows(
    "site kind group latitude longitude",
    ("Near", "farm", "West", 0.0, 1.0),
    ("Far", "farm", None, 0.0, 3.0),
    ("Shop", "customer", None, 0.0, 0.0),
)


def costs(sites=SITES, **tables):
    """What a unit costs from Near and from Far; None without a lane."""
    lookup = lookup_of("sourcing", sites=sites, **tables)
    lanes = read_lanes(lookup, ["Near", "Far"], ["Shop"])
    return np.where(lanes.exists, lanes.unit_cost, None).ravel().tolist(), lookup.report


def test_no_row_and_no_rule_means_no_lane():
    assert costs(lanes=[{"origin": "Far", "unit_cost": 2.0}])[0] == [None, 2]


def test_a_rule_charges_the_great_circle_times_the_detour():
    rule = {"origin": "farm", "unit_cost": 5.0, "cost_per_km": 1.0}
    expected = [5 + 1.25 * DEGREE, 5 + 3.75 * DEGREE]
    assert costs(lane_rules=[rule])[0] == pytest.approx(expected, rel=1e-5)


def test_a_rule_makes_no_lane_beyond_its_distance_but_a_row_does():
    rules = [{"unit_cost": 1.0, "max_distance": 200.0}]
    assert costs(lane_rules=rules)[0] == [1, None]
    assert costs(lane_rules=rules, lanes=[{"origin": "Far"}])[0] == [1, 1]


def test_a_group_wins_over_a_kind():
    assert costs(lane_rules=rows("origin unit_cost", ("West", 1.0), ("farm", 2.0)))[0] == [1, 2]


def test_a_lanes_value_wins_over_a_rule():
    lanes = rows("origin unit_cost distance", ("Near", 7.0, None), ("Far", None, 10.0))
    assert costs(lane_rules=[{"cost_per_km": 2.0}], lanes=lanes)[0] == [7, 20]


def test_equally_specific_rules_that_differ_are_an_error():
    rules = rows("origin destination unit_cost", ("farm", None, 1.0), (None, "customer", 2.0))
    assert found(costs(lane_rules=rules)[1], "error") == [("lane_rules", 3, "unit_cost")]


def test_a_rule_may_hold_for_one_product():
    lookup = lookup_of(sites=SITES, lane_rules=[{"product": "y", "unit_cost": 1.0}])
    lanes = read_lanes(lookup, ["Near"], ["Shop"], product=["x", "y"])
    assert lanes.exists.tolist() == [[[False, True]]]


def test_no_lane_leads_from_a_site_to_itself():
    lanes = read_lanes(lookup_of(sites=SITES, lanes=[{"unit_cost": 1.0}]), ["Near", "Far"], ["Far"])
    assert lanes.exists.tolist() == [[True], [False]]


def test_only_a_rule_by_distance_needs_positions():
    sites = [SITES[0], {"site": "Far", "kind": "farm"}, SITES[2]]
    assert costs(sites, lane_rules=[{"unit_cost": 1.0}])[1].valid
    _, report = costs(sites, lane_rules=[{"cost_per_km": 1.0}])
    assert found(report, "error") == [("sites", 3, "latitude")]


def located(**site):
    lookup = lookup_of(sites=[{"site": "A", **site}])
    return lookup.coordinates(["A"])[0].tolist(), lookup.report


@pytest.mark.parametrize(
    ("city", "country"), [("Lleida", "Spain"), ("lleida", None), ("Lérida", "ES")]
)
def test_a_town_gives_the_position(city, country):
    assert located(city=city, country=country)[0] == pytest.approx([41.6, 0.6], abs=0.1)


def test_coordinates_win_over_a_town():
    assert located(city="Lleida", latitude=1.0, longitude=2.0)[0] == [1, 2]


@pytest.mark.parametrize(
    ("site", "column"),
    [
        ({"city": "Springfield", "country": "USA"}, "city"),
        ({"city": "Lleidda", "country": "Spain"}, "city"),
        ({"city": "Lleida", "country": "Spian"}, "country"),
    ],
)
def test_a_doubtful_town_is_reported_and_not_guessed(site, column):
    position, report = located(**site)
    assert np.isnan(position).all()
    assert found(report, "warning") == [("sites", 2, column)]


def test_half_a_position_is_an_error():
    assert found(located(latitude=1.0)[1], "error") == [("sites", 2, "longitude")]
