import json
from dataclasses import replace

import pytest

from chainwright.engine.checking import check
from chainwright.files import network_bytes, read_document
from chainwright.network.tables import Network
from tests.planning import changed, rows, solved

BUSY = Network.from_rows(
    {"planner": "livestock", "cleanout_periods": 2, "survival_rate": 0.9, "min_cycles": 2},
    sites=rows(
        "site kind capacity status",
        ("Mill", "mill", 900.0),
        ("Plant", "plant"),
        ("A", "farm", 100.0),
        ("B", "farm", 60.5, "open"),
        ("C", "farm", 40.0),
        ("Sold", "farm", 10.0, "closed"),
    ),
    diet=rows("age product quantity", (1, "Starter", 2.0), (2, "Grower", 3.0)),
    herds=rows("site age head", ("A", 1, 95), ("C", 3), ("Sold", 1)),
    starts=rows("site period", ("B", 1), ("C", 4)),
    demand=rows(
        "product period quantity shortage_cost",
        ("Pig", None, 30.0, 50.0),
        ("Pig", 3, 70.0),
        ("Pig", 9, 45.0, 80.0),
    ),
    production=rows(
        "product period setup_cost unit_cost",
        (None, None, 40.0, 0.5),
        ("Grower", 2, 90.0),
        ("Starter", 9, 70.0),
    ),
    storage=rows(
        "site product period holding_cost initial_stock min_stock",
        ("Mill", None, None, 0.1, 50.0, 20.0),
        ("Plant", "Pig", 1, 1.0, 35.0),
        ("Plant", "Pig", 9, 4.0),
    ),
)


def roll(network, plan, demand=0.0):
    """Through a file, which must hold the whole of it."""
    checked = check(network)
    name = network.setting("name") or "Pigs"
    rolled = checked.planner.rolling.next_network(checked.shown(plan), demand, name)
    assert check(*read_document(json.loads(network_bytes(rolled, "json")))).network == rolled
    return rolled


def rest_of(plan, periods):
    """The plan without its first period, and with a new last one in which nothing moves."""
    tables = {
        name: [row | {"period": row["period"] - 1} for row in table if row["period"] > 1]
        for name, table in plan.tables.items()
    }
    tables["stock"] += [row for row in plan.tables["stock"] if row["period"] == periods]
    return replace(plan, tables=tables)


def cost_in(period, network, plan):
    checked = check(network)
    tables = {name: [r for r in t if r["period"] == period] for name, t in plan.tables.items()}
    return checked.planner.evaluate(checked.data, tables).objective


def small(settings, *periods):
    """One farm, a cycle of one period, and products that have no names."""
    return Network.from_rows(
        settings,
        sites=rows("site kind capacity", ("M", "mill"), ("P", "plant"), ("F", "farm", 10.0)),
        diet=[{"age": 1, "quantity": 1.0}],
        production=[{"setup_cost": 5.0}],
        storage=[{"holding_cost": 1.0, "initial_stock": 3.0}],
        demand=[{"period": period, "quantity": 1.0} for period in periods],
    )


@pytest.fixture(scope="module")
def plan():
    return solved(BUSY, "mip")


def test_the_rest_of_a_plan_stays_valid_and_costs_what_is_left(plan):
    network, cost = BUSY, plan.objective
    for _ in range(11):
        cost -= cost_in(1, network, plan)
        network, plan = roll(network, plan), rest_of(plan, 9)
        cost += cost_in(9, network, plan)
        checked = check(network)
        audit = checked.planner.evaluate(checked.data, plan.tables)
        assert audit.violations == []
        assert audit.objective == pytest.approx(cost)
        assert [p for p in checked.report.ordered() if p.severity != "notice"] == []
    assert network.setting("name") == "Pigs (rolled 11 periods)"


def test_a_farm_owes_only_the_cycles_that_it_has_not_started(plan):
    network, owed = BUSY, {"A": 1, "B": 2, "C": 1}
    for _ in range(9):
        for farm in (row["site"] for row in plan.tables["starts"] if row["period"] == 1):
            owed[farm] = max(0, owed[farm] - 1)
        network, plan = roll(network, plan), rest_of(plan, 9)
        assert check(network).data.cycles_owed.tolist() == list(owed.values())
    assert not any(owed.values())


def test_an_open_farm_is_not_made_to_start_again():
    network = changed(BUSY, {"min_cycles": 0}, demand=[{"period": 9, "quantity": 0.0}])
    for _ in range(6):
        network = roll(network, plan := solved(network, "mip"))
    assert plan.tables["starts"] == []


def test_herds_age_and_keep_their_clean_outs_and_agreed_starts(plan):
    rolled = roll(BUSY, plan)
    herds = rows("site age head", ("A", 2, 95), ("B", 1), ("C", 4), ("Sold", 2))
    assert list(rolled.table("herds").rows()) == herds
    assert list(rolled.table("starts").rows()) == [{"site": "C", "period": 3}]
    assert check(rolled).data.may_start.argmax(axis=1).tolist() == [2, 3, 0]


def test_the_new_last_period_has_the_demand_given_and_the_costs_of_the_last(plan):
    data = check(roll(BUSY, plan, 12.0)).data
    assert data.demand.tolist() == [30, 70, 30, 30, 30, 30, 30, 45, 12]
    assert data.shortage_cost[-3:].tolist() == [50, 80, 80]
    assert data.setup_cost[data.feeds.index("Starter"), -3:].tolist() == [40, 70, 70]
    assert data.pens.holding_cost.tolist() == [0] * 7 + [4, 4]


@pytest.mark.parametrize(
    ("settings", "periods", "labels"),
    [
        ({}, ("2027-03-01", "2027-03-08"), ("2027-03-08", "2027-03-15")),
        ({}, ("2026-W52", "2026-W53"), ("2026-W53", "2027-W01")),
        ({}, ("Nov 2027", "Dec 2027"), ("Dec 2027", "Jan 2028")),
        ({}, (2027, 2028), ("2028", "2029")),
        ({"start_date": "2027-03-01", "period_length": "week"}, (1, 2), ("2027-W10", "2027-W11")),
    ],
)
def test_the_calendar_moves_on_in_the_form_that_it_had(settings, periods, labels):
    network = small(settings, *periods)
    rolled = roll(network, solved(network, "mip"), 4.0)
    data = check(rolled).data
    assert (data.calendar.labels, data.demand.tolist()) == (labels, [1, 4])
    assert (data.pens.initial, data.silos.initial.tolist()) == (2, [0])
    assert roll(rolled, solved(rolled, "mip")).setting("name") == f"Pigs (from {labels[1]})"
