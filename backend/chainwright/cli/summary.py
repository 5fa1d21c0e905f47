"""A plan in a few lines, whatever its planner."""

from collections.abc import Iterable

from rich.console import Console
from rich.padding import Padding
from rich.table import Table

from chainwright.cli.printing import plain
from chainwright.engine.checking import Checked
from chainwright.planners.plan import Plan
from chainwright.wording import listing, percent

_MOST_SITES = 12


def _figures(rows: Iterable[tuple[str, str, str]]) -> Padding:
    table = Table.grid(padding=(0, 3))
    table.add_column()
    table.add_column(justify="right")
    for label, value, style in rows:
        table.add_row(plain(label), plain(value), style=style)
    return Padding(table, (0, 0, 0, 2), expand=False)


def print_summary(checked: Checked, plan: Plan, console: Console) -> None:
    console.print(plain(plan.summary, "bold green" if plan.found else "bold red"))
    for note in plan.notes:
        if note not in plan.summary:
            console.print(plain(note))
    if plan.objective is None:
        return
    money = checked.lookup.units.money
    rows = [(name.replace("_", " ").capitalize(), money(v), "") for name, v in plan.costs.items()]
    rows.append((checked.planner.objective, money(plan.objective), "bold"))
    if plan.bound is not None:
        rows.append(("Bound", money(plan.bound), "dim"))
    if plan.gap is not None:
        rows.append(("Gap", percent(plan.gap), "dim"))
    console.print()
    console.print(_figures(rows))
    console.print()
    sites = plan.tables.get("sites", [])
    if used := list(dict.fromkeys(row["site"] for row in sites if row["open"])):
        console.print(plain(f"Sites in use: {listing(used, _MOST_SITES)}."))
    console.print(plain(f"Status {plan.status}, by {plan.method} in {plan.seconds:.2f} s.", "dim"))
