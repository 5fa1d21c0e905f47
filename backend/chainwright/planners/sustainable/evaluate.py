"""The three objectives and the rules of a sustainable plan, from its tables alone."""

import numpy as np

from chainwright.arrays import Floats
from chainwright.optimize.search import Tables
from chainwright.planners.audit import Audit
from chainwright.planners.limits import Gauge
from chainwright.planners.rows import numbered, totals
from chainwright.planners.stocks import audit_stock
from chainwright.planners.sustainable.data import ACTIVITIES, OBJECTIVES, Sustainable
from chainwright.planners.sustainable.tables import Decisions, decisions_in

_VALUE_COLUMNS = {
    "sites": "area",
    "production": "quantity",
    "stock": "quantity",
    "flows": "quantity",
    "trips": "trips",
    "fleet": "vehicles",
}


def sent_and_received(data: Sustainable, plan: Decisions) -> tuple[Floats, Floats]:
    """By site, product and period."""
    return totals([data.lanes.origin], plan.flows, plan.stock.shape), totals(
        [data.lanes.destination], plan.flows, plan.stock.shape
    )


def kg_km(data: Sustainable, plan: Decisions) -> Floats:
    return plan.flows * data.products.weight[:, None] * data.lanes.distance[:, None]


def km_driven(data: Sustainable, plan: Decisions) -> Floats:
    """There and back, by origin, mode and period."""
    lanes, shape = data.lanes, (*plan.trucks.shape, data.periods)
    return totals([lanes.origin, lanes.mode], 2 * lanes.distance * plan.trips, shape)


def jobs_by_site(data: Sustainable, plan: Decisions) -> dict[str, Floats]:
    """Each kind of job. All but the carriers' are staff."""
    carriers = kg_km(data, plan).sum(axis=(1, 2)) * data.modes.workers_per_kg_km[data.lanes.mode]
    return {
        "site_jobs": data.sites.workers * plan.used + data.sites.workers_per_area * plan.area,
        "production_jobs": plan.installed.sum(axis=2) @ data.technologies.workers,
        "driving_jobs": plan.trucks @ data.modes.workers,
        "carrier_jobs": totals([data.lanes.origin], carriers, plan.area.shape)
        * data.per_year
        / data.periods,
    }


def impact_by_category(data: Sustainable, plan: Decisions) -> dict[str, Floats]:
    """For each activity."""
    impacts, bought = (
        data.impacts,
        sent_and_received(data, plan)[0].sum(axis=2) * data.sites.of("supplier")[:, None],
    )
    amounts = (
        impacts.area @ plan.area,
        np.tensordot(impacts.supply, bought, 2),
        np.tensordot(impacts.technology, plan.made.sum(axis=(0, 3)), 2),
        np.tensordot(impacts.transport[:, data.lanes.mode], kg_km(data, plan).sum(axis=2), 2),
    )
    return dict(zip(ACTIVITIES, amounts, strict=True))


def investments(data: Sustainable, plan: Decisions) -> dict[str, float]:
    """What is paid at the start."""
    return {
        "buildings": float(data.sites.area_cost @ plan.area),
        "technologies": float(data.technologies.install_cost @ plan.installed.sum(axis=(0, 2))),
        "trucks": float(data.modes.vehicle_cost @ plan.trucks.sum(axis=0)),
    }


def present_values(data: Sustainable, plan: Decisions) -> dict[str, float]:
    """What each kind of income adds to the net present value, after tax."""
    sites, modes, lanes, price = data.sites, data.modes, data.lanes, data.products.price
    (sent, received), customers = sent_and_received(data, plan), sites.of("customer")
    staff = sum(jobs for kind, jobs in jobs_by_site(data, plan).items() if kind != "carrier_jobs")
    transport = (plan.flows * lanes.unit_cost).sum(axis=(0, 1)) + modes.cost_per_kg_km[
        lanes.mode
    ] @ kg_km(data, plan).sum(axis=1)
    margin = {
        "sales": price @ received[customers].sum(axis=0),
        "returns": -price @ sent[customers].sum(axis=0),
        "purchases": -(sent * data.raw_price).sum(axis=(0, 1)),
        "production": -data.technologies.unit_cost @ plan.made.sum(axis=(0, 2)),
        "holding": -(plan.stock * data.stocks.holding_cost).sum(axis=(0, 1)),
        "transport": -transport - modes.cost_per_km[lanes.mode] @ (2 * lanes.distance * plan.trips),
        "fixed_costs": -sites.fixed_cost @ plan.used / data.per_year,
        "labour": -np.sum(sites.labour_cost * staff) / data.per_year,
    }
    invested = sum(investments(data, plan).values())
    values = {kind: float(np.sum(data.margin_weight * amount)) for kind, amount in margin.items()}
    return values | {"investment": float(-data.investment_weight * invested)}


def _audit_sites(data: Sustainable, plan: Decisions, audit: Audit) -> None:
    sites, technologies, periods = data.sites, data.technologies, numbered(data.periods)
    at, (sent, received) = (
        (sites.names, data.products.names, periods),
        sent_and_received(data, plan),
    )
    keys = "site product period"
    run, used = ~sites.of("customer"), plan.used[:, None, None]
    audit.forbid(data.must_use & ~plan.used, "{} must be in use.", sites.names)
    audit.at_least(
        (sent + received).sum(axis=(1, 2)),
        1.0 * (run & plan.used),
        "{} is in use, but moves nothing.",
        sites.names,
    )
    for way, moved in (("out", sent), ("in", received)):
        limit = np.where(run, np.where(plan.used, sites.capacity, 0.0), np.inf)
        audit.at_most(
            moved.sum(axis=1),
            limit[:, None],
            "{} moves more than it may in period {}.",
            sites.names,
            periods,
            gauge=Gauge(f"Capacity {way}", "site period"),
        )
    suppliers = sites.of("supplier")[:, None, None]
    audit.at_most(
        sent * suppliers,
        data.supply,
        "{} cannot supply that much {} in period {}.",
        *at,
        gauge=Gauge("Supply", keys),
    )
    audit.at_least(
        sent,
        data.min_order * used,
        "{} ships less than its min_order of {} in period {}.",
        *at,
        gauge=Gauge("Minimum order", keys, where=data.min_order < data.supply),
    )

    possible = used & sites.of("plant")[:, None, None] & data.has_recipe
    audit.forbid(
        plan.installed & ~possible,
        "{} cannot have {} for {}.",
        sites.names,
        technologies.names,
        data.products.names,
    )
    for kind in ("make", "remake"):
        audit.at_most(
            plan.installed[:, technologies.kind == kind].sum(axis=1),
            1.0,
            f"{{}} has two technologies to {kind} {{}}.",
            *at,
        )
    most, least = (
        np.where(plan.installed, limit[:, None], 0.0)[..., None]
        for limit in (technologies.max_output, technologies.min_output)
    )
    making, by_technology = (
        (sites.names, technologies.names, *at[1:]),
        "site technology product period",
    )
    audit.at_most(
        plan.made,
        most,
        "{} makes more with {} than it may.",
        *making,
        gauge=Gauge("Maximum output", by_technology, where=least < most),
    )
    audit.at_least(
        plan.made,
        least,
        "{} makes less with {} than its min_output.",
        *making,
        gauge=Gauge("Minimum output", by_technology, where=least < most),
    )
    passing = ~sites.of("supplier", "customer")[:, None, None]
    gained, lost = (
        received + plan.made.sum(axis=1),
        sent + np.einsum("gki,sgkt->sit", data.recipe, plan.made),
    )
    audit_stock(audit, data.stocks, plan.stock, gained * passing, lost * passing, *at, kept=used)
    audit.at_most(plan.stock * ~used, 0.0, "{} is not in use, but holds {} in period {}.", *at)

    sized = sites.min_area < sites.max_area
    audit.at_least(
        plan.area,
        sites.min_area * plan.used,
        "{} is below its min_area.",
        sites.names,
        gauge=Gauge("Minimum area", "site", "m²", sized),
    )
    audit.at_most(
        plan.area,
        np.where(plan.used, sites.max_area, 0.0),
        "{} has more area than it may.",
        sites.names,
        gauge=Gauge("Maximum area", "site", "m²", sized),
    )
    filled = (
        data.products.volume @ (plan.stock + received) * sites.of("plant", "warehouse")[:, None]
    )
    audit.at_most(
        filled, plan.area[:, None], "{} has too little area in period {}.", sites.names, periods
    )
    customers, (fewest, all_worn) = ~run[:, None, None], data.return_limits
    audit.equal(
        received * customers, data.demand, "The demand of {} for {} is not met in period {}.", *at
    )
    audit.at_least(
        sent * customers,
        fewest,
        "{} returns too little {} in period {}.",
        *at,
        gauge=Gauge("Minimum returns", keys, where=fewest < all_worn),
    )
    audit.at_most(
        sent * customers,
        all_worn,
        "{} returns too much {} in period {}.",
        *at,
        gauge=Gauge("Returns available", keys, where=fewest < all_worn),
    )


def _audit_transport(data: Sustainable, plan: Decisions, audit: Audit) -> None:
    lanes, modes, kg = data.lanes, data.modes, data.products.weight @ plan.flows
    names, ends = data.sites.names, np.column_stack([lanes.origin, lanes.destination, lanes.mode])
    origins = [names[site] for site in lanes.origin]
    routes = [f"{names[a]} to {names[b]} by {modes.names[mode]}" for a, b, mode in ends.tolist()]
    on_lanes, free = (
        (routes, numbered(data.periods)),
        (modes.min_load < modes.max_load)[lanes.mode, None],
    )
    audit.at_most(
        plan.flows * ~lanes.carries,
        0.0,
        "Goods leave {} on a lane that may not carry them.",
        origins,
    )
    audit.forbid(
        (plan.trips % 1).any() or (plan.trucks % 1).any(), "Trips and trucks must be whole."
    )
    room = np.where(plan.trips > 0, modes.max_load[lanes.mode, None], 0.0) * np.maximum(
        plan.trips, 1
    )
    audit.at_most(
        kg,
        room,
        "A trip from {} is above max_load.",
        *on_lanes,
        gauge=Gauge("Full loads", "site period", "kg", free),
    )
    audit.at_least(
        kg,
        modes.min_load[lanes.mode, None] * plan.trips,
        "A trip from {} is below min_load.",
        *on_lanes,
        gauge=Gauge("Minimum load", "site period", "kg", free),
    )
    audit.at_most(
        kg,
        modes.contract_load[lanes.mode, None],
        "A lane from {} is above contract_load.",
        *on_lanes,
        gauge=Gauge("Contracted load", "site period", "kg"),
    )
    timed = np.isfinite(modes.hours) & (modes.kind == "truck")
    hours = km_driven(data, plan)[:, timed] / modes.speed[timed, None]
    audit.at_most(
        hours,
        (modes.hours[timed] * plan.trucks[:, timed])[..., None],
        "{} has too few trucks.",
        data.sites.names,
    )
    audit.forbid(
        (plan.trucks > 0) & ~np.outer(plan.used, modes.kind == "truck"),
        "{} cannot be the base of {}.",
        data.sites.names,
        modes.names,
    )
    audit.at_most(
        modes.vehicle_cost @ plan.trucks.sum(axis=0),
        data.fleet_budget,
        "The trucks cost more than fleet_budget.",
        gauge=Gauge("Fleet budget", unit="money"),
    )


def evaluate(data: Sustainable, tables: Tables) -> Audit:
    audit, plan = Audit(tables), decisions_in(data, tables)
    placed = (plan.area, plan.made, plan.stock, plan.flows, plan.trips, plan.trucks)
    for (table, column), array in zip(_VALUE_COLUMNS.items(), placed, strict=True):
        values = [row[column] for row in tables[table]]
        audit.forbid(min(values, default=0) < 0, f"A row of {table} has a negative {column}.")
        audit.forbid(
            abs(sum(values) - array.sum()) > 1e-9 * (1 + array.sum()),
            f"A row of {table} names a lane or a site that the network lacks.",
        )
    _audit_sites(data, plan, audit)
    _audit_transport(data, plan, audit)

    job_weight = data.sites.working_conditions / data.sites.gdp_index
    parts = {
        "npv": present_values(data, plan),
        "environment": {
            activity: float(impact.sum())
            for activity, impact in impact_by_category(data, plan).items()
        },
        "social": {
            kind: float(job_weight @ jobs) for kind, jobs in jobs_by_site(data, plan).items()
        },
    }
    audit.costs = parts[data.aim.objective]
    audit.objectives = {name: sum(part.values()) for name, part in parts.items()}
    for objective in OBJECTIVES:
        if (limit := data.aim.limits.get(objective.name)) is not None:
            # A limit near 0 on a difference of large sums is only as exact as they are.
            rounding = 1e-8 * sum(map(abs, parts[objective.name].values()))
            name = f"{'Least' if objective.maximise else 'Most'} {objective.title.lower()}"
            (audit.at_least if objective.maximise else audit.at_most)(
                audit.objectives[objective.name] + objective.sign * rounding,
                limit,
                f"The plan breaks {objective.limit}.",
                gauge=Gauge(name, unit="money" if objective.in_money else "points"),
            )
    return audit
