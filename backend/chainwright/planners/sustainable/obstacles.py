"""Quick proofs that no plan can meet the demand and take the returns back."""

import numpy as np

from chainwright.arrays import Bools
from chainwright.planners.audit import exceeds
from chainwright.planners.shortfalls import MOST_OBSTACLES, Obstacle, dearest, new_lanes, obstacle
from chainwright.planners.sustainable.data import Sustainable


def _spread(data: Sustainable, start: Bools, *, upstream: bool) -> Bools:
    """By site and product: where goods can get to from `start`, or from where they can get to it."""
    lanes, reached = data.lanes, start.copy()
    tail, head = (
        (lanes.destination, lanes.origin) if upstream else (lanes.origin, lanes.destination)
    )
    for _ in data.sites.names:
        before = reached.sum()
        np.logical_or.at(reached, head, reached[tail] & lanes.carries.any(axis=2))
        if reached.sum() == before:
            break
    return reached


def obstacles(data: Sustainable) -> list[Obstacle]:
    sites, products, plants = data.sites.names, data.products.names, data.sites.of("plant")[:, None]
    supplied = _spread(
        data, (plants & data.has_recipe.any(axis=0)) | (data.stocks.initial > 0), upstream=False
    )
    factories, far = [sites[site] for site in np.flatnonzero(plants)], dearest(data.lanes.distance)
    found = [
        obstacle(
            f"No chain of lanes brings {products[product]} to {sites[site]} from a plant with a recipe for it.",
            "lanes",
            (data.demand[site, product].sum(), 0),
            new_lanes(factories, [sites[site]], "distance", far),
            site=sites[site],
            product=products[product],
        )
        for site, product in np.argwhere(data.demand.any(axis=2) & ~supplied)[:MOST_OBSTACLES]
    ]
    taken_back = _spread(data, plants & data.recipe.any(axis=(0, 1)), upstream=True)
    found += [
        obstacle(
            f"{sites[site]} must return {products[product]}, and no chain of lanes takes it to a plant that uses it.",
            "lanes",
            (data.return_limits[0][site, product].sum(), 0),
            new_lanes([sites[site]], factories, "distance", far),
            site=sites[site],
            product=products[product],
        )
        for site, product in np.argwhere(data.return_limits[0].any(axis=2) & ~taken_back)[
            :MOST_OBSTACLES
        ]
    ]
    output = np.where(data.has_recipe, data.technologies.max_output[:, None], 0.0)
    per_plant = sum(
        output[data.technologies.kind == kind].max(axis=0, initial=0.0)
        for kind in ("make", "remake")
    )
    most = np.outer(
        per_plant * plants.sum() if plants.any() else np.zeros(len(products)),
        np.arange(1, data.periods + 1),
    )
    needed = np.cumsum(data.demand.sum(axis=0), axis=1) - data.stocks.initial.sum(axis=0)[:, None]
    quantity = data.units.quantity
    return found or [
        obstacle(
            f"By {data.calendar.name(period)} the plants can make {quantity(most[product, period])} of the "
            f"{quantity(needed[product, period])} of {products[product]} demanded. Raise a technology's max_output.",
            "technologies.max_output",
            (needed[product, period], most[product, period]),
            product=products[product],
            period=data.calendar.labels[period],
        )
        for product, period in np.argwhere(exceeds(needed, most))[:1]
    ]
