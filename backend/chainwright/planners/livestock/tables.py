"""A livestock plan's tables, from its arrays and back."""

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.search import Tables
from chainwright.planners.livestock.data import Livestock
from chainwright.planners.rows import array_of, numbered, rows_of, stock_left
from chainwright.wording import counted


def plan_tables(data: Livestock, starts: Bools, made: Floats, lost: Floats) -> Tables:
    """`made` is by feed and period, and `lost` the demand that goes unserved in each period."""
    periods = numbered(data.periods)
    head = data.capacity[:, None] * starts
    eaten = data.herds_eat + data.eaten(head)
    feed_stock = stock_left(data.silos.initial, made, eaten.sum(axis=0))
    waiting = stock_left(data.pens.initial, data.arrivals(starts) + lost, data.demand)
    at_mill = {"site": [data.mill], "product": data.feeds, "period": periods}
    at_plant = {"site": [data.plant], "product": [data.animal], "period": periods}
    tables = {
        "starts": [
            {"site": data.farms[farm], "period": period + 1, "head": float(data.capacity[farm])}
            for period, farm in np.argwhere(starts.T).tolist()
        ],
        "feedings": rows_of(eaten, site=data.farms, product=data.feeds, period=periods),
        "production": rows_of(made[None], **at_mill),
        "setups": rows_of(made[None], None, **at_mill),
        "stock": rows_of(feed_stock[None], **at_mill) + rows_of(waiting[None, None], **at_plant),
    }
    if np.isfinite(data.shortage_cost).any():
        tables["shortages"] = rows_of(lost[None, None], **at_plant)
    return tables


def starts_in(data: Livestock, tables: Tables) -> Bools:
    return array_of(tables["starts"], None, site=data.farms, period=numbered(data.periods)) > 0


def decision(data: Livestock, tables: Tables) -> str:
    starts = starts_in(data, tables)
    return (
        f"Start {counted(int(starts.sum()), 'herd')} on {counted(int(starts.any(axis=1).sum()), 'farm')}, "
        f"and make {counted(len(tables['setups']), 'batch', 'batches')} of feed."
    )
