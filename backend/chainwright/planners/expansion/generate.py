"""Seeded expansion networks of the paper's sizes, spread over central Europe.

The costs are ours. A plant pays for itself in about a year, and the funding builds only a part of
what the demand could keep busy, so the rest must be earned first.
"""

import numpy as np

from chainwright.arrays import Floats
from chainwright.network.places import great_circle_km
from chainwright.network.tables import Network
from chainwright.planners.generating import grid_rows, named, scatter, site_rows
from chainwright.planners.rows import Rows, numbered, rows_of

_REGION = ((47.5, 52.5), (6.5, 18.0))
# Suppliers, plants, private and public warehouses, customers, raws, products, options and years.
_SIZES = {
    "TINY": (3, 3, 2, 1, 4, 3, 2, 2, 3),
    "P1": (5, 5, 3, 2, 10, 4, 5, 3, 5),
    "P2": (12, 7, 4, 3, 25, 8, 6, 3, 5),
    "P3": (15, 8, 5, 3, 35, 10, 7, 4, 5),
    "P4": (18, 9, 6, 4, 50, 12, 8, 4, 5),
    "P5": (20, 10, 7, 5, 60, 15, 8, 5, 5),
    "P6": (23, 11, 8, 6, 70, 18, 9, 5, 5),
    "P7": (25, 12, 8, 6, 80, 20, 10, 5, 5),
    "P8": (27, 13, 9, 7, 85, 23, 11, 5, 5),
    "P9": (30, 17, 10, 8, 100, 27, 13, 6, 5),
    "P10": (35, 20, 12, 10, 120, 32, 15, 7, 5),
}
_PER_YEAR = 4
_DEMAND_PER_PLANT = 2_700  # units a period, in year 1
_GROWTH = 1.1


def _built(
    random: np.random.Generator, names: list[str], size: float, price: float, options: int
) -> tuple[dict[str, Floats], Rows]:
    """The columns of sites of up to `size`, at about `price` a unit of it, and their options."""
    capacity = (size * random.uniform(0.55, 1.0, len(names))).round()
    # The larger site is the cheaper by the unit.
    worth = price * (0.4 * size + 0.6 * capacity)
    added = (size * random.uniform(0.2, 0.45, options)).round()
    shape = (len(names), options)
    columns = {
        "capacity": capacity,
        "max_capacity": 2 * capacity,
        "opening_cost": (worth * random.uniform(0.9, 1.1, len(names))).round(),
        "fixed_cost": (worth * random.uniform(0.12, 0.2, len(names))).round(),
    }
    return columns, grid_rows(
        {"site": names, "option": named("Option", options)},
        capacity=added,
        opening_cost=(added * random.uniform(16, 24, shape)).round(),
        fixed_cost=(added * random.uniform(2, 4, shape)).round(),
    )


def _demand(random: np.random.Generator, shape: tuple[int, int, int], total: float) -> Floats:
    period = np.arange(shape[2])
    trend = _GROWTH ** (period // _PER_YEAR) * (1 - 0.15 * np.cos(2 * np.pi * period / _PER_YEAR))
    usual = total / (shape[0] * shape[1]) * random.uniform(0.7, 1.3, (*shape[:2], 1))
    demand: Floats = usual * trend * random.uniform(0.9, 1.1, shape)
    return demand.round()


def generate(size: str, seed: int) -> Network:
    if size.upper() not in _SIZES:
        raise ValueError("An expansion size is tiny, or one of the paper's: P1 to P10.")
    *counts, options, years = _SIZES[size.upper()]
    random = np.random.default_rng([seed, list(_SIZES).index(size.upper())])
    stems = ("Supplier", "Plant", "Depot", "Hired", "Zone", "Material", "Product")
    suppliers, plants, depots, hired, zones, raws, products = map(named, stems, counts)
    warehouses, periods = depots + hired, years * _PER_YEAR
    at = {
        stem: scatter(random, count, _REGION)
        for stem, count in zip(stems[:5], counts, strict=False)
    }
    stores = np.concatenate([at["Depot"], at["Hired"]])

    def draw(low: int, high: int, *axes: list[str]) -> Floats:
        return random.integers(low, high + 1, [len(axis) for axis in axes]).astype(float)

    plant_columns, plant_options = _built(random, plants, 10_000, 33, options)
    depot_columns, depot_options = _built(random, depots, 1_000, 48, options)
    three_inputs = random.random((len(products), len(raws))).argsort(axis=1) < 3
    recipe = three_inputs * draw(1, 2, products, raws)
    # Where suppliers are few they are larger, or they would be the limit and not the money.
    needed = _DEMAND_PER_PLANT * len(plants) * recipe.mean(axis=0)
    scale = np.maximum(1.0, needed / (1500 * len(suppliers)))
    # A hired warehouse takes no investment, and charges for it by the unit.
    surcharge = 40.0 * np.isin(warehouses, hired)[:, None]
    return Network.from_rows(
        {
            "planner": "expansion",
            "name": f"Generated expansion {size}, seed {seed}",
            "periods": periods,
            "periods_per_year": _PER_YEAR,
            "interest_rate": 0.1,
            "tax_rate": 0.25,
            "dividend_share": 0.3,
        },
        sites=site_rows(suppliers, "supplier", at["Supplier"])
        + site_rows(
            plants, "plant", at["Plant"], min_utilisation=0.1, max_utilisation=0.9, **plant_columns
        )
        + site_rows(depots, "warehouse", at["Depot"], ownership="private", **depot_columns)
        + site_rows(
            hired, "warehouse", at["Hired"], ownership="public", fixed_cost=draw(2000, 5000, hired)
        )
        + site_rows(zones, "customer", at["Zone"]),
        products=grid_rows({"product": raws}, kind="raw")
        + grid_rows(
            {"product": products},
            kind="finished",
            price=draw(100, 120, products),
            volume=draw(1, 3, products),
        ),
        demand=grid_rows(
            {"site": zones, "product": products, "period": numbered(periods)},
            quantity=_demand(
                random, (len(zones), len(products), periods), _DEMAND_PER_PLANT * len(plants)
            ),
        ),
        supply=grid_rows(
            {"site": suppliers, "product": raws},
            capacity=(draw(1000, 2000, suppliers, raws) * scale).round(),
            min_order=100.0,
            unit_cost=draw(6, 10, suppliers, raws),
        ),
        recipes=rows_of(recipe, product=products, input=raws),
        production=grid_rows(
            {"site": plants, "product": products},
            unit_cost=draw(11, 20, plants, products),
            workload=draw(3, 5, plants, products),
        ),
        storage=grid_rows(
            {"site": warehouses, "product": products},
            holding_cost=draw(3, 5, warehouses, products) + surcharge,
        ),
        options=plant_options + depot_options,
        funding=grid_rows(
            {"year": (1, 2)},
            amount=np.array([250_000 + 75_000 * len(plants), 45_000 * len(plants)]),
        ),
        lanes=grid_rows(
            {"origin": suppliers, "destination": plants},
            unit_cost=(0.3 + 0.004 * great_circle_km(at["Supplier"], at["Plant"])).round(2),
        )
        + grid_rows(
            {"origin": plants, "destination": warehouses},
            unit_cost=(0.5 + 0.005 * great_circle_km(at["Plant"], stores)).round(2),
            deliveries=draw(11, 15, plants, warehouses),
        )
        + grid_rows(
            {"origin": warehouses, "destination": zones},
            unit_cost=(0.5 + 0.018 * great_circle_km(stores, at["Zone"])).round(2),
        ),
    )
