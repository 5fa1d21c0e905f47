"""A livestock network as arrays. Periods and ages count from 0 here."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chainwright.arrays import Array, Bools, Floats, Ints
from chainwright.network.periods import Calendar
from chainwright.planners.stocks import Stocks
from chainwright.wording import Units

NO_HERD = -1


@dataclass(frozen=True)
class Livestock:
    farms: list[str]
    mill: str
    plant: str
    feeds: list[str]
    animal: str
    calendar: Calendar
    units: Units
    capacity: Floats  # farm
    survival_rate: float
    cleanout: int
    min_cycles: Ints  # farm
    diet: Floats  # age, feed
    herd_age: Ints  # farm: periods completed by the herd that it has at the start, or NO_HERD
    herd_head: Floats  # farm
    agreed: Bools  # farm, period
    demand: Floats  # period
    shortage_cost: Floats  # period; infinite where demand must be met
    pens: Stocks  # period: the animals waiting at the plant
    mill_capacity: float
    can_make: Bools  # feed, period
    unit_cost: Floats  # feed, period
    setup_cost: Floats  # feed, period
    workload: Floats  # feed, period
    silos: Stocks  # feed, period
    only_agreed: bool = False  # no other herd may start

    @property
    def periods(self) -> int:
        return len(self.calendar)

    @property
    def cycle(self) -> int:
        return len(self.diet)

    @property
    def spacing(self) -> int:
        """The fewest periods between two starts on a farm."""
        return self.cycle + self.cleanout

    def survivors(self, head: Floats) -> Floats:
        return np.floor(head * self.survival_rate + 1e-9)

    @cached_property
    def may_start(self) -> Bools:
        """By farm and period: the farm is clean, and the herd would arrive within the horizon."""
        clean = np.where(self.herd_age == NO_HERD, 0, self.spacing - self.herd_age)
        period = np.arange(self.periods)
        in_time = (period >= clean[:, None]) & (period + self.cycle < self.periods)
        return in_time & self.agreed if self.only_agreed else in_time

    @cached_property
    def cycles_owed(self) -> Ints:
        return np.maximum(0, self.min_cycles - (self.herd_age != NO_HERD))

    @cached_property
    def herds_eat(self) -> Floats:
        """By farm, feed and period: what the herds that are there at the start eat."""
        age = np.minimum(self.herd_age[:, None] + np.arange(self.periods), self.cycle)
        rations = np.vstack([self.diet, np.zeros(len(self.feeds))])[age]
        return (rations * self.herd_head[:, None, None]).transpose(0, 2, 1)

    @cached_property
    def herds_arrive(self) -> Floats:
        """By period: the animals that the herds there at the start deliver."""
        due = (self.cycle - self.herd_age)[:, None] == np.arange(self.periods)
        return self.survivors(self.herd_head) @ due

    def eaten(self, head_started: Array) -> Floats:
        """Turns head started by (..., period) into feed eaten by (..., feed, period)."""
        eaten = np.zeros((*head_started.shape[:-1], len(self.feeds), self.periods))
        for age, rations in enumerate(self.diet[: self.periods]):
            eaten[..., age:] += rations[:, None] * head_started[..., None, : self.periods - age]
        return eaten

    def arrivals(self, starts: Array) -> Floats:
        """By period: the animals that reach the plant, given starts by farm and period."""
        sent = np.concatenate([np.zeros(self.cycle), self.survivors(self.capacity) @ starts])
        return self.herds_arrive + sent[: self.periods]
