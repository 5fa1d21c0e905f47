import itertools
import random

import numpy as np
import pytest
from pydantic import ValidationError

from chainwright.network.changes import Change
from chainwright.network.changing import apply
from chainwright.network.lanes import read_lanes
from chainwright.network.lookup import Lookup
from chainwright.network.problems import InvalidNetwork, Report
from chainwright.network.tables import Network

FARMS, SHOPS, GOODS = ["F1", "F2"], ["S1", "S2", "S3"], ["Kale", "Leek"]
SITES = [
    {"site": site, "kind": kind, "latitude": 41.0 + n / 7, "longitude": 2.0 - n / 5}
    | ({"group": "North"} if site in ("S1", "S2") else {})
    for n, (site, kind) in enumerate(
        [(farm, "farm") for farm in FARMS] + [(shop, "customer") for shop in SHOPS]
    )
]
EFFECTS = {"multiply": lambda x: x * 1.5, "add": lambda x: x + 1.5, "set": lambda x: 0 * x + 1.5}


def network(settings=None, **tables):
    settings = {"planner": "distribution", "periods": 2} | (settings or {})
    products = [{"product": name} for name in GOODS]
    return Network.from_rows(settings, **{"sites": SITES, "products": products} | tables)


def change(action, place, value=None, **where):
    table, _, column = place.partition(".")
    return Change(action=action, table=table, column=column or None, value=value, where=where)


def meaning(of, table, column):
    """The values by site, product and period, and whether rows clash."""
    lookup = Lookup(of, "distribution", Report())
    grid = lookup.grid(table, site=SHOPS, product=GOODS, period=lookup.calendar)
    return np.where(grid.listed, grid.numbers(column), np.nan), not lookup.report.valid


def lane_costs(of):
    lookup = Lookup(of, "distribution", Report())
    costs = read_lanes(lookup, FARMS, SHOPS, product=GOODS).cost_or_infinity
    assert lookup.report.valid
    return costs


@pytest.mark.parametrize("place", ["demand.quantity", "production.workload"])
@pytest.mark.parametrize("action", EFFECTS)
def test_a_change_alters_the_chosen_cells_and_no_others_however_the_rows_overlap(place, action):
    table, column = place.split(".")
    axes = {"site": SHOPS, "product": GOODS, "period": [1, 2]}
    tried = 0
    for seed in range(150):
        draw = random.Random(seed)
        rows = [
            {key: draw.choice([None, *names]) for key, names in axes.items()}
            | {column: draw.choice([None, 2.0, 3.0, 7.0]), "site": draw.choice([None, *SHOPS])}
            for _ in range(draw.randint(1, 6))
        ]
        base = network(**{table: [row for row in rows if any(row.values())]})
        where = {
            k: draw.sample(v, draw.randint(1, 2)) for k, v in axes.items() if draw.random() < 0.5
        }
        before, clashes = meaning(base, table, column)
        chosen = np.array(
            [
                all(name in where.get(key, [name]) for key, name in zip(axes, cell, strict=True))
                for cell in itertools.product(*axes.values())
            ]
        ).reshape(before.shape)
        if clashes or not (before[chosen] > 0).any():
            continue
        after, clashes = meaning(apply(base, [change(action, place, 1.5, **where)]), table, column)
        assert not clashes, seed
        expected = np.where(chosen, EFFECTS[action](before), before)
        np.testing.assert_allclose(after, expected, err_msg=f"seed {seed}")
        tried += 1
    assert tried > 50


@pytest.mark.parametrize("action", EFFECTS)
@pytest.mark.parametrize("where", [{}, {"destination": ["North"]}, {"product": ["Leek"]}])
def test_lane_costs_change_alike_whether_a_rule_or_a_row_makes_the_lane(action, where):
    base = network(
        lane_rules=[{"origin": "farm", "destination": "customer", "cost_per_km": 0.1}],
        lanes=[
            {"origin": "F1", "destination": "S1", "unit_cost": 4.0},
            {"origin": "F2", "product": "Leek", "distance": 10.0},
        ],
    )
    expected = np.array(lane_costs(base))
    chosen = np.s_[:, :2] if "destination" in where else np.s_[..., 1] if where else np.s_[:]
    expected[chosen] = EFFECTS[action](expected[chosen])
    changed = apply(base, [change(action, "lanes.unit_cost", 1.5, **where)])
    np.testing.assert_allclose(lane_costs(changed), expected)


def test_a_period_is_chosen_by_its_number_or_its_label():
    demand = [{"period": "Jan 2027", "quantity": 10.0}, {"period": "2027-02", "quantity": 20.0}]
    for label in (2, "2", "2027-02"):
        changed = apply(
            network(demand=demand), [change("add", "demand.quantity", 1, period=[label])]
        )
        assert changed.table("demand")["quantity"] == [10, 21]


def test_sites_settings_and_rows_change_and_the_base_stays():
    base = network({"interest_rate": 0.1}, lanes=[{"origin": "F1", "destination": "S1"}])
    changed = apply(
        base,
        [
            change("set", "sites.status", "closed", site=["north"]),
            change("set", "sites.fixed_cost", 5, status=["candidate"], kind=["farm"]),
            change("multiply", "settings.interest_rate", 1.1),
            change("insert", "lanes.unit_cost", 3, origin=["farm"], destination=["S3"]),
            change("remove", "lanes", destination=["S1"]),
        ],
    )
    assert changed.table("sites")["status"] == [None, None, "closed", "closed", None]
    assert changed.table("sites")["fixed_cost"] == [5, 5, None, None, None]
    assert changed.settings["interest_rate"] == 0.11
    assert list(changed.table("lanes").rows()) == [
        {"origin": farm, "destination": "S3", "unit_cost": 3} for farm in FARMS
    ]
    assert base == network({"interest_rate": 0.1}, lanes=[{"origin": "F1", "destination": "S1"}])


@pytest.mark.parametrize(
    ("misfit", "said"),
    [
        (change("add", "demand.quantity", 1, site=["Nort"]), "Did you mean “North”"),
        (change("add", "demand.quantity", -11), "would be -1, and must be at least 0"),
        (change("add", "demand.quantity", 1, period=[3]), "no period “3”"),
        (change("multiply", "sites.capacity", 2), "No row there has a capacity"),
        (change("multiply", "settings.max_contracts", 2), "has no value"),
        (change("multiply", "supply.capacity", 2), "No row of supply fits"),
        (change("remove", "demand", site=["S1"]), "holds there and elsewhere too"),
    ],
)
def test_a_change_that_does_not_fit_is_refused_by_name(misfit, said):
    with pytest.raises(InvalidNetwork, match=f"Change 1 .*{said}"):
        apply(network(demand=[{"quantity": 10.0}]), [misfit])


@pytest.mark.parametrize(
    ("given", "said"),
    [
        (("add", "demnad.quantity", 1), "Did you mean “demand”"),
        (("add", "sites.status", 1), "not a number"),
        (("set", "sites.status", "shut"), "Choose from"),
        (("set", "demand.quantity", "many"), "takes a number"),
        (("set", "demand", 1), "Name the column"),
    ],
)
def test_a_change_that_the_format_does_not_allow_is_refused(given, said):
    with pytest.raises(ValidationError, match=said):
        change(*given)


def test_changes_read_as_a_planner_would_say_them():
    assert [
        str(change("multiply", "demand.quantity", 1.1, site=["North"])),
        str(change("set", "sites.status", "closed", site=["Farm 3"])),
        str(change("multiply", "lanes.unit_cost", 3)),
        str(change("add", "settings.max_contracts", -1)),
    ] == ["Demand +10% at North", "Close Farm 3", "Lane unit cost × 3", "Max contracts −1"]
