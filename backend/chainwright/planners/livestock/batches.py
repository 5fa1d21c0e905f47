"""The mill's best batches for given herd starts, which makes them a whole plan."""

from functools import partial

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize import solver
from chainwright.optimize.kernels import kernel
from chainwright.optimize.model import Model
from chainwright.optimize.program import Solution
from chainwright.optimize.search import Search
from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.model import Farms, Mill
from chainwright.planners.livestock.tables import plan_tables

_MILL_SECONDS = 3.0


@kernel
def _size_lots(
    needed: Floats, setup: Floats, unit: Floats, holding: Floats, made: Floats
) -> Floats:
    """Wagner and Whitin's programme for each schedule and feed, in a mill with room to spare."""
    schedules, feeds, periods = needed.shape
    totals, best, begins = (
        np.zeros(schedules),
        np.zeros(periods + 1),
        np.zeros(periods + 1, np.int64),
    )
    for schedule in range(schedules):
        for feed in range(feeds):
            wanted = needed[schedule, feed]
            for end in range(1, periods + 1):
                best[end], begins[end] = best[end - 1] if wanted[end - 1] == 0 else np.inf, end - 1
                batch = carrying = 0.0
                for begin in range(end - 1, -1, -1):
                    carrying += holding[feed, begin] * batch
                    batch += wanted[begin]
                    cost = best[begin] + setup[feed, begin] + unit[feed, begin] * batch + carrying
                    if cost < best[end]:
                        best[end], begins[end] = cost, begin
            totals[schedule] += best[periods]
            end = periods
            while end > 0:
                made[schedule, feed, begins[end]] = wanted[begins[end] : end].sum()
                end = int(begins[end])
    return totals


def offer_starts(data: Livestock, search: Search, starts: Bools) -> list[tuple[float, Bools]]:
    """Offers the best plan of each of these schedules, by (schedule, farm, period).

    Returns those whose best batches do not fit the mill, each with a bound on its cost. Demand is
    served for as long as there are animals, so the bounds hold only where that is best.
    """
    pens, silos = data.pens, data.silos
    eaten = data.herds_eat.sum(axis=0) + data.eaten(data.capacity @ starts)
    sent = np.pad(data.survivors(data.capacity) @ starts, ((0, 0), (data.cycle, 0)))[
        :, : data.periods
    ]
    lost, waiting = _top_up(
        pens.initial + np.cumsum(data.herds_arrive + sent - data.demand, axis=1), pens.least
    )
    needed, kept = _top_up(silos.initial[:, None] - np.cumsum(eaten, axis=2), silos.least)
    optional = np.isfinite(data.shortage_cost)
    made, setup = np.zeros_like(needed), np.where(data.can_make, data.setup_cost, np.inf)
    costs = _size_lots(needed, setup, data.unit_cost, silos.holding_cost, made)
    costs += (kept * silos.holding_cost).sum(axis=(1, 2)) + waiting @ pens.holding_cost
    costs += lost[:, optional] @ data.shortage_cost[optional]
    costs[((waiting > pens.most + 1e-7) | (lost > data.demand * optional + 1e-7)).any(axis=1)] = (
        np.inf
    )
    costs[(kept > silos.most + 1e-7).any(axis=(1, 2))] = np.inf

    unsettled = []
    for k in np.argsort(costs):
        if not search.improves(costs[k]):
            break
        stock = kept[k] + np.cumsum(made[k] - needed[k], axis=1)
        work = (made[k] * data.workload).sum(axis=0)
        if (work <= data.mill_capacity + 1e-7).all() and (stock <= silos.most + 1e-7).all():
            search.offer(costs[k], partial(plan_tables, data, starts[k], made[k], lost[k]))
        else:
            unsettled.append((float(costs[k]), starts[k].copy()))
    return unsettled


def _top_up(stock: Floats, least: Floats) -> tuple[Floats, Floats]:
    """What must be added in each period to keep a stock at its least, and the stock that results."""
    added = np.maximum.accumulate(np.where(least - stock > 1e-8, least - stock, 0.0), axis=-1)
    return np.diff(added, axis=-1, prepend=0.0), stock + added


def offer_by_solver(data: Livestock, search: Search, starts: Bools) -> float:
    """Plans the mill and the shortages under every limit. Returns a bound for these starts."""
    model, eaten = Model(), data.herds_eat.sum(axis=0) + data.eaten(data.capacity @ starts)
    farms, mill = Farms(model, data), Mill(model, data, eaten, eaten)
    program = model.program().fixed(farms.starts, starts)

    def offer(news: Solution) -> None:
        if news.found:
            search.offer(
                news.objective,
                lambda: plan_tables(data, starts, mill.batches(news), news[farms.lost]),
            )

    gap = search.target_gap / 2
    answer = solver.solve(
        program, search, seconds=_MILL_SECONDS, gap=gap, highs=solver.LEAN, on_progress=offer
    )
    if answer.status == "infeasible":
        return np.inf
    return -np.inf if answer.bound is None else answer.bound
