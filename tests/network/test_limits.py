"""A small file that implies a huge model is refused before the memory is spent."""

import tracemalloc

import pytest

from chainwright.engine.checking import check
from chainwright.network.problems import InvalidNetwork
from chainwright.network.tables import Network
from chainwright.planners import get_planner

SIZES = {
    "livestock": "4F-10P",
    "sourcing": "3x3x2",
    "distribution": "S1",
    "expansion": "tiny",
    "sustainable": "I10-M4-T2",
}


def tables_of(planner, **settings):
    tables = get_planner(planner).generate(SIZES[planner], 0).to_dict()
    return tables | {"settings": tables["settings"] | settings}


def multiply(tables, kind, count):
    site = next(site for site in tables["sites"] if site["kind"] == kind)
    tables["sites"] += [site | {"site": f"{kind} copy {n}"} for n in range(count)]


def refusal(tables):
    network = Network.from_rows(**tables)
    tracemalloc.start()
    try:
        with pytest.raises(InvalidNetwork) as refused:
            check(network)
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()
    return str(refused.value)


@pytest.mark.parametrize("planner", sorted(set(SIZES) - {"sourcing"}))
def test_a_billion_periods(planner):
    assert "the most is 5,000" in refusal(tables_of(planner, periods=10**9))


def test_a_huge_age():
    tables = tables_of("livestock")
    tables["diet"][0]["age"] = 10**12
    assert "from 1 to 5,000" in refusal(tables)


@pytest.mark.parametrize(
    ("planner", "kind"),
    [
        ("livestock", "farm"),
        ("distribution", "customer"),
        ("expansion", "customer"),
        ("sustainable", "airport"),
    ],
)
def test_many_sites_over_many_periods(planner, kind):
    tables = tables_of(planner, periods=4800)
    multiply(tables, kind, 5000)
    assert "implies a table of" in refusal(tables)


@pytest.mark.parametrize("planner", sorted(set(SIZES) - {"livestock"}))
def test_a_lane_rule_between_very_many_sites(planner):
    tables = tables_of(planner) | {"lane_rules": [{"cost_per_km": 1.0}]}
    multiply(tables, "farm" if planner == "sourcing" else "warehouse", 5000)
    multiply(tables, "customer", 5000)
    assert "implies a table of" in refusal(tables)
