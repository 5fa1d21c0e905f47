"""A sustainable network as arrays. A *lane* is an origin, a destination and a mode."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chainwright.arrays import Array, Bools, Floats, Ints
from chainwright.network.periods import Calendar
from chainwright.planners.aims import Aim, Objective
from chainwright.planners.stocks import Stocks
from chainwright.wording import Units

OBJECTIVES = (
    Objective("npv", "Net present value", maximise=True, in_money=True, limit="min_npv"),
    Objective(
        "environment",
        "Environmental impact",
        maximise=False,
        in_money=False,
        limit="max_environment",
    ),
    Objective("social", "Social benefit", maximise=True, in_money=False, limit="min_social"),
)
KINDS = ("supplier", "plant", "warehouse", "customer", "airport", "seaport")
ACTIVITIES = ("area", "supply", "technology", "transport")


# In the next four, each array is the column of that name.
@dataclass(frozen=True)
class Sites:
    names: list[str]
    kind: Array
    capacity: Floats
    fixed_cost: Floats
    min_area: Floats
    max_area: Floats
    area_cost: Floats
    workers: Floats
    workers_per_area: Floats
    labour_cost: Floats
    gdp_index: Floats
    working_conditions: Floats

    def of(self, *kinds: str) -> Bools:
        return np.isin(self.kind, kinds)


@dataclass(frozen=True)
class Products:
    names: list[str]
    kind: Array
    price: Floats
    volume: Floats
    weight: Floats
    return_rate: Floats


@dataclass(frozen=True)
class Technologies:
    names: list[str]
    kind: Array
    install_cost: Floats
    unit_cost: Floats
    min_output: Floats
    max_output: Floats
    workers: Floats


@dataclass(frozen=True)
class Modes:
    names: list[str]
    kind: Array
    min_load: Floats
    max_load: Floats
    contract_load: Floats
    speed: Floats
    hours: Floats
    vehicle_cost: Floats
    cost_per_km: Floats
    cost_per_kg_km: Floats
    workers: Floats
    workers_per_kg_km: Floats


@dataclass(frozen=True)
class LaneList:
    origin: Ints
    destination: Ints
    mode: Ints
    carries: Bools  # lane, product, period
    unit_cost: Floats  # lane, product, period
    distance: Floats  # lane, period


@dataclass(frozen=True)
class Impacts:
    """Weighted, by category first."""

    categories: list[str]
    area: Floats  # site
    supply: Floats  # site, product
    technology: Floats  # technology, product
    transport: Floats  # mode, product


@dataclass(frozen=True)
class Sustainable:
    sites: Sites
    products: Products
    technologies: Technologies
    modes: Modes
    lanes: LaneList
    impacts: Impacts
    calendar: Calendar
    units: Units
    aim: Aim
    must_use: Bools  # site
    has_recipe: Bools  # technology, product
    recipe: Floats  # technology, product, input
    # By site, product and period.
    supply: Floats
    min_order: Floats
    raw_price: Floats
    demand: Floats
    stocks: Stocks
    returns_as: Floats  # product, recovered product: 1 or 0
    lifetime: int
    per_year: int
    interest_rate: float
    tax_rate: float
    salvage_share: float
    fleet_budget: float

    @property
    def periods(self) -> int:
        return len(self.calendar)

    @cached_property
    def return_limits(self) -> tuple[Floats, Floats]:
        """By site, recovered product and period: the least and the most that a customer returns."""
        worn = np.pad(self.demand, ((0, 0), (0, 0), (min(self.lifetime, self.periods), 0)))[
            ..., : self.periods
        ]
        return (self.returns_as.T * self.products.return_rate) @ worn, self.returns_as.T @ worn

    @cached_property
    def margin_weight(self) -> Floats:
        """By period: what a unit of margin adds to the net present value."""
        return (1 - self.tax_rate) * self._discount

    @cached_property
    def investment_weight(self) -> float:
        """What a unit invested takes from it, after salvage and the tax saved by writing it off."""
        written_off = self.tax_rate * (1 - self.salvage_share) * self._discount.mean()
        return float(1 - self.salvage_share * self._discount[-1] - written_off)

    @property
    def _discount(self) -> Floats:
        return (1 + self.interest_rate) ** (-np.arange(1, self.periods + 1) / self.per_year)
