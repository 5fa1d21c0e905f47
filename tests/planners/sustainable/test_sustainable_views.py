import pytest

import chainwright
from chainwright.resources import SEED_DATA
from chainwright.views.blocks import Chart, Facts, Note
from tests.planners.sustainable.workshop import BASE, LOOP, WEIGHED, edited, extended
from tests.planning import solved, views


def facts(blocks):
    return {f.label: (f.value, f.note) for b in blocks if isinstance(b, Facts) for f in b.facts}


def titled(blocks, title):
    return next(block for block in blocks if getattr(block, "title", "") == title)


def bars(blocks, title):
    return {bar.name: list(bar.x) for bar in titled(blocks, title).figure.data}


def legend(blocks):
    return {trace.name for b in blocks if isinstance(b, Chart) for trace in b.figure.data}


@pytest.mark.parametrize("objective", ["npv", "environment"])
def test_each_objective_is_broken_down_whichever_was_optimised(objective):
    network = edited(WEIGHED, "sites", 1, group="North")
    shown = views(network, solved(network, "mip", objective=objective, min_npv=90))
    headline = facts(shown["overview"])
    assert headline["Net present value"][0] == "100"
    assert headline["Net present value"][1].endswith("at least 90")
    assert (headline["Environmental impact"][1] == "optimised") == (objective == "environment")
    value = titled(shown["value"], "What makes up the net present value").figure.data[0]
    assert value.x == pytest.approx((200, -50, -30, -20))
    assert titled(shown["footprint"], "Categories").rows == [
        pytest.approx(
            {
                "category": "Climate",
                "total": 142,
                "Production": 60,
                "Transport": 22,
                "Raw materials": 40,
                "Buildings": 20,
            }
        )
    ]
    assert bars(shown["jobs"], "Jobs by region") == {
        "Site staff": pytest.approx([4, 0]),
        "Carriers": pytest.approx([2, 0.2]),
    }


def test_returns_show_on_the_map_in_the_schedule_and_in_the_freight():
    plan = solved(LOOP, "mip")
    shown = views(LOOP, plan)
    assert {"Van", "Returns"} <= legend(shown["overview"])
    assert "Returns" not in legend(views(LOOP, plan, when=1)["overview"])
    assert facts(shown["production"])["Remade"] == ("5 units", "25% of output")
    assert facts(shown["production"])["Taken back"] == ("10 units", "100% of what wears out")
    assert bars(shown["transport"], "Freight by mode")["Returns"] == pytest.approx([1])


def test_the_fleet_shows_how_busy_its_trucks_are():
    network = edited(BASE, "modes", 0, max_load=4, speed=10, hours=40, vehicle_cost=5)
    fleet = titled(views(network, solved(network, "mip"))["transport"], "Fleet").rows
    assert [(row["base"], row["trucks"], row["use"]) for row in fleet] == [
        ("Forest", 1, pytest.approx(0.15)),
        ("Works", 2, pytest.approx(0.75)),
    ]


def test_a_plan_that_does_nothing_says_so():
    network = edited(BASE, "demand", 0, quantity=0)
    shown = views(network, solved(network, "mip"))
    for tab in ("production", "transport", "footprint", "jobs"):
        assert [type(block) for block in shown[tab]] == [Note]


def test_a_region_of_the_sample_fills_the_map():
    network = chainwright.read(SEED_DATA / "atlantic-coffee-makers")
    plan = solved(network, "fix", gap=0.5, iterations=1)
    assert {"Ship", "Plant"} <= legend(views(network, plan)["overview"])
    assert not {"Ship", "Plant"} & legend(views(network, plan, region=2)["overview"])


def test_sites_that_are_not_used_are_mapped_on_request():
    network = extended(BASE, sites=[{"site": "Shed", "kind": "warehouse"}])
    plan = solved(network, "mip")
    assert "Warehouse, not used" not in legend(views(network, plan)["overview"])
    assert "Warehouse, not used" in legend(views(network, plan, sites=1)["overview"])
