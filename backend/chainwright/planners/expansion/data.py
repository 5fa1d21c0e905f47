"""An expansion network as arrays. *Facilities* are the plants, then the warehouses."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chainwright.arrays import Bools, Floats, Ints, finite
from chainwright.network.periods import Calendar
from chainwright.planners.stocks import Stocks
from chainwright.wording import Units


@dataclass(frozen=True)
class Facilities:
    """Arrays by facility, and for options by facility and option."""

    names: list[str]
    public: Bools
    existing: Bools
    must_open: Bools  # facility, year
    capacity: Floats  # infinite where there is no limit
    max_capacity: Floats
    opening_cost: Floats
    fixed_cost: Floats
    options: list[str]
    has_option: Bools
    option_capacity: Floats
    option_cost: Floats
    option_fixed_cost: Floats

    @cached_property
    def most_installed(self) -> Floats:
        return np.minimum(self.max_capacity, self.capacity + self.option_capacity.sum(axis=1))


@dataclass(frozen=True)
class Budget:
    funding: Floats  # year
    keep: float  # the share of income that is left after tax and dividends
    cumulative: bool


@dataclass(frozen=True)
class Expansion:
    suppliers: list[str]
    plants: list[str]
    warehouses: list[str]
    customers: list[str]
    raws: list[str]
    products: list[str]
    calendar: Calendar
    units: Units
    year_of: Ints  # period
    discount: Floats  # year
    budget: Budget | None
    facilities: Facilities
    min_use: Floats  # plant
    max_use: Floats  # plant
    supply: Floats  # supplier, raw, period
    min_order: Floats  # supplier, raw, period
    raw_price: Floats  # supplier, raw, period
    recipe: Floats  # product, raw
    can_make: Bools  # plant, product, period
    unit_cost: Floats  # plant, product, period
    workload: Floats  # plant, product, period
    price: Floats  # product
    volume: Floats  # product
    stocks: Stocks  # warehouse, product, period
    demand: Floats  # customer, product, period
    # By origin, destination, product and period. Costs are infinite where there is no lane.
    procuring: Floats  # supplier to plant
    inbound: Floats  # plant to warehouse
    deliveries: Floats  # plant to warehouse
    outbound: Floats  # warehouse to customer

    @property
    def periods(self) -> int:
        return len(self.year_of)

    @property
    def years(self) -> int:
        return len(self.discount)

    @property
    def shipments(self) -> int:
        """How many there could be with every lane: a measure of the model's size."""
        return self.procuring.size + self.inbound.size + self.outbound.size

    @cached_property
    def most_made(self) -> Floats:
        """By plant, product and period: a finite amount that a best plan need never pass."""
        installed = self.facilities.most_installed[: len(self.plants), None, None]
        per_work = np.divide(
            1.0, self.workload, out=np.zeros(self.workload.shape), where=self.workload > 0
        )
        to_keep_busy = self.min_use[:, None, None] * finite(installed) * per_work
        per_raw = np.divide(
            1.0, self.recipe, out=np.zeros(self.recipe.shape), where=self.recipe > 0
        )
        sellable = np.cumsum(self.demand.sum(axis=0)[:, ::-1], axis=1)[:, ::-1]
        useful = sellable + to_keep_busy + per_raw @ self.min_order.sum(axis=0)
        limited = np.isfinite(installed) & (self.workload > 0)
        fits = self.max_use[:, None, None] * np.where(limited, installed, 0.0) * per_work
        return np.where(limited, np.minimum(useful, fits), useful) * self.can_make
