"""Seeded distribution networks of the paper's sizes, spread over central Iran."""

import numpy as np

from chainwright.network.places import great_circle_km
from chainwright.network.tables import Network
from chainwright.planners.generating import grid_rows, named, scatter, site_rows

_REGION = ((30.0, 36.0), (48.5, 58.5))
# Customers, warehouses, products, plants and periods.
_SIZES = {
    "S1": (10, 5, 1, 2, 2),
    "S2": (10, 5, 1, 2, 2),
    "S3": (20, 5, 1, 2, 2),
    "S4": (20, 10, 1, 3, 3),
    "S5": (30, 5, 1, 3, 3),
    "S6": (30, 10, 1, 4, 3),
    "S7": (40, 10, 1, 4, 4),
    "S8": (40, 15, 1, 5, 4),
    "S9": (50, 10, 1, 5, 4),
    "S10": (50, 15, 1, 10, 6),
    "L1": (100, 20, 2, 5, 3),
    "L2": (100, 30, 2, 5, 3),
    "L3": (200, 30, 4, 10, 6),
    "L4": (200, 40, 4, 10, 6),
    "L5": (300, 40, 6, 20, 12),
    "L6": (300, 50, 6, 20, 12),
    "CASE": (160, 12, 27, 4, 12),
}
_SPARE_CAPACITY = 1.6


def generate(size: str, seed: int) -> Network:
    if size.upper() not in _SIZES:
        raise ValueError("A distribution size is one of the paper's: S1 to S10, L1 to L6, or case.")
    customer_count, warehouse_count, product_count, plant_count, periods = _SIZES[size.upper()]
    random = np.random.default_rng([seed, list(_SIZES).index(size.upper())])
    plants, centres = named("Plant", plant_count), named("DC", warehouse_count)
    customers, products = (
        named("Customer", customer_count),
        [f"P{n + 1}" for n in range(product_count)],
    )
    at = {
        kind: scatter(random, len(names), _REGION)
        for kind, names in (("p", plants), ("w", centres), ("c", customers))
    }

    season = 1 + 0.35 * np.sin(2 * np.pi * np.arange(periods) / max(periods, 4))
    usual = random.uniform(10, 100, (customer_count, product_count, 1))
    demand = (
        usual * season * random.uniform(0.8, 1.2, (customer_count, product_count, periods))
    ).round()
    shares = random.uniform(0.7, 1.3, plant_count)
    capacity = (_SPARE_CAPACITY * demand.sum() / periods * shares / shares.sum()).round()
    rent = 0.7 * demand.sum() / np.sqrt(warehouse_count) * random.uniform(0.7, 1.3, warehouse_count)
    legs = (
        ("p", plants, "w", centres, 0.3, 0.004),
        ("w", centres, "c", customers, 0.6, 0.02),
        ("p", plants, "c", customers, 3.0, 0.03),
    )
    return Network.from_rows(
        {
            "planner": "distribution",
            "name": f"Generated distribution {size}, seed {seed}",
            "periods": periods,
        },
        sites=site_rows(
            plants,
            "plant",
            at["p"],
            capacity=capacity,
            setup_cost=(capacity * random.uniform(2, 4, plant_count)).round(),
        )
        + site_rows(centres, "warehouse", at["w"], fixed_cost=rent.round())
        + site_rows(customers, "customer", at["c"]),
        products=grid_rows({"product": products}, kind="finished"),
        demand=grid_rows(
            {"site": customers, "product": products, "period": range(1, periods + 1)},
            quantity=demand,
        ),
        production=grid_rows(
            {"site": plants, "product": products},
            unit_cost=random.uniform(10, 14, (plant_count, product_count)).round(2),
        ),
        storage=grid_rows(
            {"site": centres, "product": products},
            holding_cost=random.uniform(0.4, 1.2, (warehouse_count, product_count)).round(2),
        ),
        lanes=[
            row
            for start, origins, end, destinations, base, per_km in legs
            for row in grid_rows(
                {"origin": origins, "destination": destinations},
                unit_cost=(base + per_km * great_circle_km(at[start], at[end])).round(2),
            )
        ],
    )
