"""An impossible network has its cause named, and every remedy that is offered gives a plan."""

import json
import random
import threading

import pytest

import chainwright
from chainwright.engine import solving
from chainwright.engine.checking import check
from chainwright.network.change_text import read_changes
from chainwright.network.changing import apply
from chainwright.network.tables import Network
from chainwright.optimize.elastic import Elastic, Stretch
from chainwright.optimize.program import Solution
from chainwright.planners.front import Front
from chainwright.planners.options import Options
from chainwright.planners.plan import Plan
from tests.planning import changed, generated, rows

FARMS = Network.from_rows(
    {"planner": "sourcing", "unit": "t"},
    sites=rows(
        "site kind", ("A", "farm"), ("B", "farm"), ("Shop 1", "customer"), ("Shop 2", "customer")
    ),
    scenarios=rows("scenario", ("Good",), ("Poor",)),
    demand=rows("site quantity", ("Shop 1", 60.0), ("Shop 2", 40.0)),
    supply=rows(
        "site scenario capacity", ("A", "Good", 150.0), ("A", "Poor", 100.0), ("B", None, 100.0)
    ),
    lanes=rows("origin destination unit_cost", ("A", "Shop 1", 1.0), ("B", "Shop 2", 2.0)),
)
DEPOTS = Network.from_rows(
    {"planner": "distribution", "periods": 3},
    sites=rows(
        "site kind capacity",
        ("Plant 1", "plant", 100.0),
        ("Plant 2", "plant", 100.0),
        ("Depot", "warehouse"),
        ("North", "customer"),
        ("South", "customer"),
    ),
    production=rows("unit_cost", (1.0,)),
    demand=rows("site quantity", ("North", 50.0), ("South", 50.0)),
    lanes=rows(
        "origin destination unit_cost",
        ("Plant 1", "Depot", 1.0),
        ("Depot", "North", 1.0),
        ("Plant 2", "South", 1.0),
    ),
)
HERDS = Network.from_rows(
    {"planner": "livestock", "periods": 5, "min_cycles": 1},
    sites=rows(
        "site kind capacity",
        ("A", "farm", 100.0),
        ("B", "farm", 100.0),
        ("Mill", "mill", 500.0),
        ("Plant", "plant"),
    ),
    diet=rows("age quantity", (1, 1.0), (2, 1.0)),
    production=rows("unit_cost", (1.0,)),
    demand=rows("period quantity", (3, 100.0)),
)
GROWTH = Network.from_rows(
    {"planner": "expansion", "periods": 2},
    sites=rows(
        "site kind capacity opening_cost",
        ("Mine", "supplier"),
        ("Works", "plant", 100.0, 500.0),
        ("Store", "warehouse", 1000.0),
        ("Town", "customer"),
    ),
    products=rows("product kind price", ("Ore", "raw"), ("Iron", "finished", 10.0)),
    recipes=rows("product input quantity", ("Iron", "Ore", 1.0)),
    supply=rows("site capacity", ("Mine", 100.0)),
    production=rows("unit_cost", (1.0,)),
    demand=rows("site quantity", ("Town", 100.0)),
    lanes=rows("origin destination", ("Mine", "Works"), ("Works", "Store"), ("Store", "Town")),
    funding=rows("year amount", (1, 100.0)),
)
LOOP = Network.from_rows(
    {"planner": "sustainable", "periods": 2},
    sites=rows("site kind", ("Mine", "supplier"), ("Works", "plant"), ("Town", "customer")),
    products=rows("product kind price", ("Ore", "raw"), ("Iron", "finished", 100.0)),
    technologies=rows("technology", ("Furnace",)),
    recipes=rows("product input quantity", ("Iron", "Ore", 1.0)),
    modes=rows("mode max_load speed hours vehicle_cost", ("Lorry", 100.0, 50.0, 10.0, 200.0)),
    supply=rows("site capacity", ("Mine", 100.0)),
    demand=rows("site quantity", ("Town", 10.0)),
    lanes=rows("origin destination distance", ("Mine", "Works", 10.0), ("Works", "Town", 10.0)),
)

# A network, changes that make it impossible, a part of the cause, and the title of a remedy.
QUICK = [
    (FARMS, ["max_share=0.5"], "max_share allows each only 50%", "Raise max_share to 1"),
    (FARMS, ["remove lanes origin=B"], "Shop 2 has no lane", "Add a lane from A to Shop 2"),
    (FARMS, ["max_contracts=1", "open A,B"], "2 farms must be contracted", "Allow 2 contracts"),
    (
        FARMS,
        ["supply.capacity=50 site=A scenario=Poor"],
        "90 t of the 100 t in scenario Poor",
        "Raise the harvest of A by 20%",
    ),
    (
        DEPOTS,
        ["remove lanes destination=South"],
        "South has no lane",
        "Add a lane from Depot to South",
    ),
    (
        DEPOTS,
        ["demand=400 site=South period=1"],
        "By period 1",
        "Raise the capacity of Plant 2 to 400",
    ),
    (HERDS, ["demand=250"], "needs 250 animals", "Raise the initial_stock of Plant to 50"),
    (HERDS, ["min_cycles=3"], "cannot finish 3 herds", "Lower min_cycles to 2"),
    (
        GROWTH,
        ["open Works", "periods=1"],
        "Works must open in year 1",
        "Raise the funding of year 1 to 500",
    ),
    (
        GROWTH,
        ["keep Works", "sites.min_utilisation=0.5 site=Works", "remove lanes origin=Works"],
        "it can make nothing",
        "Add a lane from Works to Store",
    ),
    (
        LOOP,
        ["remove lanes destination=Town"],
        "No chain of lanes brings Iron to Town",
        "Add a lane from Works to Town",
    ),
    (
        LOOP,
        ["technologies.max_output=8"],
        "8 units of the 10 units",
        "Raise the max_output of Furnace to 10",
    ),
]
ELASTIC = [
    (
        FARMS,
        ["insert lanes origin=B destination=Shop 1", "supply.min_order=60", "open A,B"],
        "min_order is 60 t",
        "Let the plan do without A",
    ),
    (
        FARMS,
        ["insert lanes origin=B destination=Shop 1", "max_contracts=1", "open A"],
        "It takes 2 contracts",
        "Allow 2 contracts",
    ),
    (
        DEPOTS,
        ["demand=125 site=South period=3"],
        "150 units of the 175 units demanded in period 3",
        "Raise the capacity of Plant 2 to 125",
    ),
    (
        changed(
            DEPOTS, sites=[*DEPOTS.table("sites").rows(), {"site": "Idle", "kind": "warehouse"}]
        ),
        ["sites.capacity=40 site=Depot"],
        "Depot would have to ship 50 units",
        "Raise the capacity of Depot to 50",
    ),
    (
        DEPOTS,
        ["insert storage site=Depot initial_stock=200", "storage.max_stock=120"],
        "Depot must hold 150 units in period 1",
        "Raise the max_stock of Depot to 150",
    ),
    (
        DEPOTS,
        [
            "insert storage site=Depot initial_stock=200",
            "storage.max_stock=120",
            "demand=125 site=South period=3",
        ],
        "period 3",
        "raise the max_stock of Depot to 150",
    ),
    (
        HERDS,
        ["insert storage site=Plant max_stock=30"],
        "Plant must hold 100 animals",
        "Lower min_cycles to 0",
    ),
    (
        HERDS,
        ["insert storage site=Plant max_stock=30", "min_cycles=0", "insert starts site=B period=2"],
        "agreed to start in period 2",
        "Give up agreed starts at B",
    ),
    (GROWTH, ["open Works"], "Works", "Raise the funding of year"),
    (
        GROWTH,
        ["keep Works,Store", "sites.min_utilisation=0.8 site=Works", "supply.capacity=60"],
        "can run at 60% of its capacity",
        "Raise the supply of Mine to 80",
    ),
    (LOOP, ["fleet_budget=300"], "The trucks needed cost 400", "Raise fleet_budget to 400"),
    (LOOP, ["min_npv=5000"], "brought to 1,600, and min_npv is 5,000", "Lower min_npv to 1,600"),
    (
        LOOP,
        ["supply.capacity=7"],
        "Mine would have to supply 10 units",
        "Lower the demand of Town to 7",
    ),
    (
        LOOP,
        ["sites.capacity=6 site=Works"],
        "Works would have to handle 10 units",
        "Raise the capacity of Works to 10",
    ),
    (LOOP, ["modes.min_load=15"], "min_load is 15 kg", "Lower the min_load of Lorry to 10"),
]


def after(network, *changes):
    return apply(network, read_changes(changes))


def has_plan(network, remedy, **options):
    options |= remedy.options
    return chainwright.solve(apply(network, remedy.changes), method="mip", gap=1, **options).found


def assert_explained(network, cause, title):
    plan = chainwright.solve(network, method="mip")
    assert plan.status == "infeasible"
    assert plan.shortfalls[0].message in plan.summary
    named = [*plan.shortfalls, *(s for remedy in plan.remedies for s in remedy.shortfalls)]
    assert cause in " ".join(shortfall.message for shortfall in named)
    assert title in " ".join(remedy.title for remedy in plan.remedies)
    assert all(has_plan(network, remedy) for remedy in plan.remedies)


@pytest.fixture(autouse=True)
def no_failure_is_swallowed(caplog):
    yield
    assert not [record for record in caplog.get_records("call") if record.exc_info]


@pytest.mark.parametrize(("base", "changes", "cause", "title"), QUICK, ids=[c[2] for c in QUICK])
def test_a_quick_check_names_the_cause(base, changes, cause, title):
    network = after(base, *changes)
    assert check(network).obstacles
    assert_explained(network, cause, title)


@pytest.mark.parametrize(
    ("base", "changes", "cause", "title"), ELASTIC, ids=[c[2] for c in ELASTIC]
)
def test_the_elastic_solve_names_what_no_quick_check_sees(base, changes, cause, title):
    network = after(base, *changes)
    assert not check(network).obstacles
    assert_explained(network, cause, title)


def test_a_shortfall_has_its_keys_and_amounts_in_the_json():
    plan = chainwright.solve(after(DEPOTS, "demand=125 site=South period=3"), method="mip")
    document = json.loads(json.dumps(plan.to_dict()))
    (shortfall,) = document["shortfalls"]
    assert shortfall["keys"] == {"site": "South", "period": "3"}
    assert (shortfall["needed"], shortfall["available"]) == (175, 150)
    assert all(remedy["smallest"] for remedy in document["remedies"])
    assert Plan.from_dict(document) == plan
    del document["shortfalls"], document["remedies"]
    assert Plan.from_dict(document).remedies == []


def test_more_customers_without_lanes_than_are_named_all_get_one():
    shops = [f"Shop {n}" for n in range(3, 11)]
    network = changed(
        FARMS,
        sites=[*FARMS.table("sites").rows(), *rows("site kind", *((s, "customer") for s in shops))],
        demand=rows("quantity", (1.0,)),
    )
    first = chainwright.solve(network, method="mip").remedies[0]
    assert [change.where["destination"] for change in first.changes] == [[s] for s in shops]
    assert has_plan(network, first)


@pytest.mark.parametrize("run", [chainwright.solve, chainwright.pareto])
def test_a_limit_that_is_an_option_is_eased_as_an_option(run):
    result = run(LOOP, min_npv=5000)
    assert result.status == "infeasible"
    assert result.remedies[0].options == {"min_npv": 1600}
    assert has_plan(LOOP, result.remedies[0], min_npv=5000)
    assert isinstance(result, Plan) or Front.from_dict(result.to_dict()) == result


def test_a_stop_keeps_what_is_known():
    stop = threading.Event()
    watcher = solving.Watcher(stop, on_status=lambda status: status and stop.set())
    plan = solving.solve(check(after(LOOP, "fleet_budget=300")), Options(method="mip"), watcher)
    assert (plan.status, plan.remedies) == ("infeasible", [])
    assert "Allow more time" in plan.summary
    plan = solving.solve(check(after(FARMS, "remove lanes origin=B")), Options(), watcher)
    assert "Shop 2 has no lane" in plan.summary
    assert "ended early" in plan.notes[-1]


def test_a_network_too_large_for_amounts_still_gets_a_cause_and_a_remedy(monkeypatch):
    monkeypatch.setattr(Elastic, "stretch", lambda *_: Stretch(Solution(), [], least=False))
    network = after(LOOP, "fleet_budget=300")
    plan = chainwright.solve(network, method="mip")
    assert "No plan keeps to the fleet_budget" in plan.summary
    assert [(r.title, r.smallest) for r in plan.remedies] == [("Do without fleet_budget", False)]
    assert has_plan(network, plan.remedies[0])


SLOW = ("expansion", "sustainable")
# For each planner: a size, changes to begin with, and changes that each make a plan harder.
SCREWS = {
    "livestock": (
        "4F-10P",
        [],
        ["demand x1.5", "sites.capacity x0.5 site=mill", "min_cycles +1", "survival_rate x0.7"],
    ),
    "sourcing": (
        "6x5x2",
        ["max_contracts=6"],
        ["demand x1.3", "max_contracts x0.7", "max_share x0.7"],
    ),
    "distribution": (
        "S1",
        ["sites.capacity=5000 site=warehouse"],
        ["demand x1.4", "sites.capacity x0.7 site=plant", "sites.capacity x0.6 site=warehouse"],
    ),
    "expansion": (
        "tiny",
        ["open plant"],
        ["funding.amount x0.1", "supply.capacity x0.2"],
    ),
    "sustainable": ("I10-M4-T2", [], ["fleet_budget x0.2", "supply.capacity x0.5", "demand x2"]),
}


@pytest.mark.parametrize(
    ("planner", "seed"),
    [(name, seed) for name in SCREWS for seed in range(1 if name in SLOW else 3)],
)
def test_a_network_tightened_until_it_is_impossible_is_explained(planner, seed):
    size, start, screws = SCREWS[planner]
    network, chance = after(generated(planner, size, seed), *start), random.Random(seed)
    while (plan := chainwright.solve(network, method="mip", gap=1)).found:
        network = after(network, *chance.choices(screws, k=2))
    assert plan.status == "infeasible"
    assert plan.shortfalls[0].message in plan.summary
    assert has_plan(network, plan.remedies[0])
