"""A floor under a plan's cost that adds up period by period, so that a dynamic programme can find it.

A period's floor depends on the animals that arrive in it, through the feed that they ate, and on
the *surplus* left at its end. Herds in progress and agreed starts are settled, and so count as
constants. Everything is indexed by the period in which a herd arrives.
"""

from typing import NamedTuple

import numpy as np

from chainwright.arrays import Floats, Ints, finite
from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.obstacles import earliest_starts, open_starts

_EXACT_SURPLUS = 400  # larger surpluses are grouped in bands, each at its most hopeful
_BAND_GROWTH = 1.03
_DUST = 1e-9


class Floor(NamedTuple):
    constant: float
    spacing: int
    size: Ints  # farm: the animals that a herd delivers
    owed: Ints  # farm: the herds that it must still start
    herd_cost: Floats  # farm, period: its feed at the cheapest; infinite where it may not arrive
    batch_cost: Floats  # period, arrivals: the set-ups, or the holding that avoids them
    surplus_cost: Floats  # period, band; infinite outside the limits on stock
    band_start: Ints  # band, and one more
    band_of: Ints  # surplus
    needed: Floats  # period: all animals due by its end, with the least stock
    due: Ints  # period: all animals due by its end, rounded down
    may_lose: Floats  # period: the demand that may go unserved
    loss_cost: Floats  # period


def serving_first_is_best(data: Livestock) -> bool:
    """Whether no plan gains by turning demand away while it has animals to spare."""
    costs = data.shortage_cost[data.demand > 0]
    steady = (costs[1:] <= costs[:-1]).all() and (np.diff(data.pens.least) <= 0).all()
    return bool(steady or np.isinf(costs).all())


def _bands(most: int) -> Ints:
    growth = np.arange(1 + max(0.0, np.log(max(most, 1) / _EXACT_SURPLUS) / np.log(_BAND_GROWTH)))
    starts = np.concatenate([np.arange(_EXACT_SURPLUS), _EXACT_SURPLUS * _BAND_GROWTH**growth])
    return np.append(np.unique(starts[starts <= most].astype(np.int64)), most + 1)


def _cheapest_feed(data: Livestock) -> tuple[Floats, Floats]:
    """By feed and period: the least cost of a unit, and how much more it is without a set-up then."""
    fresh = np.where(data.can_make, data.unit_cost, np.inf)
    carried = np.full(fresh.shape, np.inf)
    for period in range(1, data.periods):
        before = np.minimum(fresh[:, period - 1], carried[:, period - 1])
        carried[:, period] = before + data.silos.holding_cost[:, period - 1]
    cheapest = np.append(np.minimum(fresh, carried), np.zeros((len(fresh), 1)), axis=1)
    for period in reversed(range(data.periods)):  # before it can be made, any finite value does
        unmade = np.isinf(cheapest[:, period])
        cheapest[unmade, period] = cheapest[unmade, period + 1]
    return cheapest, carried - cheapest[:, :-1]


def _batch(amount: Floats, setup: Floats | float, carrying: Floats | float) -> Floats:
    """A set-up or the cost of carrying, whichever is less; nothing for no amount."""
    return np.where(amount > _DUST, np.minimum(setup, carrying * np.maximum(amount, _DUST)), 0.0)


class FloorBuilder:
    def __init__(self, data: Livestock) -> None:
        self._data = data
        self._size = data.survivors(data.capacity).astype(np.int64)
        rates = (self._size / np.maximum(data.capacity, _DUST))[data.capacity > 0]
        self._worst_rate = max(rates.min(initial=1.0), _DUST)
        self._best_rate = max(rates.max(initial=0.0), _DUST)
        self._due = np.cumsum(data.demand - data.arrivals(data.agreed)) - data.pens.initial
        self._whole = np.floor(self._due + _DUST).astype(np.int64)
        self._optional = np.isfinite(data.shortage_cost) & (data.demand > 0)
        self._settled = data.herds_eat.sum(axis=0) + data.eaten(data.capacity @ data.agreed)
        self._cheapest, self._carrying = _cheapest_feed(data)
        self._starts = max(data.periods - data.cycle, 0)

    def build(self, most_lost: float = np.inf) -> Floor:
        """The floor of every plan that leaves at most `most_lost` animals of demand unserved."""
        data = self._data
        may_lose = np.where(self._optional, data.demand, 0.0)
        sent = self._size @ earliest_starts(data).sum(axis=1) + may_lose.sum()
        bands = _bands(int(sent) + 1 + max(0, -int(self._whole.min())))
        herd_cost, linear = self._herd_cost()
        batch_cost, settled = self._batch_cost(np.minimum(np.cumsum(may_lose), most_lost))
        surplus_cost, untouched = self._surplus_cost(bands)
        # Losses are counted in whole animals, which could gain from a cost that rises.
        rounding = np.maximum(0.0, np.diff(data.shortage_cost[self._optional])).sum()
        return Floor(
            constant=float(linear + settled + untouched - rounding),
            spacing=data.spacing,
            size=self._size,
            owed=np.maximum(0, data.cycles_owed - data.agreed.sum(axis=1)),
            herd_cost=herd_cost,
            batch_cost=batch_cost,
            surplus_cost=surplus_cost,
            band_start=bands,
            band_of=np.repeat(np.arange(len(bands) - 1), np.diff(bands)),
            needed=self._due + data.pens.least,
            due=self._whole,
            may_lose=may_lose,
            loss_cost=np.where(self._optional, data.shortage_cost, 0.0),
        )

    def _herd_cost(self) -> tuple[Floats, float]:
        data, cheapest = self._data, self._cheapest[:, :-1]
        cost = np.full(data.may_start.shape, np.inf)
        free = open_starts(data)
        for start in range(self._starts):
            per_head = (data.diet.T * cheapest[:, start : start + data.cycle]).sum()
            cost[:, start + data.cycle] = np.where(free[:, start], data.capacity * per_head, np.inf)
        return cost, (cheapest * self._settled).sum() - cheapest[:, 0] @ data.silos.initial

    def _batch_cost(self, lost: Floats) -> tuple[Floats, float]:
        """Herds of several ages that eat one feed in one period share its set-up between them."""
        data, silos = self._data, self._data.silos
        fewest = np.maximum.accumulate(np.maximum(0.0, self._due + data.pens.least - lost))
        head = np.zeros(data.periods)
        head[: self._starts] = np.diff(fewest[data.cycle :], prepend=0.0) / self._best_rate
        eaten = self._settled + data.eaten(head)
        left = silos.initial[:, None] - np.cumsum(eaten, axis=1) + eaten
        kept = np.maximum.accumulate(np.pad(silos.least, ((0, 0), (1, 0)))[:, :-1], axis=1)
        certain = self._settled - (np.maximum(left, kept) - silos.least)
        setup = np.where(data.can_make, data.setup_cost, np.inf)
        settled = _batch(certain, setup, self._carrying)

        unpaid = setup - finite(settled)
        rations = data.eaten(1.0 * (np.arange(data.periods) < self._starts))
        heads = np.arange(self._size.sum() + 1) / self._best_rate
        cost = np.zeros((data.periods, len(heads)))
        for age, feed in np.argwhere(data.diet > 0) if self._starts else ():
            when = (feed, slice(age, age + self._starts), None)
            amount = data.diet[age, feed] * heads + np.minimum(certain[when], 0.0)
            share = data.diet[age, feed] / rations[when]
            cost[data.cycle :] += _batch(amount, share * unpaid[when], self._carrying[when])
        return cost, settled.sum()

    def _surplus_cost(self, bands: Ints) -> tuple[Floats, float]:
        """Animals waiting, and the feed of the initial stock that is still uneaten."""
        data, pens, silos = self._data, self._data.pens, self._data.silos
        low, high = bands[:-1], bands[1:] - 1
        part = np.maximum(0.0, self._due - self._whole)[:, None]
        least = pens.least[:, None] + part
        could_lose = np.cumsum(self._optional)[:, None] > 0
        lowest = np.where(could_lose, np.floor(least + _DUST), np.ceil(least - _DUST))
        cost = pens.holding_cost[:, None] * np.maximum(pens.least[:, None], low - part)
        cost[(high < lowest) | (low > pens.most[:, None] + part + _DUST)] = np.inf

        rent = silos.holding_cost - np.diff(self._cheapest, axis=1)
        uneaten = silos.initial[:, None] - np.cumsum(self._settled, axis=1)
        constant = 0.0
        for feed, period in np.ndindex(rent.shape):
            ages = np.flatnonzero(data.diet[: period + 1, feed])
            stock, floor = uneaten[feed, period], silos.least[feed, period]
            if stock <= floor or not len(ages) or not self._starts:
                constant += float(rent[feed, period] * max(stock, floor))
                continue
            arrival = min(period - ages[0] + data.cycle, data.periods - 1)
            most_head = np.maximum(0, high + self._whole[arrival]) / self._worst_rate
            eaten = data.diet[: period + 1, feed].sum() * most_head
            cost[arrival] += rent[feed, period] * np.maximum(floor, stock - eaten)
        return cost, constant
