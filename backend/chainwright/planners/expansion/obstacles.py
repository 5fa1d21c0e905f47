"""Quick proofs that no plan exists. Doing nothing is a plan, unless some site must be open."""

import numpy as np

from chainwright.planners.audit import exceeds
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.shortfalls import Obstacle, dearest, new_lanes, obstacle
from chainwright.wording import listing


def obstacles(data: Expansion) -> list[Obstacle]:
    sites, money, found = data.facilities, data.units.money, []
    at_once = np.flatnonzero(sites.must_open[:, 0] & (sites.opening_cost > 0))
    if data.budget and exceeds(spend := sites.opening_cost[at_once].sum(), data.budget.funding[0]):
        found.append(
            obstacle(
                f"{listing([sites.names[site] for site in at_once])} must open in year 1, which takes {money(spend)}, "
                f"and its funding is {money(data.budget.funding[0])}. Raise it, or give them the status existing.",
                "funding.amount",
                (spend, data.budget.funding[0]),
                year="1",
            )
        )
    outlet = (data.can_make[:, None] & np.isfinite(data.inbound)).any(axis=(1, 2))
    idle = (
        sites.must_open[: len(data.plants)][:, data.year_of] & ~outlet & (data.min_use > 0)[:, None]
    )
    for plant, period in np.argwhere(idle)[:1]:
        found.append(
            obstacle(
                f"{data.plants[plant]} must be open and keep its min_utilisation, but in {data.calendar.name(period)} "
                "it can make nothing that a lane takes to a warehouse.",
                "sites.min_utilisation",
                (data.min_use[plant], 0),
                new_lanes(
                    [data.plants[plant]], data.warehouses, "unit_cost", dearest(data.inbound)
                ),
                site=data.plants[plant],
                period=data.calendar.labels[period],
            )
        )
    return found
