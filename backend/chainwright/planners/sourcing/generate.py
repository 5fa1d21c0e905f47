"""Seeded sourcing networks: tomato farms and shops in inland Catalonia."""

import re

import numpy as np

from chainwright.network.places import great_circle_km
from chainwright.network.tables import Network
from chainwright.planners.generating import grid_rows, named, scatter, site_rows

_REGION = ((41.4, 42.1), (0.8, 2.1))
_MOST_ROWS = 5_000_000


def generate(size: str, seed: int) -> Network:
    found = re.fullmatch(r"([1-9]\d{0,6})x([1-9]\d{0,6})x([1-9]\d{0,6})", size.lower())
    if not found:
        raise ValueError("A sourcing size is farms x shops x scenarios, such as 30x70x20.")
    farm_count, shop_count, scenario_count = map(int, found.groups())
    if farm_count * shop_count + (farm_count + shop_count) * scenario_count > _MOST_ROWS:
        raise ValueError(f"That size would take more than {_MOST_ROWS:,} rows.")
    random = np.random.default_rng(seed)
    farms, shops = named("Farm", farm_count), named("Shop", shop_count)
    scenarios = [f"S{number}" for number in range(1, scenario_count + 1)]
    farms_at, shops_at = scatter(random, farm_count, _REGION), scatter(random, shop_count, _REGION)

    weather = random.uniform(50_000, 80_000, (scenario_count, 1))
    yields = (weather * random.uniform(0.85, 1.15, (scenario_count, farm_count))).round()
    appetite = random.uniform(0.8, 1.2, (scenario_count, 1)) * random.uniform(
        5_000, 30_000, shop_count
    )
    demand = (appetite * random.uniform(0.85, 1.15, appetite.shape)).round()
    # In the worst scenario the farms together harvest about two and a half times the demand.
    area = random.uniform(1, 4, farm_count)
    area = np.maximum(0.01, (area * 2.5 * (demand.sum(axis=1) / (yields @ area)).max()).round(2))
    contract = (
        area.mean() * (area / area.mean()) ** 0.7 * random.uniform(2_400, 4_400, farm_count)
    ).round()
    odds = random.integers(1, 10, scenario_count)
    return Network.from_rows(
        {
            "planner": "sourcing",
            "name": f"Generated sourcing {size}, seed {seed}",
            "currency": "EUR",
            "unit": "kg",
        },
        sites=site_rows(farms, "farm", farms_at, area=area, fixed_cost=contract)
        + site_rows(shops, "customer", shops_at),
        products=[{"product": "Tomato", "kind": "finished"}],
        scenarios=grid_rows(
            {"scenario": scenarios},
            probability=(odds / odds.sum()).round(8),
            cost_factor=random.uniform(0.85, 1.2, scenario_count).round(3),
        ),
        demand=grid_rows({"scenario": scenarios, "site": shops}, quantity=demand),
        supply=grid_rows({"scenario": scenarios, "site": farms}, **{"yield": yields}),
        lanes=grid_rows(
            {"origin": farms, "destination": shops},
            unit_cost=(0.01 + 0.002 * great_circle_km(farms_at, shops_at)).round(4),
        ),
    )
