"""A plan as the views read it."""

from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Floats
from chainwright.network.periods import shift
from chainwright.planners.audit import exceeds
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.tables import design_in, flows_in
from chainwright.planners.planner import Shown
from chainwright.planners.rows import numbered


@dataclass(frozen=True)
class Investment:
    """The opening of a site, or one of its options."""

    site: int
    option: str  # blank for the opening
    year: int | None  # None if the plan never makes it
    cost: float
    capacity: float


def year_names(data: Expansion) -> list[str]:
    """“2027” where the plan's years are the calendar's, and otherwise “Year 1”."""
    day, per_year = data.calendar.first_day, data.periods // data.years
    if day and day.month == 1:
        later = shift(day, data.calendar.length, per_year)
        if (later.year, later.month) == (day.year + 1, 1):
            return [str(day.year + year) for year in range(data.years)]
    return [f"Year {year}" for year in numbered(data.years)]


class Growth:
    def __init__(self, shown: Shown[Expansion]) -> None:
        self.data = data = shown.data
        self.years, sites = year_names(data), data.facilities
        self.design = design = design_in(data, shown.plan.tables)
        self.flows = flows_in(data, shown.plan.tables)
        # By facility and year.
        self.installed = np.where(design.opened, sites.capacity[:, None], 0.0) + np.einsum(
            "so,soy->sy", sites.option_capacity, design.added
        )
        # By site, product and period.
        self.made, self.sold = self.flows.inbound.sum(axis=1), self.flows.outbound.sum(axis=0)
        self.forgone = np.where(exceeds(data.demand, self.sold), data.demand - self.sold, 0.0)

    def by_year(self, amounts: Floats) -> Floats:
        """Adds up the periods, which are the last axis."""
        years = self.data.years
        return amounts.reshape(*amounts.shape[:-1], years, self.data.periods // years).sum(axis=-1)

    def investments(self) -> list[Investment]:
        """All that the network offers."""
        sites, design = self.data.facilities, self.design
        offers = [
            (site, "", design.opened[site], sites.opening_cost[site], sites.capacity[site])
            for site in np.flatnonzero(~sites.public & ~sites.existing)
        ] + [
            (
                site,
                sites.options[option],
                design.added[site, option],
                sites.option_cost[site, option],
                sites.option_capacity[site, option],
            )
            for site, option in np.argwhere(sites.has_option)
        ]
        return [
            Investment(
                int(site),
                option,
                int(stands.argmax()) if stands.any() else None,
                float(cost),
                float(capacity),
            )
            for site, option, stands, cost, capacity in offers
        ]
