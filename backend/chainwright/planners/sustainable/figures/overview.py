"""The three objectives, and the network on a map."""

import numpy as np

from chainwright.arrays import Floats
from chainwright.planners.planner import Shown
from chainwright.planners.rows import totals
from chainwright.planners.sustainable.data import Sustainable
from chainwright.planners.sustainable.evaluate import sent_and_received
from chainwright.planners.sustainable.figures.parts import objective_facts, regions
from chainwright.planners.sustainable.tables import Decisions, decisions_in
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing
from chainwright.views.charts import heading
from chainwright.views.flow_map import Link, Pin, flow_map, legend_below
from chainwright.views.pickers import pick_or_all, pick_periods, pick_products


def _links(data: Sustainable, carried: Floats) -> list[Link]:
    """`carried` is by lane and product. An empty link of each series keeps its colour."""
    sites, lanes, returned = data.sites.names, data.lanes, data.products.kind == "recovered"
    series = [*data.modes.names, "Returns"]
    amounts = np.zeros((len(sites), len(sites), len(series)))
    amounts[lanes.origin, lanes.destination, lanes.mode] = carried @ ~returned
    amounts[..., -1] = totals(
        [lanes.origin, lanes.destination], carried @ returned, amounts.shape[:2]
    )
    return [Link("", "", 0.0, name) for name in series] + [
        Link(sites[origin], sites[destination], float(amounts[origin, destination, n]), series[n])
        for origin, destination, n in np.argwhere(amounts > 1e-6)
    ]


def _map(shown: Shown[Sustainable], plan: Decisions, controls: Controls) -> Chart:
    data, quantity, region = shown.data, shown.data.units.quantity, regions(shown)
    periods, names = pick_periods(controls, data.calendar), list(dict.fromkeys(region))
    products = pick_products(controls, data.products.names)
    inside = np.isin(region, names[pick_or_all(controls, "region", "Region", "All regions", names)])
    # Candidates that were turned down would crowd the few sites in use.
    pinned = inside & (plan.used | bool(controls.pick("sites", "Sites", ["In use", "All"])))
    carried = np.zeros(plan.flows.shape[:2])
    carried[:, products] = plan.flows[:, products, periods].sum(axis=2)
    carried[~(inside[data.lanes.origin] & inside[data.lanes.destination])] = 0.0
    sent, received = (
        moved[:, products, periods].sum(axis=(1, 2)) for moved in sent_and_received(data, plan)
    )
    pins = [
        Pin(
            data.sites.names[site],
            bool(plan.used[site]),
            float(max(sent[site], received[site])),
            f"Receives {quantity(received[site])}, sends {quantity(sent[site])}"
            if plan.used[site]
            else "Not used",
        )
        for site in np.flatnonzero(pinned if pinned.any() else inside)
    ]
    note = "A wider line carries more. Returns have one colour, whatever their mode."
    if not inside.all():
        note += " Lanes to other regions are left out."
    drawn = legend_below(flow_map(shown.lookup, pins, _links(data, carried), 660), room=0.2)
    return Chart("How goods travel, and come back", drawn, note)


def _sites(data: Sustainable, plan: Decisions) -> Listing:
    sent, received = (moved.sum(axis=(1, 2)) for moved in sent_and_received(data, plan))
    rows = [
        {
            "site": data.sites.names[site],
            "kind": heading(data.sites.kind[site]),
            "area": float(plan.area[site]) or None,
            "received": float(received[site]) or None,
            "sent": float(sent[site]),
        }
        for site in np.flatnonzero(plan.used & ~data.sites.of("customer"))
    ]
    columns = [
        Column("site", "Site"),
        Column("kind", "Kind"),
        Column("area", "Area", "number"),
        Column("received", "Receives", "quantity"),
        Column("sent", "Sends", "quantity"),
    ]
    return Listing("Sites in use", columns, rows, "Over the whole plan.", empty="No site is used.")


def overview(shown: Shown[Sustainable], controls: Controls) -> list[Block]:
    data, plan = shown.data, decisions_in(shown.data, shown.plan.tables)
    run = ~data.sites.of("customer")
    in_use = Fact("Sites in use", f"{plan.used[run].sum():,}", f"of {run.sum():,}")
    return [
        Facts([*objective_facts(shown).values(), in_use]),
        _map(shown, plan, controls),
        _sites(data, plan),
    ]
