"""Shares a plan's whole cost among its customers, by following the goods."""

import numpy as np

from chainwright.arrays import Amounts, Floats
from chainwright.planners.distribution.figures.activity import Activity


def _per_unit(cost: Floats, amount: Floats) -> Floats:
    return np.divide(cost, amount, out=np.zeros(amount.shape), where=amount > 0)


def _paid(amounts: Floats, rates: Amounts) -> Floats:
    """Nothing where there is no amount, though the rate there may be infinite."""
    return amounts * np.where(amounts > 0, rates, 0.0)


def cost_to_serve(activity: Activity) -> dict[str, Floats]:
    """Each of the plan's costs by customer. What reaches no customer is left out."""
    data, flows, made = activity.data, activity.flows, activity.made
    outbound = flows.outbound.sum(axis=3)

    def passed_on(cost: Floats) -> Floats:
        """A cost by warehouse and product, shared by the units of it that the warehouse ships."""
        return np.einsum("wcp,wp->c", outbound, _per_unit(cost, outbound.sum(axis=1)))

    def carried(inbound: Floats, direct: Floats) -> Floats:
        """From the rates on the lanes that leave the plants."""
        indirect = passed_on(_paid(flows.inbound, inbound).sum(axis=(0, 3)))
        return indirect + _paid(flows.direct, direct).sum(axis=(0, 2, 3))

    setups = _per_unit(data.setup_cost[:, None] * activity.runs, made.sum(axis=1))[:, None, None]
    plants = _per_unit(data.plant_cost, made.sum(axis=(1, 2)))[:, None, None, None]
    rents = _per_unit(data.warehouse_cost, outbound.sum(axis=(1, 2)))
    last_leg = _paid(flows.outbound, data.outbound).sum(axis=(0, 2, 3))
    return {
        "production": carried(data.unit_cost[:, None], data.unit_cost[:, None]),
        "transport": carried(data.inbound, data.direct) + last_leg,
        "holding": passed_on((activity.stock * data.stocks.holding_cost).sum(axis=2)),
        "setups": carried(setups, setups),
        "warehouses": rents @ outbound.sum(axis=2),
        "plants": carried(plants, plants),
        "shortages": _paid(activity.short, data.shortage_cost).sum(axis=(1, 2)),
    }
