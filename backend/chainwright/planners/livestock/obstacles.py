"""Quick proofs that no schedule of herds and feed can meet the demand."""

import numpy as np

from chainwright.arrays import Bools
from chainwright.planners.audit import exceeds
from chainwright.planners.livestock.data import Livestock
from chainwright.planners.shortfalls import Obstacle, dearest, new_production, obstacle
from chainwright.wording import counted, listing, number


def open_starts(data: Livestock) -> Bools:
    """By farm and period: where a herd may start beside the agreed ones."""
    free = data.may_start.copy()
    for farm, period in np.argwhere(data.agreed):
        free[farm, max(0, period - data.spacing + 1) : period + data.spacing] = False
    return free


def earliest_starts(data: Livestock) -> Bools:
    """Every farm as busy as it can be. No other schedule has started more herds by any period."""
    free, starts = open_starts(data), data.agreed.copy()
    for period in range(data.periods):
        starting = free[:, period].copy()
        starts[:, period] |= starting
        free[starting, period : period + data.spacing] = False
    return starts


def obstacles(data: Livestock) -> list[Obstacle]:
    return [*_unreachable_demand(data), *_unreachable_cycles(data), *_missing_feed(data)]


def _unreachable_demand(data: Livestock) -> list[Obstacle]:
    # An agreed start can bar an earlier one, so the busiest schedule is the fullest at all times.
    supply = data.pens.initial + np.cumsum(data.arrivals(earliest_starts(data)))
    needed = np.cumsum(np.where(np.isinf(data.shortage_cost), data.demand, 0.0)) + data.pens.least
    for period in np.flatnonzero(exceeds(needed, supply))[:1].tolist():
        early = period < data.cycle
        cause = (
            f"no new herd can arrive before period {data.cycle + 1}"
            if early
            else "that is with every farm started as early and as often as it can be"
        )
        remedy = "list the herds in progress in herds" if early else "add a farm"
        if data.only_agreed and not early:
            cause, remedy = "only the herds listed in starts may start", "list another start"
        return [
            obstacle(
                f"By {data.calendar.name(period)} the plant needs {number(needed[period])} animals and at "
                f"most {number(supply[period])} can reach it: {cause}. Move that demand later, give it "
                f"a shortage_cost, give the plant an initial_stock of animals, or {remedy}.",
                "demand.quantity",
                (needed[period], supply[period]),
                site=data.plant,
                period=data.calendar.labels[period],
            )
        ]
    return []


def _unreachable_cycles(data: Livestock) -> list[Obstacle]:
    most = earliest_starts(data).sum(axis=1)
    behind = np.flatnonzero(most < data.cycles_owed)
    if not len(behind):
        return []
    return [
        obstacle(
            f"{listing([data.farms[farm] for farm in behind])} cannot finish "
            f"{counted(int(data.min_cycles[behind[0]]), 'herd')} within {counted(data.periods, 'period')}. "
            "Lower min_cycles, or lengthen the horizon.",
            "settings.min_cycles",
            (data.cycles_owed[behind[0]], most[behind[0]]),
            site=data.farms[behind[0]],
        )
    ]


def _missing_feed(data: Livestock) -> list[Obstacle]:
    """What the herds in progress, the agreed ones and the fewest others eat, against the mill."""
    committed = data.herds_eat.sum(axis=0) + data.eaten(data.capacity @ data.agreed)
    required = np.cumsum(
        np.where(np.isinf(data.shortage_cost), data.demand, 0.0) - data.arrivals(data.agreed)
    )
    missing = np.maximum.accumulate(np.maximum(0.0, required - data.pens.initial))
    head_by = np.pad(missing[data.cycle :], (0, min(data.cycle, data.periods)))
    head_by = np.maximum.accumulate(head_by) / max(data.survival_rate, 1e-9)
    eaten = np.cumsum(committed + data.eaten(np.diff(head_by, prepend=0.0)), axis=1)
    to_make = np.maximum(0.0, eaten + data.silos.least - data.silos.initial[:, None])

    found = []
    for feed, period in np.argwhere(
        exceeds(to_make, 0.0) & (np.cumsum(data.can_make, axis=1) == 0)
    )[:1]:
        found.append(
            obstacle(
                f"The herds need {data.feeds[feed]} in {data.calendar.name(period)}, and the mill cannot "
                "make it by then. Add a row to production, or give the mill an initial_stock.",
                "production",
                (to_make[feed, period], 0),
                new_production([data.mill], data.feeds[feed], dearest(data.unit_cost)),
                product=data.feeds[feed],
                period=data.calendar.labels[period],
            )
        )
    work = data.workload.min(axis=1) @ to_make
    capacity = data.mill_capacity * np.arange(1, data.periods + 1)
    for period in np.flatnonzero(exceeds(work, capacity))[:1].tolist():
        found.append(
            obstacle(
                f"By {data.calendar.name(period)} the herds need at least {data.units.quantity(work[period])} "
                f"of feed made, and the mill can make {data.units.quantity(capacity[period])}. Raise its "
                "capacity or its initial_stock, or give the demand a shortage_cost.",
                "sites.capacity",
                (work[period], capacity[period]),
                site=data.mill,
                period=data.calendar.labels[period],
            )
        )
    return found
