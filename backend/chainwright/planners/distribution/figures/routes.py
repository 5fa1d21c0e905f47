"""How goods travel: on a map, and as a Sankey diagram."""

import numpy as np

from chainwright.arrays import Floats
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.figures.activity import Activity
from chainwright.planners.planner import Shown
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing, Note
from chainwright.views.flow_map import Link, Pin, flow_map, legend_below
from chainwright.views.pickers import pick_periods, pick_products
from chainwright.views.sankey import sankey
from chainwright.wording import counted, percent

_MOST_LINES = 600
_DIRECT = "Direct from plant"


class _Lanes:
    """What each lane carries of the chosen products in the chosen periods."""

    def __init__(self, activity: Activity, controls: Controls) -> None:
        self.data = data = activity.data
        periods = pick_periods(controls, data.calendar)
        self._chosen = (..., pick_products(controls, data.products), periods)
        self.inbound = self.total(activity.flows.inbound)
        self.outbound = self.total(activity.flows.outbound)
        self.direct = self.total(activity.flows.direct)

    def total(self, amounts: Floats) -> Floats:
        return amounts[self._chosen].sum(axis=(-2, -1))

    def links(self) -> list[Link]:
        """The largest first, after an empty link of each leg, which keeps the leg's colour."""
        data = self.data
        legs = {
            "Plant to warehouse": (data.plants, data.warehouses, self.inbound),
            "Warehouse to customer": (data.warehouses, data.customers, self.outbound),
            _DIRECT: (data.plants, data.customers, self.direct),
        }
        links = [
            Link(origins[start], destinations[end], float(amounts[start, end]), leg)
            for leg, (origins, destinations, amounts) in legs.items()
            for start, end in np.argwhere(amounts)
        ]
        return [Link("", "", 0.0, leg) for leg in legs] + sorted(links, key=lambda n: -n.amount)


def _pins(activity: Activity, lanes: _Lanes) -> list[Pin]:
    data, quantity = activity.data, activity.data.units.quantity
    everyone = np.ones(len(data.customers), dtype=bool)
    kinds = (
        (data.plants, activity.plant_open, activity.made, "Makes"),
        (data.warehouses, activity.warehouse_open, activity.shipped, "Ships"),
        (data.customers, everyone, activity.delivered, "Receives"),
    )
    return [
        Pin(site, bool(used), amount, f"{verb} {quantity(amount)}" if used else "Not used")
        for sites, in_use, amounts, verb in kinds
        for site, used, amount in zip(sites, in_use, lanes.total(amounts).tolist(), strict=True)
    ]


def _facts(shown: Shown[Distribution], activity: Activity, lanes: _Lanes) -> Facts:
    data, units = shown.data, shown.data.units
    delivered, short = lanes.total(activity.delivered).sum(), lanes.total(activity.short).sum()
    facts = [
        Fact("Total cost", units.money(sum(shown.plan.costs.values())), "of the whole plan"),
        Fact(
            "Warehouses open",
            f"{activity.warehouse_open.sum():,}",
            f"of {len(data.warehouses):,}",
        ),
        Fact(
            "Set-ups",
            f"{activity.runs.sum():,}",
            f"at {activity.runs.any(axis=1).sum():,} of {counted(len(data.plants), 'plant')}",
        ),
        Fact(
            "Delivered",
            units.quantity(delivered),
            f"{units.quantity(short)} short" if short else "all of the demand",
        ),
    ]
    return Facts(facts)


def overview(shown: Shown[Distribution], controls: Controls) -> list[Block]:
    activity = Activity(shown)
    lanes = _Lanes(activity, controls)
    links, note = lanes.links(), "A wider line carries more."
    if (used := sum(link.amount > 0 for link in links)) > _MOST_LINES:
        links = links[: _MOST_LINES - used]
        note += f" The {_MOST_LINES} busiest of {used:,} lanes are drawn."
    drawn = legend_below(flow_map(shown.lookup, _pins(activity, lanes), links, 620))
    return [
        _facts(shown, activity, lanes),
        Chart("How goods travel", drawn, note),
        Chart("Costs of the whole plan", charts.cost_bars(shown.plan.costs, shown.data.units)),
    ]


def flows(shown: Shown[Distribution], controls: Controls) -> list[Block]:
    lanes, quantity = _Lanes(Activity(shown), controls), shown.data.units.quantity
    links = lanes.links()
    rows = [
        {"from": link.origin, "to": link.destination, "leg": link.series, "amount": link.amount}
        for link in links
        if link.amount
    ]
    if not rows:
        return [Note("Nothing is shipped.")]
    ways = {"Through warehouses": lanes.outbound.sum(), "Direct": lanes.direct.sum()}
    delivered = sum(ways.values())
    facts = [
        Fact(
            way, quantity(amount), f"{percent(amount / delivered)} of deliveries" if amount else ""
        )
        for way, amount in ways.items()
    ]
    columns = [
        Column("from", "From"),
        Column("to", "To"),
        Column("leg", "Leg"),
        Column("amount", "Carries", "quantity"),
    ]
    note = "Where a warehouse ships more or less than it receives, its stock makes the difference."
    return [
        Facts([*facts, Fact("Lanes used", f"{len(rows):,}")]),
        Chart("From plants to customers", sankey(shown.lookup, links, _DIRECT), note),
        Listing("Lanes", columns, rows),
    ]
