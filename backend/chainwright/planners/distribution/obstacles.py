"""Quick proofs that no plan can meet the demand."""

import numpy as np

from chainwright.planners.audit import exceeds
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.shortfalls import (
    MOST_OBSTACLES,
    Obstacle,
    dearest,
    new_lanes,
    new_production,
    obstacle,
)
from chainwright.wording import number


def obstacles(data: Distribution) -> list[Obstacle]:
    return _unreached(data) or _overloaded(data)


def _unreached(data: Distribution) -> list[Obstacle]:
    supplied = (np.isfinite(data.inbound) & data.can_make[:, None]).any(axis=0)
    stocked = np.logical_or.accumulate(supplied, axis=2) | (data.stocks.initial > 0)[..., None]
    reached = (np.isfinite(data.outbound) & stocked[:, None]).any(axis=0)
    reached = reached | (np.isfinite(data.direct) & data.can_make[:, None]).any(axis=0)
    unreached, found = (data.required > 0) & ~reached, {}
    for customer in np.flatnonzero(unreached.any(axis=(1, 2)))[:MOST_OBSTACLES]:
        product, period = np.argwhere(unreached[customer])[0]
        name, goods, when = (
            data.customers[customer],
            data.products[product],
            data.calendar.name(period),
        )
        stocking = [
            site
            for site, has in zip(data.warehouses, stocked[:, product, period], strict=True)
            if has
        ]
        making = [
            site
            for site, can in zip(data.plants, data.can_make[:, product, period], strict=True)
            if can
        ]
        limit = "lanes"
        cures = new_lanes(
            stocking + making, [name], "unit_cost", dearest(data.outbound, data.direct)
        )
        if np.isinf(data.outbound[:, customer]).all() and np.isinf(data.direct[:, customer]).all():
            message = f"{name} has no lane from any plant or warehouse."
        elif not data.can_make[:, product, : period + 1].any():
            message = f"No plant can make {goods} by {when}. Add a row to production."
            limit, cures = "production", new_production(data.plants, goods, dearest(data.unit_cost))
        else:
            message = f"No chain of lanes brings {goods} to {name} in {when}."
        amounts, label = (data.required[customer, product, period], 0), data.calendar.labels[period]
        found[message] = obstacle(
            message, limit, amounts, cures, site=name, product=goods, period=label
        )
    return list(found.values())


def _overloaded(data: Distribution) -> list[Obstacle]:
    needed = np.cumsum(data.required.sum(axis=0), axis=1) - data.stocks.initial.sum(axis=0)[:, None]
    lightest = np.min(data.workload, axis=(0, 2), where=data.can_make, initial=np.inf)
    work = np.nan_to_num(lightest, posinf=0.0) @ np.maximum(needed, 0.0)
    capacity = data.plant_capacity.sum() * np.arange(1, data.periods + 1)
    found = [
        obstacle(
            f"By {data.calendar.name(period)} the demand takes a workload of {number(work[period])}, and the "
            f"plants have {number(capacity[period])}. Add capacity, or give the demand a shortage_cost.",
            "sites.capacity",
            (work[period], capacity[period]),
            period=data.calendar.labels[period],
        )
        for period in np.flatnonzero(exceeds(work, capacity))[:1].tolist()
    ]
    indirect = (data.required * np.isinf(data.direct).all(axis=0)).sum(axis=(0, 1))
    quantity, through = data.units.quantity, data.warehouse_capacity.sum()
    return found + [
        obstacle(
            f"In {data.calendar.name(period)} {quantity(indirect[period])} must pass through warehouses, and they "
            f"can ship {quantity(through)}. Add capacity or direct lanes, or give the demand a shortage_cost.",
            "sites.capacity",
            (indirect[period], through),
            period=data.calendar.labels[period],
        )
        for period in np.flatnonzero(exceeds(indirect, through))[:1].tolist()
    ]
