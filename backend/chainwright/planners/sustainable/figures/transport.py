"""What each mode carries, the trucks to buy, and the lanes in use."""

import numpy as np

from chainwright.planners.planner import Shown
from chainwright.planners.rows import totals
from chainwright.planners.sustainable.data import Sustainable
from chainwright.planners.sustainable.evaluate import kg_km, km_driven
from chainwright.planners.sustainable.figures.parts import stacked
from chainwright.planners.sustainable.tables import Decisions, decisions_in
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing, Note
from chainwright.wording import number

_CARGO = {"finished": "Finished goods", "raw": "Raw materials", "recovered": "Returns"}


def _fleet(data: Sustainable, plan: Decisions) -> Listing:
    modes, busiest = data.modes, km_driven(data, plan).max(axis=2)
    rows = [
        {
            "base": data.sites.names[site],
            "mode": modes.names[mode],
            "trucks": (trucks := int(plan.trucks[site, mode])),
            "use": float(busiest[site, mode] / modes.speed[mode] / modes.hours[mode] / trucks)
            if 0 < modes.hours[mode] < np.inf
            else None,
            "cost": float(trucks * modes.vehicle_cost[mode]),
        }
        for site, mode in np.argwhere(plan.trucks)
    ]
    columns = [
        Column("base", "Based at"),
        Column("mode", "Mode"),
        Column("trucks", "Trucks", "number"),
        Column("use", "Hours used", "percent"),
        Column("cost", "Cost", "money"),
    ]
    note = f"Hours are those of the busiest {data.calendar.length}."
    return Listing("Fleet", columns, rows, note, empty="No truck is bought.")


def _lanes(data: Sustainable, plan: Decisions) -> Listing:
    lanes, units = data.lanes, plan.flows.sum(axis=2)
    rows = [
        {
            "from": data.sites.names[lanes.origin[lane]],
            "to": data.sites.names[lanes.destination[lane]],
            "mode": data.modes.names[lanes.mode[lane]],
            "trips": int(plan.trips[lane].sum()),
            "units": float(units[lane].sum()),
            "returns": float(units[lane, data.products.kind == "recovered"].sum()) or None,
        }
        for lane in np.argsort(-units.sum(axis=1), kind="stable")
        if units[lane].any()
    ]
    columns = [
        Column("from", "From"),
        Column("to", "To"),
        Column("mode", "Mode"),
        Column("trips", "Trips", "number"),
        Column("units", "Carries", "quantity"),
        Column("returns", "Of it, returns", "quantity"),
    ]
    return Listing("Lanes", columns, rows)


def transport(shown: Shown[Sustainable], controls: Controls) -> list[Block]:
    data, plan = shown.data, decisions_in(shown.data, shown.plan.tables)
    if not plan.flows.any():
        return [Note("Nothing is shipped.")]
    modes, money = data.modes, data.units.money
    hauled = totals(
        [data.lanes.mode],
        kg_km(data, plan).sum(axis=2) / 1000,
        (len(modes.names), len(data.products.names)),
    )
    budget = f"budget {money(data.fleet_budget)}" if np.isfinite(data.fleet_budget) else ""
    facts = [
        Fact("Trucks", number(plan.trucks.sum())),
        Fact("Fleet cost", money(plan.trucks.sum(axis=0) @ modes.vehicle_cost), budget),
        Fact("Trips", number(plan.trips.sum()), "by every mode"),
        Fact("Freight", number(hauled.sum()), "tonne-km"),
    ]
    cargo = {name: hauled @ (data.products.kind == kind) for kind, name in _CARGO.items()}
    return [
        Facts(facts),
        Chart("Freight by mode", stacked(modes.names, cargo, "tonne-km")),
        _fleet(data, plan),
        _lanes(data, plan),
    ]
