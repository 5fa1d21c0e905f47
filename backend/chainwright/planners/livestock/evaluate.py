"""The cost and the rules of a livestock plan, from its tables alone: it follows each herd."""

import math

import numpy as np

from chainwright.arrays import Floats
from chainwright.optimize.search import Tables
from chainwright.planners.audit import Audit
from chainwright.planners.limits import Gauge, work_unit
from chainwright.planners.livestock.data import NO_HERD, Livestock
from chainwright.planners.rows import numbered
from chainwright.planners.stocks import audit_stock


def _follow_herds(data: Livestock, audit: Audit) -> tuple[Floats, Floats]:
    """Checks the starts. Returns feed eaten by farm, feed and period, and arrivals by period."""
    periods, cycle = numbered(data.periods), len(data.diet)
    started = audit.array("starts", None, site=data.farms, period=periods)
    head = audit.array("starts", "head", site=data.farms, period=periods)
    audit.equal(
        head,
        data.capacity[:, None] * started,
        "{} is not filled in period {}.",
        data.farms,
        periods,
    )
    audit.forbid(
        data.agreed & (started == 0),
        "{} misses its agreed start in period {}.",
        data.farms,
        periods,
    )
    audit.forbid(
        data.only_agreed & ~data.agreed & (started > 0),
        "{} starts a herd in period {}, which is not an agreed start.",
        data.farms,
        periods,
    )
    audit.forbid(started > 1, "{} starts two herds in period {}.", data.farms, periods)
    eaten, arrivals = (
        np.zeros((len(data.farms), len(data.feeds), data.periods)),
        np.zeros(data.periods),
    )
    counts, closest = np.zeros((2, len(data.farms)))
    for farm, name in enumerate(data.farms):
        herds = [(start, head[farm, start]) for start in np.flatnonzero(started[farm]).tolist()]
        late = any(start + cycle >= data.periods for start, _ in herds)
        audit.forbid(late, "A herd of {} arrives after the horizon.", [name])
        if data.herd_age[farm] != NO_HERD:
            herds.insert(0, (-data.herd_age[farm], data.herd_head[farm]))
        counts[farm] = len(herds)
        closest[farm] = min(np.diff([start for start, _ in herds]), default=np.inf)
        for start, count in herds:
            for period in range(max(start, 0), min(start + cycle, data.periods)):
                eaten[farm, :, period] += count * data.diet[period - start]
            if 0 <= start + cycle < data.periods:
                arrivals[start + cycle] += math.floor(count * data.survival_rate + 1e-9)
    audit.at_least(
        closest,
        cycle + data.cleanout,
        "{} starts a herd before it is empty and clean.",
        data.farms,
        gauge=Gauge("Time between herds", "site", f"{data.calendar.length}s"),
    )
    audit.at_least(
        counts,
        data.min_cycles,
        "{} has fewer herds than min_cycles.",
        data.farms,
        gauge=Gauge("Fewest herds", "site", "herds"),
    )
    return eaten, arrivals


def evaluate(data: Livestock, tables: Tables) -> Audit:
    audit, periods = Audit(tables), numbered(data.periods)
    eaten, arrivals = _follow_herds(data, audit)
    fed = audit.array("feedings", site=data.farms, product=data.feeds, period=periods)
    audit.equal(
        fed, eaten, "{} gets the wrong amount of {} in period {}.", data.farms, data.feeds, periods
    )

    stock = audit.array(
        "stock", site=[data.mill, data.plant], product=[*data.feeds, data.animal], period=periods
    )
    feed_stock, waiting = stock[0, :-1], stock[1, -1]
    audit.at_most(stock[0, -1].sum() + stock[1, :-1].sum(), 0.0, "Stock is held at the wrong site.")
    lost = audit.array("shortages", site=[data.plant], product=[data.animal], period=periods)[0, 0]
    optional = np.isfinite(data.shortage_cost)
    audit.at_most(
        lost, data.demand * optional, "There may be no such shortage in period {}.", periods
    )
    pens = Gauge("stock of animals", "period", "head", site=data.plant)
    audit_stock(audit, data.pens, waiting, arrivals + lost, data.demand, periods, gauge=pens)

    at_mill = {"site": [data.mill], "product": data.feeds, "period": periods}
    made, set_up = (
        audit.array("production", **at_mill)[0],
        audit.array("setups", None, **at_mill)[0] > 0,
    )
    audit.at_most(
        made * ~set_up, 0.0, "{} is made without a set-up in period {}.", data.feeds, periods
    )
    audit.at_most(
        made * ~data.can_make, 0.0, "The mill cannot make {} in period {}.", data.feeds, periods
    )
    audit.at_most(
        (made * data.workload).sum(axis=0),
        data.mill_capacity,
        "The mill is over capacity in period {}.",
        periods,
        gauge=Gauge("Mill capacity", "period", work_unit(data.workload), site=data.mill),
    )
    silos = Gauge("stock of feed", "product period", site=data.mill)
    audit_stock(
        audit, data.silos, feed_stock, made, eaten.sum(axis=0), data.feeds, periods, gauge=silos
    )

    audit.charge("animal_stock", waiting * data.pens.holding_cost)
    audit.charge("feed_stock", feed_stock * data.silos.holding_cost)
    audit.charge("setups", set_up * data.setup_cost)
    audit.charge("feed_made", made * data.unit_cost)
    audit.charge("shortages", lost[optional] * data.shortage_cost[optional])
    return audit
