"""Stock, as every planner that holds any reads it, models it and audits it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chainwright.arrays import Amounts, Floats, Ints
from chainwright.network.fields import TABLES
from chainwright.network.lookup import Lookup
from chainwright.optimize.model import Model
from chainwright.planners.audit import Audit
from chainwright.planners.limits import Gauge

_STOCK = Gauge("stock", "site product period")


@dataclass(frozen=True)
class Stocks:
    """Arrays by site, product and period; `initial` has no period. Indexing picks from each."""

    initial: Floats
    holding_cost: Floats
    least: Floats
    most: Floats

    def __getitem__(self, index: Any) -> "Stocks":
        return Stocks(
            self.initial[index], self.holding_cost[index], self.least[index], self.most[index]
        )

    def opening(self, closing: Floats) -> Floats:
        return np.concatenate([np.asarray(self.initial)[..., None], closing[..., :-1]], axis=-1)


def read_stocks(lookup: Lookup, sites: Sequence[str], products: Sequence[str]) -> Stocks:
    grid = lookup.grid("storage", site=sites, product=products, period=lookup.calendar)
    initial = grid.numbers("initial_stock")
    later = (initial != initial[..., :1]) & (initial > 0)
    grid.flag(
        "notice",
        later,
        "initial_stock",
        "Only period 1 has an initial stock.",
        "This one has no effect.",
    )
    least, most = np.zeros(grid.shape), np.full(grid.shape, np.inf)
    if lookup.planner in TABLES["storage"].fields["min_stock"].planners:
        least, most = np.array(grid.numbers("min_stock")), np.array(grid.numbers("max_stock"))
        grid.flag(
            "error",
            least > most,
            "min_stock",
            "It is above max_stock.",
            "Lower it, or raise max_stock.",
        )
    return Stocks(np.array(initial[..., 0]), np.array(grid.numbers("holding_cost")), least, most)


def balance_stock(
    model: Model, closing: Ints, initial: Amounts, drawn: Amounts = 0.0, *, name: str = ""
) -> Ints:
    """Rows of: opening - closing = `drawn`. Callers add what comes in, and take what goes out."""
    needed = np.zeros(closing.shape) + drawn
    needed[..., 0] -= initial
    balance = model.exactly(needed, name=name)
    model.add(balance, closing, -1.0)
    model.add(balance[..., 1:], closing[..., :-1])
    return balance


def audit_stock(
    audit: Audit,
    stocks: Stocks,
    closing: Floats,
    gained: Amounts,
    lost: Amounts,
    *axes: Sequence[Any],
    kept: Amounts = True,
    gauge: Gauge = _STOCK,
) -> None:
    """Checks the balance and the limits. The least stock is asked for only where `kept`."""
    where = ", ".join(["{}"] * len(axes))
    audit.equal(
        stocks.opening(closing) + gained,
        closing + lost,
        f"Stock does not add up at {where}.",
        *axes,
    )
    least, most = (
        replace(gauge, name=f"{side} {gauge.name}", where=stocks.least < stocks.most)
        for side in ("Minimum", "Maximum")
    )
    audit.at_least(
        closing, stocks.least * kept, f"Stock is below min_stock at {where}.", *axes, gauge=least
    )
    audit.at_most(closing, stocks.most, f"Stock is above max_stock at {where}.", *axes, gauge=most)
