"""Which limits a plan is up against, from what its evaluator compared."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

# The room left, as a share of the limit, within which it binds or nearly does.
BINDS, NEARLY = 1e-4, 0.1
_OCCASIONS = ("period", "scenario", "year")


@dataclass(frozen=True)
class Gauge:
    """Marks a rule as a limit that a planner could ease, and names it."""

    name: str
    keys: str = ""  # what each axis is, as in "scenario product site"
    unit: str = ""  # blank for the network's own, or "money"
    where: ArrayLike = True  # leaves out cells where the plan has no choice
    site: str = ""  # if no axis says


def work_unit(workload: ArrayLike) -> str:
    """A capacity is in the network's own unit as long as each unit takes 1 of it."""
    return "" if np.all(np.equal(workload, 1)) else "workload"


@dataclass(frozen=True)
class Reading:
    """Holds the evaluator's own arrays, so that taking one costs nothing."""

    gauge: Gauge
    amount: ArrayLike
    limit: ArrayLike
    minimum: bool
    axes: Sequence[Sequence[Any]]


@dataclass(frozen=True)
class TightLimit:
    """One limit at one place. `amount` and `limit` are those of its tightest occasion."""

    name: str
    minimum: bool
    site: str
    product: str
    unit: str
    amount: float
    limit: float
    room: float  # as a share of the limit
    over: str  # what its occasions are: period, scenario or year, or blank if it has only one
    occasions: int  # on which it applies
    binding: list[int]  # the positions of the occasions on which it binds
    tightest: int


def _tight(reading: Reading) -> Iterator[TightLimit]:
    gauge, keys = reading.gauge, reading.gauge.keys.split()
    over = next((key for key in keys if key in _OCCASIONS), "")
    shape = [len(axis) for axis in reading.axes]
    amount, limit, where = (
        np.moveaxis(np.broadcast_to(a, shape), keys.index(over), -1)
        if over
        else np.broadcast_to(a, shape)[..., None]
        for a in (reading.amount, reading.limit, gauge.where)
    )
    applies = where & np.isfinite(limit) & (np.abs(limit) > 1e-9)
    room = np.full(limit.shape, np.inf)
    spare = (amount[applies] - limit[applies]) * (1 if reading.minimum else -1)
    room[applies] = np.maximum(spare / np.abs(limit[applies]), 0.0)
    places = [(key, axis) for key, axis in zip(keys, reading.axes, strict=True) if key != over]
    for cell in map(tuple, np.argwhere((room <= NEARLY).any(axis=-1))):
        named = {key: str(axis[n]) for (key, axis), n in zip(places, cell, strict=True)}
        tightest = int(room[cell].round(6).argmin())
        yield TightLimit(
            name=f"{gauge.name} of {named['technology']}" if "technology" in named else gauge.name,
            minimum=reading.minimum,
            site=named.get("site", gauge.site),
            product=named.get("product", ""),
            unit=gauge.unit,
            amount=float(amount[cell][tightest]),
            limit=float(limit[cell][tightest]),
            room=float(room[cell][tightest]),
            over=over if limit.shape[-1] > 1 else "",
            occasions=int(applies[cell].sum()),
            binding=np.flatnonzero(room[cell] <= BINDS).tolist(),
            tightest=tightest,
        )


def _rank(limit: TightLimit) -> tuple[Any, ...]:
    if not limit.binding:
        return True, limit.room
    local = bool(limit.site or limit.product)
    return False, local, limit.minimum, -len(limit.binding) / limit.occasions, -len(limit.binding)


def tight_limits(readings: Iterable[Reading]) -> list[TightLimit]:
    """Those that bind come first: on the whole plan, then capacities, then minimums."""
    return sorted((limit for reading in readings for limit in _tight(reading)), key=_rank)
