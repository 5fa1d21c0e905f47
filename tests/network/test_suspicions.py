"""What looks like a slip gets a warning at its cell, and a sound network gets none."""

from pathlib import Path

import pytest

from chainwright.engine.checking import check
from chainwright.files import read_path
from chainwright.network.suspicions import slips
from chainwright.network.tables import Network
from chainwright.planners import get_planner
from tests.network.lookups import found, rows

ROOT = Path(__file__).parents[2]
SOUND = sorted([*ROOT.glob("seed_data/*/"), *ROOT.glob("tests/networks/*/")])
BRAZIL = [(-23.55, -46.63), (-22.91, -47.06), (-22.9, -43.2), (-25.43, -49.27), (-19.92, -43.94)]
POLAND = [(52.23, 21.01), (50.06, 19.94), (51.76, 19.46), (52.41, 16.93)]


def warnings(**tables):
    return list(slips(Network.from_rows({}, **tables), "distribution"))


def sites_at(points, **more):
    return [row | more for row in rows("latitude longitude", *points)]


@pytest.mark.parametrize("path", SOUND, ids=lambda path: path.name)
def test_a_sound_network_raises_no_alarm(path):
    assert found(check(*read_path(path)).report, "warning") == []


@pytest.mark.parametrize(
    ("typed", "column", "said"),
    [
        ((-47.81, -21.18), "latitude", "look swapped"),
        ((-21.18, 47.81), "longitude", "wrong sign"),
        ((21.18, -47.81), "latitude", "wrong sign"),
    ],
)
def test_one_misplaced_site_is_named_with_its_likely_position(typed, column, said):
    (problem,) = warnings(sites=sites_at([*BRAZIL, typed]))
    assert (problem.row, problem.column) == (7, column)
    assert said in problem.message
    assert "latitude -21.18, longitude -47.81" in problem.remedy


def test_a_site_that_is_merely_far_away_is_left_alone():
    assert warnings(sites=sites_at([*BRAZIL, POLAND[0]])) == []


def test_zero_and_zero_is_no_position():
    assert "Atlantic" in warnings(sites=sites_at([(0.0, 0.0)]))[0].message


def test_swapped_columns_are_told_by_the_lack_of_towns():
    (problem,) = warnings(sites=sites_at([point[::-1] for point in BRAZIL]))
    assert "swapped throughout" in problem.message


@pytest.mark.parametrize("address", [{"country": "Poland"}, {"city": "Warsaw"}])
def test_an_address_tells_a_swap_without_other_sites(address):
    assert warnings(sites=sites_at([POLAND[0]], **address)) == []
    assert "swapped" in warnings(sites=sites_at([POLAND[0][::-1]], **address))[0].message


@pytest.mark.parametrize(("cost", "said"), [(2100, "1,000 times larger"), (0.002, "smaller")])
def test_an_amount_far_from_its_neighbours_is_named(cost, said):
    (problem,) = warnings(lanes=rows("unit_cost", [1.5], [2.0], [cost], [2.1], [3.0], [0.0]))
    assert (problem.row, problem.column) == (4, "unit_cost")
    assert said in problem.message


def test_amounts_of_another_product_or_on_a_long_tail_are_no_slips():
    salt = [("Salt", 0.2)] * 9
    assert warnings(production=rows("product unit_cost", *salt, ("Saffron", 3000))) == []
    assert warnings(demand=rows("quantity", *[[10]] * 9, [200], [9000])) == []


@pytest.mark.parametrize(
    ("planner", "size", "kind"),
    [
        ("sourcing", "3x3x2", "farm"),
        ("distribution", "S1", "warehouse"),
        ("expansion", "tiny", "warehouse"),
        ("sustainable", "I10-M4-T2", "warehouse"),
    ],
)
def test_a_site_with_no_lanes_is_named(planner, size, kind):
    tables = get_planner(planner).generate(size, 0).to_dict()
    sites = tables["sites"]
    if "lane_rules" in tables:
        tables["lane_rules"] = [rule | {"max_distance": 5000.0} for rule in tables["lane_rules"]]
    twin = next(site for site in sites if site["kind"] == kind)
    sites.append(twin | {"site": "Island", "latitude": -17.7, "longitude": 178.0})
    report = check(Network.from_rows(**tables)).report
    assert found(report, "warning") == [("sites", len(sites) + 1, "site")]
