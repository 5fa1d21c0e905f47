"""A plan as a workbook: its summary, its costs, and a sheet for each of its tables."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from chainwright.files.book import MOST_ROWS, Book

if TYPE_CHECKING:
    from chainwright.network.lookup import Lookup

_STATUS = {
    "optimal": "Proven best",
    "feasible": "Feasible",
    "infeasible": "No plan can meet every rule",
    "no_plan": "No plan found",
}
_LINE_CHARACTERS, _LINE_POINTS = 85, 16


def _add_summary(book: Book, plan: Mapping[str, Any], lookup: "Lookup") -> None:
    sheet = book.page("summary", [24, 24, 44])
    book.put(sheet, 0, 0, lookup.setting("name") or f"{plan['planner'].title()} plan", "title")
    paragraphs = [plan.get("summary", ""), *plan.get("notes", [])]
    for row, text in enumerate(paragraphs, 1):
        sheet.merge_range(row, 0, row, 2, "")
        sheet.set_row(row, _LINE_POINTS * (2 + len(text) // _LINE_CHARACTERS))
        book.put(sheet, row, 0, text, "prose")
    facts = [
        ("Status", _STATUS[plan["status"]], ""),
        ("Objective", plan["objective"], "amount"),
        *((name, value, "amount") for name, value in plan.get("objectives", {}).items()),
        ("Bound", plan["bound"], "amount"),
        ("Gap", plan["gap"], "percent"),
        ("Currency", lookup.units.currency or None, ""),
        ("Unit", lookup.units.unit or None, ""),
        ("Planner", plan["planner"], ""),
        ("Method", plan["method"], ""),
        ("Seconds", plan["seconds"], "amount"),
    ]
    known = (fact for fact in facts if fact[1] is not None)
    for row, (label, value, style) in enumerate(known, len(paragraphs) + 2):
        book.put(sheet, row, 0, label, "label")
        book.put(sheet, row, 1, value, style or "right")


def _add_costs(book: Book, plan: Mapping[str, Any]) -> None:
    costs = plan["costs"]
    columns = {"item": list(costs), "amount": list(costs.values())}
    sheet = book.table("costs", columns, {"amount": "amount"})
    book.put(sheet, len(costs) + 2, 0, "Total", "total")
    book.put(sheet, len(costs) + 2, 1, plan["objective"], "total")


def _columns(rows: Sequence[Mapping[str, Any]], lookup: "Lookup") -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {}
    for key in {key: None for row in rows for key in row}:
        columns[key] = [row.get(key) for row in rows]
        if key == "period":
            labels = lookup.calendar.labels
            if labels != tuple(str(number) for number in range(1, len(labels) + 1)):
                by_number = dict(enumerate(labels, 1))
                columns["period_label"] = [by_number.get(period) for period in columns[key]]
    return columns


def plan_workbook(plan: Mapping[str, Any], lookup: "Lookup") -> bytes:
    """`plan` is in its JSON form. A table too long for one sheet goes on in the next."""
    book = Book()
    _add_summary(book, plan, lookup)
    if plan["costs"]:
        _add_costs(book, plan)
    for name, rows in plan["tables"].items():
        if not rows:
            book.put(book.page(name, [40]), 0, 0, f"The plan has no {name}.", "muted")
        for part, start in enumerate(range(0, len(rows), MOST_ROWS), 1):
            columns = _columns(rows[start : start + MOST_ROWS], lookup)
            amounts = {key: "amount" for key, cells in columns.items() if type(cells[0]) is float}
            book.table(f"{name} {part}" if part > 1 else name, columns, amounts)
    return book.to_bytes()
