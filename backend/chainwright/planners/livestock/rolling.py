"""Next period's network: the plan's first period is carried out, and the horizon moves on."""

from typing import Any

import numpy as np

from chainwright.network.shifting import new_last_period, next_label, shifted_rows, shifted_settings
from chainwright.network.tables import Network
from chainwright.planners.livestock.data import NO_HERD, Livestock
from chainwright.planners.livestock.tables import starts_in
from chainwright.planners.planner import Shown
from chainwright.planners.rolling import Question
from chainwright.planners.rows import Rows
from chainwright.wording import number


def question(data: Livestock) -> Question:
    calendar = data.calendar
    gained = next_label(calendar) or f"the new last {calendar.length}"
    fixed = " Herds will still start only as listed in starts." if data.only_agreed else ""
    return Question(
        explanation=(
            f"This makes a new network that starts one {calendar.length} later. It takes the "
            f"plan's first {calendar.length} as done, and carries over the herds, clean-outs and stocks."
            + fixed
        ),
        label=f"Demand in {gained}, in head",
        help=f"The {calendar.length} before it has {number(data.demand[-1])}.",
        suggested=float(data.demand[-1]),
    )


def carry_over(shown: Shown[Livestock], demand: float) -> Network:
    network, calendar = shown.lookup.network, shown.data.calendar

    def shifted(table: str, *, extend: bool) -> Rows:
        return shifted_rows(network.table(table), calendar, extend=extend)

    tables = {name: list(table.rows()) for name, table in network.tables.items()} | {
        "demand": [*shifted("demand", extend=False), _new_demand(shown, demand)],
        "production": shifted("production", extend=True),
        "storage": _with_closing_stocks(shown, shifted("storage", extend=True)),
        "starts": shifted("starts", extend=False),
        "herds": _herds(shown),
    }
    # Named outright, as a network that has lost a table might fit another planner too.
    settings = network.settings | shifted_settings(calendar) | {"planner": shown.lookup.planner}
    return Network.from_rows(settings, **tables)


def _keys(shown: Shown[Livestock], site: str, product: str) -> dict[str, Any]:
    """A product that the network never names stays unnamed."""
    return {"site": site, "product": product if product in shown.lookup.names("products") else None}


def _new_demand(shown: Shown[Livestock], demand: float) -> dict[str, Any]:
    data = shown.data
    penalty = float(data.shortage_cost[-1])
    return _keys(shown, data.plant, data.animal) | {
        "period": new_last_period(data.calendar),
        "quantity": float(demand),
        "shortage_cost": penalty if np.isfinite(penalty) else None,
    }


def _with_closing_stocks(shown: Shown[Livestock], storage: Rows) -> Rows:
    in_use = (None, shown.data.mill, shown.data.plant)
    rows = [row | {"initial_stock": None} if row.get("site") in in_use else row for row in storage]
    by_keys = {(r.get("site"), r.get("product")): r for r in rows if "period" not in r}
    for stock in shown.plan.tables["stock"]:
        if stock["period"] == 1:
            keys = _keys(shown, stock["site"], stock["product"])
            if (row := by_keys.get((keys["site"], keys["product"]))) is None:
                rows.append(row := keys)
            row["initial_stock"] = round(stock["quantity"], 6)
    values = ("holding_cost", "initial_stock", "min_stock", "max_stock")
    return [row for row in rows if any(row.get(column) is not None for column in values)]


def _herds(shown: Shown[Livestock]) -> Rows:
    """Each farm's latest herd. One that has left stays, for its clean-out and for min_cycles."""
    data, lookup = shown.data, shown.lookup
    started = starts_in(data, shown.plan.tables)[:, 0]
    earlier = lookup.grid("herds", site=data.farms).numbers("earlier_herds")
    earlier = earlier + (started & (data.herd_age != NO_HERD))
    ages = np.where(started, 0, data.herd_age)
    heads = np.where(started, data.capacity, data.herd_head)
    rows: Rows = []
    for farm in np.flatnonzero(ages != NO_HERD):
        age, head = int(ages[farm]) + 1, float(heads[farm])
        rows.append(
            {
                "site": data.farms[farm],
                "age": age,
                # A blank is the farm's capacity, which alone may be a fraction.
                "head": int(head) if age <= data.cycle and head.is_integer() else None,
                "earlier_herds": int(earlier[farm]) or None,
            }
        )
    planned = {None, *data.farms}
    closed = [row for row in lookup.network.table("herds").rows() if row.get("site") not in planned]
    return rows + [row | {"age": row.get("age", 0) + 1} for row in closed]
