"""A plan as the views read it: its herds, and its amounts by period."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from chainwright.planners.livestock.data import NO_HERD, Livestock
from chainwright.planners.livestock.tables import starts_in
from chainwright.planners.planner import Shown
from chainwright.planners.rows import array_of, numbered

Origin = Literal["In progress", "Agreed", "Planned"]


@dataclass(frozen=True)
class Herd:
    farm: int
    origin: Origin
    start: int  # below 0 if it started before the plan
    arrival: int  # at the plant; it may lie on either side of the horizon
    head: float
    survivors: float


class Schedule:
    def __init__(self, shown: Shown[Livestock]) -> None:
        self.data = data = shown.data
        tables, periods = shown.plan.tables, numbered(data.periods)
        self.starts = starts_in(data, tables)
        self.fed = data.herds_eat + data.eaten(data.capacity[:, None] * self.starts)
        self.made = array_of(tables["production"], product=data.feeds, period=periods)
        self.set_up = array_of(tables["setups"], None, product=data.feeds, period=periods) > 0
        stock = array_of(tables["stock"], product=[*data.feeds, data.animal], period=periods)
        self.feed_stock, self.waiting = stock[:-1], stock[-1]
        self.arrivals = data.arrivals(self.starts)
        self.short = array_of(tables.get("shortages", []), period=periods)
        self.work = self.made * data.workload

    def herds(self) -> list[Herd]:
        """In order of their start, with those that have left before the plan."""
        data = self.data
        found = [
            self._herd(farm, "In progress", -int(data.herd_age[farm]), data.herd_head[farm])
            for farm in np.flatnonzero(data.herd_age != NO_HERD).tolist()
        ] + [
            self._herd(f, "Agreed" if data.agreed[f, t] else "Planned", t, data.capacity[f])
            for f, t in np.argwhere(self.starts).tolist()
        ]
        return sorted(found, key=lambda herd: herd.start)

    def _herd(self, farm: int, origin: Origin, start: int, head: float) -> Herd:
        survivors = float(self.data.survivors(np.asarray(head)))
        return Herd(farm, origin, start, start + self.data.cycle, float(head), survivors)

    def mill_use(self, period: int) -> float | None:
        capacity = self.data.mill_capacity
        return float(self.work[:, period].sum() / capacity) if 0 < capacity < np.inf else None
