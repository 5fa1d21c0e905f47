"""A plan or a front as a workbook: its summary, its costs or its plans, and a sheet for each of its tables."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from chainwright.files.book import MOST_ROWS, Book
from chainwright.network.origin import Origin

if TYPE_CHECKING:
    from chainwright.network.lookup import Lookup
    from chainwright.planners.aims import Objective

Fact = tuple[str, object, str]  # a label, a value and its style

_STATUS = {
    "optimal": "Proven best",
    "feasible": "Feasible",
    "complete": "Complete",
    "partial": "Partial",
    "infeasible": "No plan can meet every rule",
    "no_plan": "No plan found",
}
_LINE_CHARACTERS, _LINE_POINTS = 80, 16


def _add_summary(
    book: Book,
    result: Mapping[str, Any],
    lookup: "Lookup",
    figures: list[Fact],
    origin: Origin | None,
) -> None:
    sheet = book.page("summary", [30, 24, 38])
    name = origin.network if origin else lookup.setting("name")
    book.put(sheet, 0, 0, name or f"{result['planner'].title()} plan", "title")
    summary = result.get("summary", "")
    notes = [note for note in result.get("notes", []) if note not in summary]
    paragraphs = [summary, *(origin.in_words() if origin else []), *notes]
    for row, text in enumerate(paragraphs, 1):
        sheet.merge_range(row, 0, row, 2, "")
        sheet.set_row(row, _LINE_POINTS * (2 + len(text) // _LINE_CHARACTERS))
        book.put(sheet, row, 0, text, "prose" if row > 1 else "lead")
    facts = [
        ("Status", _STATUS[result["status"]], ""),
        *figures,
        ("Currency", lookup.units.currency or None, ""),
        ("Unit", lookup.units.unit or None, ""),
        ("Planner", result["planner"], ""),
        ("Method", result["method"], ""),
        ("Seconds", result["seconds"], "amount"),
    ]
    known = (fact for fact in facts if fact[1] is not None)
    for row, (label, value, style) in enumerate(known, len(paragraphs) + 2):
        book.put(sheet, row, 0, label, "label")
        book.put(sheet, row, 1, value, style or "right")


def _add_costs(book: Book, plan: Mapping[str, Any]) -> None:
    costs = plan["costs"]
    columns = {"item": list(costs), "amount": list(costs.values())}
    sheet = book.table("costs", columns, {"amount": "amount"})
    sheet.set_column(1, 1, 22, book.styles["amount"])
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


def _add_tables(book: Book, tables: Mapping[str, list[Any]], lookup: "Lookup") -> None:
    """A table too long for one sheet goes on in the next."""
    for name, rows in tables.items():
        if not rows:
            book.put(book.page(name, [40]), 0, 0, f"The plan has no {name}.", "muted")
        for part, start in enumerate(range(0, len(rows), MOST_ROWS), 1):
            columns = _columns(rows[start : start + MOST_ROWS], lookup)
            amounts = {key: "amount" for key, cells in columns.items() if type(cells[0]) is float}
            book.table(f"{name} {part}" if part > 1 else name, columns, amounts)


def _add_limits(book: Book, limits: Mapping[str, Sequence[object]]) -> None:
    if any(limits.values()):
        book.table("limits", limits, dict.fromkeys(("planned", "limit is"), "amount"))
    else:
        book.put(book.page("limits", [40]), 0, 0, "No limit binds, or nearly does.", "muted")


def _aim(plan: Mapping[str, Any], objectives: Sequence["Objective"]) -> list[Fact]:
    values, limits = plan.get("objectives", {}), plan.get("limits", {})
    return [
        *(("Optimised", o.title, "") for o in objectives if o.name == plan.get("optimised")),
        *((o.title, values.get(o.name), "amount") for o in objectives),
        *(
            (f"{o.title}, at {'least' if o.maximise else 'most'}", limits.get(o.name), "amount")
            for o in objectives
        ),
    ]


def plan_workbook(
    plan: Mapping[str, Any],
    lookup: "Lookup",
    objectives: Sequence["Objective"] = (),
    origin: Origin | None = None,
    limits: Mapping[str, Sequence[object]] | None = None,
    total: str = "",
) -> bytes:
    """`plan` is in its JSON form, `limits` are columns, and `total` says what the objective is."""
    book = Book()
    figures: list[Fact] = [
        ("Objective is", total if total and not objectives else None, ""),
        ("Objective", plan["objective"], "amount"),
        ("Bound", plan["bound"], "amount"),
        ("Gap", plan["gap"], "percent"),
    ]
    _add_summary(book, plan, lookup, figures + _aim(plan, objectives), origin)
    if plan["costs"]:
        _add_costs(book, plan)
    _add_tables(book, plan["tables"], lookup)
    if limits is not None:
        _add_limits(book, limits)
    return book.to_bytes()


def front_workbook(
    front: Mapping[str, Any],
    lookup: "Lookup",
    objectives: Sequence["Objective"],
    origin: Origin | None = None,
) -> bytes:
    """`front` is in its JSON form. Each table holds the rows of all plans, by their number."""
    book, plans = Book(), front["points"]
    metrics: list[Fact] = [(name, value, "") for name, value in front["metrics"].items()]
    _add_summary(book, front, lookup, [("Plans", len(plans), ""), *metrics], origin)
    columns = {
        "plan": list(range(1, len(plans) + 1)),
        **{o.name: [plan["objectives"][o.name] for plan in plans] for o in objectives},
        "gap": [plan["gap"] for plan in plans],
        "balanced": [place == front["balanced"] for place in range(len(plans))],
        "summary": [plan["summary"] for plan in plans],
    }
    book.table("plans", columns, {"gap": "percent"} | {o.name: "amount" for o in objectives})
    tables: dict[str, list[Any]] = {}
    for number, plan in enumerate(plans, 1):
        for name, rows in plan["tables"].items():
            tables.setdefault(name, []).extend({"plan": number, **row} for row in rows)
    _add_tables(book, tables, lookup)
    return book.to_bytes()
