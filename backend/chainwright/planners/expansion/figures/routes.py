"""The network of each year on a map."""

import numpy as np

from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.figures.growth import Growth
from chainwright.planners.planner import Shown
from chainwright.views.blocks import Block, Chart, Controls, Fact, Facts
from chainwright.views.flow_map import Link, Pin, flow_map, legend_below
from chainwright.wording import listing, percent

_MOST_OF_A_LEG = 150


def _pins(growth: Growth, year: int) -> list[Pin]:
    data, flows = growth.data, growth.flows
    plant_open, warehouse_open = np.split(growth.design.opened[:, year], [len(data.plants)])
    bought, made, shipped, sold = (
        growth.by_year(amounts.sum(axis=1))[:, year]
        for amounts in (
            flows.procuring.sum(axis=1),
            growth.made,
            flows.outbound.sum(axis=1),
            growth.sold,
        )
    )
    kinds = (
        (data.suppliers, bought > 0, bought, "Supplies", "Not used"),
        (data.plants, plant_open, made, "Makes", "Not open"),
        (data.warehouses, warehouse_open, shipped, "Ships", "Not open"),
        (data.customers, sold > 0, sold, "Buys", "Not served"),
    )
    return [
        Pin(site, bool(used), amount, f"{verb} {data.units.quantity(amount)}" if used else idle)
        for sites, in_use, amounts, verb, idle in kinds
        for site, used, amount in zip(sites, in_use, amounts.tolist(), strict=True)
    ]


def _links(growth: Growth, year: int) -> tuple[list[Link], str]:
    """The lanes that are drawn, and a word on those that are not."""
    data, flows = growth.data, growth.flows
    legs = {
        "Plant to warehouse": (data.plants, data.warehouses, flows.inbound),
        "Warehouse to customer": (data.warehouses, data.customers, flows.outbound),
        "Supplier to plant": (data.suppliers, data.plants, flows.procuring),
    }
    links, used = [], 0
    for leg, (origins, destinations, amounts) in legs.items():
        carried = amounts[..., data.year_of == year].sum(axis=(2, 3))
        own = [
            Link(origins[start], destinations[end], float(carried[start, end]), leg)
            for start, end in np.argwhere(carried)
        ]
        used += len(own)
        # The empty link keeps the leg's colour in a year in which it carries nothing.
        links += [Link("", "", 0.0, leg), *sorted(own, key=lambda n: -n.amount)[:_MOST_OF_A_LEG]]
    drawn = len(links) - len(legs)
    return links, f" The {drawn} busiest of {used:,} lanes are drawn." if drawn < used else ""


def _facts(growth: Growth, year: int) -> Facts:
    data, facts = growth.data, []
    sites, opened = data.facilities, growth.design.opened
    new = opened[:, year] & ~(opened[:, year - 1] if year else sites.existing)
    is_plant = np.arange(len(sites.names)) < len(data.plants)
    for label, kind in (("Plants open", is_plant), ("Warehouses open", ~is_plant)):
        names = [sites.names[site] for site in np.flatnonzero(new & kind)]
        note = f"new: {listing(names, 3)}" if names else f"of {kind.sum():,}"
        facts.append(Fact(label, f"{opened[kind, year].sum():,}", note))
    sold, asked = (growth.by_year(a)[..., year].sum() for a in (growth.sold, data.demand))
    share = f"{percent(sold / asked)} of the demand" if asked else ""
    return Facts([*facts, Fact("Sold", data.units.quantity(sold), share)])


def routes(shown: Shown[Expansion], controls: Controls) -> list[Block]:
    growth = Growth(shown)
    year = controls.pick("year", "Year", growth.years, slider=True)
    links, left_out = _links(growth, year)
    drawn = legend_below(flow_map(shown.lookup, _pins(growth, year), links, 620))
    title = f"The network in {growth.years[year].lower()}"
    return [_facts(growth, year), Chart(title, drawn, f"A wider line carries more.{left_out}")]
