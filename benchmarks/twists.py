"""Makes a generated network unlike the generator's, to show that no method leans on its habits."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from chainwright.engine.checking import check
from chainwright.network.changes import Change
from chainwright.network.changing import apply
from chainwright.network.fields import TABLES
from chainwright.network.tables import Network, Table

_CAPACITIES = {"sites": ["capacity"], "supply": ["capacity", "yield"]}
_ROOM, _TIGHTEST = 1.15, 0.5
_KEPT_SHARE, _FEWEST_KEPT = 0.3, 3
_CLUSTERS, _SCATTER = 4, 0.03


def _scaled(network: Network, columns: dict[str, list[str]], factor: float) -> Network:
    changes = [
        Change(action="multiply", table=table, column=column, value=factor)
        for table, names in columns.items()
        for column in names
        if column in (network.settings if table == "settings" else network.table(table).columns)
    ]
    return apply(network, changes)


def _with_money(network: Network, factor: float) -> Network:
    money = {
        name: [column for column, field in table.fields.items() if field.unit.startswith("money")]
        for name, table in TABLES.items()
    }
    return _scaled(network, money, factor)


def _tight_mill(network: Network) -> Network:
    """A mill that makes a quarter more than is eaten in an average period."""
    eaten = sum(network.table("demand")["quantity"]) * sum(network.table("diet")["quantity"])
    capacity = 1.25 * eaten / network.setting("periods")
    mill = Change(
        action="set", table="sites", column="capacity", value=capacity, where={"site": ["mill"]}
    )
    return apply(network, [mill])


def _tight(network: Network, _: np.random.Generator) -> Network:
    """Capacities 15% above the least that the quick checks allow, but no less than half."""
    if network.setting("planner") == "livestock":
        return _tight_mill(network)
    low, high = 0.0, 1.0
    for _ in range(7):
        middle = (low + high) / 2
        if check(_scaled(network, _CAPACITIES, middle)).obstacles:
            low = middle
        else:
            high = middle
    return _scaled(network, _CAPACITIES, min(1.0, max(_ROOM * high, _TIGHTEST)))


def _with_lanes(network: Network, rows: list[dict]) -> Network:
    return replace(network, tables=network.tables | {"lanes": Table.from_rows("lanes", rows)})


def _kinds(network: Network) -> dict[str, str]:
    return dict(zip(network.table("sites")["site"], network.table("sites")["kind"], strict=True))


def _sparse(network: Network, draw: np.random.Generator) -> Network:
    """Each site keeps its lanes from three in ten of the sites of each kind."""
    kinds, rows = _kinds(network), list(network.table("lanes").rows())
    origins = defaultdict(dict)
    for row in rows:
        origins[row["destination"], kinds[row["origin"]]][row["origin"]] = None
    kept = {
        (origin, destination)
        for (destination, _), names in origins.items()
        for origin in draw.permutation(list(names))[
            : max(_FEWEST_KEPT, round(_KEPT_SHARE * len(names)))
        ].tolist()
    }
    return _with_lanes(network, [r for r in rows if (r["origin"], r["destination"]) in kept])


def _clustered(network: Network, draw: np.random.Generator) -> Network:
    """Every customer has the lanes of one of four, at nearly the same costs."""
    customers = [site for site, kind in _kinds(network).items() if kind == "customer"]
    rows, centres = list(network.table("lanes").rows()), customers[:_CLUSTERS]
    lanes = [row for row in rows if not {row["origin"], row["destination"]} & set(customers)]
    of_centre = {c: [r for r in rows if c in (r["origin"], r["destination"])] for c in centres}
    for customer in customers:
        centre = centres[draw.integers(len(centres))]
        for row in of_centre[centre]:
            end = "origin" if row["origin"] == centre else "destination"
            cost = row.get("unit_cost", 0.0) * draw.uniform(1 - _SCATTER, 1 + _SCATTER)
            lanes.append(row | {end: customer, "unit_cost": cost})
    return _with_lanes(network, lanes)


TWISTS: dict[str, Callable[[Network, np.random.Generator], Network]] = {
    "tight": _tight,
    "sparse": _sparse,
    "clustered": _clustered,
    "dear": lambda network, _: _with_money(network, 1e6),
    "cheap": lambda network, _: _with_money(network, 1e-6),
}
NEED_LANES = ("sparse", "clustered")


def twisted(network: Network, twist: str, seed: int) -> Network:
    return TWISTS[twist](network, np.random.default_rng(seed))
