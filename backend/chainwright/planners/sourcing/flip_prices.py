"""For each farm, the contract price at which the decision about it flips."""

from dataclasses import replace
from typing import Any

import numpy as np

from chainwright.optimize.search import Search
from chainwright.planners.planner import Shown
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.tables import contracts_in
from chainwright.views.blocks import Block, Column, Listing, Note

_EXACT_GAP = 1e-6


def compute(shown: Shown[Sourcing], search: Search) -> dict[str, Any]:
    """The best plan with each decision reversed costs more by just the room in that farm's price."""
    from chainwright.planners.sourcing.auto import branch_on_contracts

    data, count = shown.data, len(shown.data.farms)
    contracted = contracts_in(data, shown.plan.tables)
    farms = {}
    for farm in np.flatnonzero(~data.must_contract).tolist():
        if search.over:
            break
        this = np.arange(count) == farm
        reversed_ = replace(
            data,
            may_contract=~(this & contracted),
            must_contract=data.must_contract | (this & ~contracted),
        )
        other = search.part(
            seconds=2 * search.seconds_left / (count - farm + 1), target_gap=_EXACT_GAP
        )
        branch_on_contracts(reversed_, other)
        if other.has_plan or other.infeasible:
            extra = other.best - (shown.plan.objective or 0.0)
            price = data.contract_cost[farm] + (extra if contracted[farm] else -extra)
            farms[data.farms[farm]] = {
                "price": float(price) if other.has_plan else None,
                "exact": other.proven or other.infeasible,
            }
        search.step()
    return {"farms": farms}


def _advice(signed: bool, found: dict[str, Any] | None, data: Sourcing) -> str:
    if found is None:
        return "Not worked out in the time allowed"
    if found["price"] is None:
        return "Needed at any price" if signed else "Cannot be contracted within the rules"
    if found["price"] < 0:
        return "Not worth contracting, even for free"
    price = ("" if found["exact"] else "about ") + data.units.money(found["price"])
    return f"Keep it up to {price}" if signed else f"Worth contracting below {price}"


def show(shown: Shown[Sourcing], result: dict[str, Any]) -> list[Block]:
    data, rows = shown.data, []
    for farm, signed in enumerate(contracts_in(data, shown.plan.tables).tolist()):
        found, now = result["farms"].get(data.farms[farm]), float(data.contract_cost[farm])
        flip = (
            found["price"] if found and found["price"] is not None and found["price"] >= 0 else None
        )
        rows.append(
            {
                "farm": data.farms[farm],
                "contracted": signed,
                "price": now,
                "flip": flip,
                "change": flip / now - 1 if flip is not None and now else None,
                "advice": "Its status requires a contract"
                if data.must_contract[farm]
                else _advice(signed, found, data),
            }
        )
    columns = [
        Column("farm", "Farm"),
        Column("contracted", "Contracted", "yes_no"),
        Column("price", "Contract price", "money"),
        Column("flip", "Flips at", "money"),
        Column("change", "Change", "percent"),
        Column("advice", "For the negotiation"),
    ]
    rows.sort(key=lambda row: not row["contracted"])
    blocks: list[Block] = [
        Listing(
            "Contract prices",
            columns,
            rows,
            "Each price holds while all the others stay as they are.",
        )
    ]
    if shown.plan.status != "optimal":
        blocks.append(Note("The plan is not proven best, so these prices are estimates."))
    return blocks
