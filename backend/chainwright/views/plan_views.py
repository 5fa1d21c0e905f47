"""The tabs of a plan: its planner's own, then its limits and its raw tables."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from chainwright.views.blocks import Block, Column, Controls, Format, Listing, Note, View
from chainwright.views.charts import heading
from chainwright.views.limits import limits_view

if TYPE_CHECKING:
    from chainwright.engine.checking import Checked
    from chainwright.planners.plan import Plan
    from chainwright.planners.planner import Shown


def _format(key: str, cell: object, one_unit: bool) -> Format:
    if isinstance(cell, bool):
        return "yes_no"
    if isinstance(cell, str) or cell is None or key == "year":
        return "text"
    return "quantity" if key == "quantity" and one_unit else "number"


def _tables(shown: "Shown[Any]", controls: Controls, second_unit: str = "") -> list[Block]:
    names = list(shown.plan.tables)
    if not names:
        return [Note("This plan has no tables.")]
    name = names[controls.pick("table", "Table", [heading(name) for name in names])]
    rows = shown.plan.tables[name]
    examples = {key: cell for row in rows for key, cell in row.items() if cell is not None}
    if "period" in examples:
        labels = shown.lookup.calendar.labels
        # Plain numbers stay numbers, so that they sort as such.
        if labels[0] != "1":
            rows = [r | {"period": labels[r["period"] - 1]} if r.get("period") else r for r in rows]
            examples["period"] = labels[0]
    columns = [
        Column(key, heading(key), _format(key, cell, not second_unit))
        for key, cell in examples.items()
    ]
    note = ""
    if second_unit and "quantity" in examples:
        units = f"{shown.lookup.units.unit or 'units'} or {second_unit}"
        note = f"Each quantity is in its product's own unit: {units}."
    empty = f"This plan has no {heading(name).lower()}."
    return [Listing(heading(name), columns, rows, note, empty=empty)]


TABLES_VIEW = View("tables", "Tables", _tables)


def views_of(checked: "Checked", plan: "Plan") -> list[View]:
    """None for an outcome without a plan."""
    tables = TABLES_VIEW
    if unit := checked.planner.demand_unit:
        tables = replace(tables, build=partial(_tables, second_unit=unit))
    limits = View("limits", "Limits", partial(limits_view, checked.planner))
    return [*checked.planner.module("figures").VIEWS, limits, tables] if plan.found else []
