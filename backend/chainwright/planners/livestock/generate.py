"""Seeded livestock networks after the paper's: pig farms in north-east Thailand, on a six-week cycle."""

import re

import numpy as np

from chainwright.network.tables import Network
from chainwright.planners.generating import grid_rows, named, scatter, site_rows

_REGION = ((15.8, 17.0), (102.0, 103.8))
_RATIONS = (8, 11, 14, 17, 20, 22)
_FARM_SIZES = np.array([(300, 500), (100, 300), (50, 100)])
_BUSY = 0.8  # the share of the farms' places that the demand keeps filled


def generate(size: str, seed: int) -> Network:
    found = re.fullmatch(r"([1-9]\d{0,3})F-([1-9]\d{0,2})P", size.upper())
    cycle = len(_RATIONS)
    if not found or int(found[2]) <= cycle:
        raise ValueError(
            f"A livestock size is farms and more than {cycle} periods, such as 12F-18P."
        )
    farm_count, periods = int(found[1]), int(found[2])
    random = np.random.default_rng(seed)
    low, high = _FARM_SIZES[np.arange(farm_count) % 3].T
    capacity = random.integers(low, high + 1)
    demand = (_BUSY * capacity.sum() / cycle * random.uniform(0.8, 1.2, periods - cycle)).round()
    feeds, points = (
        [f"A{age}" for age in range(1, cycle + 1)],
        scatter(random, farm_count + 2, _REGION),
    )
    at_mill, at_plant = (
        {"site": ["Mill 1"], "product": feeds},
        {"site": ["Abattoir 1"], "product": ["Market pig"]},
    )
    return Network.from_rows(
        {
            "planner": "livestock",
            "name": f"Generated livestock {size}, seed {seed}",
            "currency": "THB",
            "unit": "kg",
            "periods": periods,
            "period_length": "week",
        },
        sites=site_rows(["Mill 1"], "mill", points[:1], capacity=16_000 * max(farm_count, 12))
        + site_rows(["Abattoir 1"], "plant", points[1:2])
        + site_rows(named("Farm", farm_count), "farm", points[2:], capacity=capacity),
        products=grid_rows({"product": feeds}, kind="feed")
        + grid_rows({"product": ["Market pig"]}, kind="finished"),
        demand=grid_rows({**at_plant, "period": range(cycle + 1, periods + 1)}, quantity=demand),
        diet=[
            {"age": age + 1, "product": feeds[age], "quantity": float(kg)}
            for age, kg in enumerate(_RATIONS)
        ],
        production=grid_rows(at_mill, setup_cost=100 * random.integers(60, 121, cycle)),
        storage=grid_rows(
            at_mill, holding_cost=3.5, initial_stock=500 * random.integers(0, 7, cycle)
        )
        + grid_rows(at_plant, holding_cost=337.31),
    )
