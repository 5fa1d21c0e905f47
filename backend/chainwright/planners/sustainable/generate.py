"""Seeded sustainable networks of the paper's sizes and families, in Europe and Brazil.

Every limit is scaled to the peak demand, so that one supplier, one plant and the two seaports
could serve everyone alone: there is always a plan.
"""

import re

import numpy as np

from chainwright.arrays import Floats
from chainwright.network.tables import Cell, Network
from chainwright.planners.generating import grid_rows, named
from chainwright.planners.rows import Rows, numbered
from chainwright.planners.sustainable.geography import TRUCKS, Site, lane_rows, place_sites

_SIZE = re.compile(r"I(\d{1,3})-M(\d{1,3})-T(\d{1,3})(?:-(STD|TECHC|RAWC|SUP|CAP))?")
_CATEGORIES = {"Climate change": 0.05, "Metal depletion": 0.2, "Land occupation": 0.1}
_LINES, _REFITS = named("Line", 3), named("Refit", 3)


def _parse(size: str) -> tuple[int, int, int, str]:
    if match := _SIZE.fullmatch(size.upper()):
        sites, items, periods = map(int, match.groups()[:3])
        if 10 <= sites <= 50 and items in (4, 8, 12, 16) and 1 <= periods <= 24:
            return sites, items, periods, match[4] or "STD"
    raise ValueError(
        "A sustainable size is like I17-M4-T3: 10 to 50 sites; 4, 8, 12 or 16 products; and 1 to "
        "24 periods. A family may follow: -STD, -TECHC, -RAWC, -SUP or -CAP."
    )


class _Draw:
    """The tables of one network. The families of a size and a seed draw the same numbers."""

    def __init__(self, size: str, seed: int) -> None:
        site_count, items, periods, self.family = _parse(size)
        self.random = np.random.default_rng([seed, site_count, items, periods])
        self.sites, self.periods = place_sites(site_count), numbered(periods)
        self.raw = [f"R{n}" for n in numbered(items // 2)]
        self.goods = [f"P{n}" for n in numbered(items // 4)]
        self.used = [f"Used {product}" for product in self.goods]
        shape = (len(self.of("customer")), len(self.goods), periods)
        self.demand = self.between(35_000, 60_000, shape, 0)
        self.peak = float(self.demand.sum(axis=(0, 1)).max())
        self.product_peak = float(self.demand.sum(axis=0).max())

    def of(self, *kinds: str) -> list[str]:
        return [site.name for site in self.sites if site.kind in kinds]

    def between(self, low: float, high: float, shape: int | tuple[int, ...], digits: int) -> Floats:
        return self.random.uniform(low, high, shape).round(digits)

    def about(self, values: Floats | list[float], spread: float, digits: int) -> Floats:
        factors = self.random.uniform(1 - spread, 1 + spread, np.shape(values))
        return (factors * values).round(digits)

    def site(self, site: Site) -> dict[str, Cell]:
        town, kind = site.town, site.kind
        row: dict[str, Cell] = {
            "site": site.name,
            "kind": kind,
            "group": town.region,
            "latitude": town.latitude,
            "longitude": town.longitude,
            "gdp_index": town.gdp_index,
            "working_conditions": round(self.random.uniform(0.7, 1.0), 2),
            "labour_cost": town.labour_cost,
        }
        if kind != "customer":
            row["capacity"] = round(self.peak * (8 if kind in ("supplier", "plant") else 1.5))
        if kind in ("airport", "seaport"):
            row["fixed_cost"] = round(self.random.uniform(40_000, 80_000))
        if kind in ("plant", "warehouse"):
            row |= {
                "min_area": 500,
                "max_area": max(5_000, round(0.015 * self.peak)),
                "area_cost": town.area_cost,
                "workers": 11 if kind == "plant" else 5,
                "workers_per_area": 0.01,
            }
        return row

    def products(self) -> Rows:
        count = len(self.goods)
        size: dict[str, Floats | float] = {
            "weight": self.between(1.9, 2.8, count, 2),
            "volume": 0.01,
        }
        raw_weight = self.between(0.6, 1.5, len(self.raw), 2)
        return [
            *grid_rows({"product": self.raw}, kind="raw", weight=raw_weight, volume=0.002),
            *grid_rows(
                {"product": self.goods},
                kind="finished",
                **size,
                price=self.between(65, 80, count, 0),
                returns_as=np.array(self.used),
                return_rate=0.15,
            ),
            *grid_rows(
                {"product": self.used}, kind="recovered", **size, price=self.between(2, 4, count, 2)
            ),
        ]

    def technologies(self) -> Rows:
        """Of each kind, a dearer one is cleaner."""
        install = self.about([225e3, 345e3, 620e3, 180e3, 390e3, 600e3], 0.15, 0)
        making = np.repeat([True, False], 3)
        least = 0 if self.family == "CAP" else round(0.05 * self.product_peak)
        return grid_rows(
            {"technology": _LINES + _REFITS},
            kind=np.where(making, "make", "remake"),
            install_cost=round(install.mean()) if self.family == "TECHC" else install,
            unit_cost=self.about([2.5, 4.5, 5.5, 3.0, 4.0, 5.0], 0.2, 2),
            min_output=least * making,
            max_output=(self.product_peak * np.where(making, 1.5, 0.5)).round(),
            workers=self.random.integers(2, 6, 6),
        )

    def recipes(self) -> Rows:
        rows: Rows = []
        for n, (product, used) in enumerate(zip(self.goods, self.used, strict=True)):
            inputs = self.raw[2 * n : 2 * n + 2]
            rows += grid_rows(
                {"product": [product], "technology": _LINES, "input": inputs},
                quantity=self.about(np.outer([1.3, 0.9, 0.75], [1, 1]), 0.2, 2),
            )
            rows += grid_rows({"product": [product], "technology": _REFITS}, input=used, quantity=2)
        return rows

    def supply(self) -> Rows:
        suppliers = self.of("supplier")
        price = self.between(2.5, 4.5, (len(suppliers), len(self.raw)), 2)
        return grid_rows(
            {"site": suppliers, "product": self.raw},
            capacity=round(1.8 * self.product_peak),
            min_order=0 if self.family == "SUP" else round(0.02 * self.product_peak),
            unit_cost=price.mean(axis=0).round(2) if self.family == "RAWC" else price,
        )

    def modes(self) -> Rows:
        return grid_rows(
            {"mode": TRUCKS},
            kind="truck",
            min_load=500,
            max_load=np.array([8_000, 12_000]),
            speed=60,
            hours=2_000,
            vehicle_cost=np.array([40_000, 110_000]),
            cost_per_km=np.array([0.55, 0.95]),
            workers=1,
        ) + grid_rows(
            {"mode": ["Plane", "Ship"]},
            kind=np.array(["air", "sea"]),
            min_load=np.array([200, 5_000]),
            max_load=np.array([20_000, 100_000]),
            contract_load=np.array([400_000, max(1_500_000, round(3 * self.peak))]),
            cost_per_kg_km=np.array([4e-4, 2e-5]),
            workers_per_kg_km=np.array([2e-9, 3e-10]),
        )

    def impacts(self) -> Rows:
        categories, suppliers = list(_CATEGORIES), self.of("supplier")
        making = np.tile([10, 8, 5.8, 3, 2.4, 1.8], (len(categories), len(self.goods), 1))
        return [
            *grid_rows(
                {"category": categories, "product": self.goods, "subject": _LINES + _REFITS},
                activity="technology",
                amount=self.about(making, 0.05, 3),
            ),
            {"category": "Land occupation", "activity": "area", "amount": 300},
            *grid_rows(
                {"category": categories, "subject": suppliers},
                activity="supply",
                amount=self.between(0.3, 0.9, (len(categories), len(suppliers)), 3),
            ),
            *grid_rows(
                {"subject": [*TRUCKS, "Plane", "Ship"]},
                category="Climate change",
                activity="transport",
                amount=np.array([0.004, 0.002, 0.012, 0.0003]),
            ),
        ]


def generate(size: str, seed: int) -> Network:
    draw = _Draw(size, seed)
    return Network.from_rows(
        {
            "planner": "sustainable",
            "name": f"Generated sustainable {size}, seed {seed}",
            "currency": "EUR",
            "periods": len(draw.periods),
            "periods_per_year": 1,
            "interest_rate": 0.1,
            "tax_rate": 0.3,
            "salvage_share": 0.2,
            "product_lifetime": 1,
            "fleet_budget": max(3_000_000, round(6 * draw.peak, -5)),
        },
        sites=[draw.site(site) for site in draw.sites],
        products=draw.products(),
        technologies=draw.technologies(),
        recipes=draw.recipes(),
        supply=draw.supply(),
        demand=grid_rows(
            {"site": draw.of("customer"), "product": draw.goods, "period": draw.periods},
            quantity=draw.demand,
        ),
        storage=grid_rows(
            {"site": draw.of("plant", "warehouse"), "product": draw.goods},
            holding_cost=1.5,
            min_stock=round(0.005 * draw.product_peak),
            max_stock=round(0.4 * draw.product_peak),
        ),
        modes=draw.modes(),
        lanes=lane_rows(draw.sites),
        impact_categories=grid_rows(
            {"category": list(_CATEGORIES)}, weight=np.array(list(_CATEGORIES.values()))
        ),
        impacts=draw.impacts(),
    )
