"""Net present value, environmental impact and social benefit, as sums over the model's variables."""

from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Floats, Ints
from chainwright.optimize.model import Sum
from chainwright.planners.sustainable.data import Sustainable


@dataclass(frozen=True)
class Variables:
    """The columns of each of a plan's `Decisions`."""

    used: Ints
    area: Ints
    installed: Ints
    made: Ints
    stock: Ints
    flows: Ints
    trips: Ints
    trucks: Ints


def _add_staff(total: Sum, data: Sustainable, of: Variables, per_worker: Floats) -> None:
    """`per_worker` is by site."""
    total.add(of.used, per_worker * data.sites.workers)
    total.add(of.area, per_worker * data.sites.workers_per_area)
    total.add(of.installed, np.outer(per_worker, data.technologies.workers)[..., None])
    total.add(of.trucks, np.outer(per_worker, data.modes.workers))


def _kg_km(data: Sustainable) -> Floats:
    """Of one unit, by lane, product and period."""
    return data.products.weight[:, None] * data.lanes.distance[:, None]


def npv(data: Sustainable, of: Variables) -> Sum:
    sites, modes, lanes, price, weight = (
        data.sites,
        data.modes,
        data.lanes,
        data.products.price,
        data.margin_weight,
    )
    total = Sum(float(price @ data.demand.sum(axis=0) @ weight))
    bought = (
        data.raw_price[lanes.origin]
        + np.outer(sites.of("customer")[lanes.origin], price)[..., None]
    )
    total.add(
        of.flows,
        -weight
        * (bought + lanes.unit_cost + modes.cost_per_kg_km[lanes.mode, None, None] * _kg_km(data)),
    )
    total.add(of.trips, -weight * modes.cost_per_km[lanes.mode, None] * 2 * lanes.distance)
    total.add(of.made, -weight * data.technologies.unit_cost[:, None, None])
    total.add(of.stock, -weight * data.stocks.holding_cost)
    yearly = weight.sum() / data.per_year
    total.add(of.used, -yearly * sites.fixed_cost)
    _add_staff(total, data, of, -yearly * sites.labour_cost)
    total.add(of.area, -data.investment_weight * sites.area_cost)
    total.add(of.installed, -data.investment_weight * data.technologies.install_cost[:, None])
    total.add(of.trucks, -data.investment_weight * modes.vehicle_cost)
    return total


def environment(data: Sustainable, of: Variables) -> Sum:
    total, impacts, lanes = Sum(), data.impacts, data.lanes
    total.add(of.area, impacts.area.sum(axis=0))
    total.add(
        of.flows,
        (impacts.supply.sum(axis=0) * data.sites.of("supplier")[:, None])[lanes.origin, :, None],
    )
    total.add(of.made, impacts.technology.sum(axis=0)[..., None])
    total.add(of.flows, impacts.transport.sum(axis=0)[lanes.mode, :, None] * _kg_km(data))
    return total


def social(data: Sustainable, of: Variables) -> Sum:
    total, lanes, per_job = Sum(), data.lanes, data.sites.working_conditions / data.sites.gdp_index
    _add_staff(total, data, of, per_job)
    carriers = (
        per_job[lanes.origin]
        * data.modes.workers_per_kg_km[lanes.mode]
        * data.per_year
        / data.periods
    )
    total.add(of.flows, carriers[:, None, None] * _kg_km(data))
    return total


SUMS = {"npv": npv, "environment": environment, "social": social}
