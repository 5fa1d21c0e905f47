"""A plan in a few lines, whatever its planner."""

from collections.abc import Iterable
from functools import partial

from rich.console import Console
from rich.padding import Padding
from rich.table import Table

from chainwright.cli.printing import plain
from chainwright.engine.checking import Checked
from chainwright.planners.front import Front
from chainwright.planners.plan import Plan
from chainwright.views.objectives import objective_facts
from chainwright.wording import listing, percent

_MOST_SITES = 12


def _figures(rows: Iterable[tuple[str, str, str]]) -> Padding:
    table = Table.grid(padding=(0, 3))
    table.add_column()
    table.add_column(justify="right")
    for label, value, style in rows:
        table.add_row(plain(label), plain(value), style=style)
    return Padding(table, (0, 0, 0, 2), expand=False)


def print_verdict(result: Plan | Front, console: Console) -> None:
    console.print(plain(result.summary, "bold green" if result.found else "bold red"))
    for note in result.notes:
        if note not in result.summary:
            console.print(plain(note))


def print_summary(checked: Checked, plan: Plan, console: Console) -> None:
    print_verdict(plan, console)
    if plan.objective is None:
        return
    planner, units = checked.as_solved(plan).planner, checked.lookup.units
    amount = partial(planner.amount, units=units)
    rows = [(name.replace("_", " ").capitalize(), amount(v), "") for name, v in plan.costs.items()]
    rows.append((planner.objective, amount(plan.objective), "bold"))
    if plan.bound is not None:
        rows.append(("Bound", amount(plan.bound), "dim"))
    if plan.gap is not None:
        rows.append(("Gap", percent(plan.gap), "dim"))
    console.print()
    console.print(_figures(rows))
    console.print()
    for fact in objective_facts(planner.objectives, plan, units):
        console.print(plain(f"{fact.label}: {fact.value}{fact.note and f' ({fact.note})'}."))
    sites = plan.tables.get("sites", [])
    if used := list(dict.fromkeys(row["site"] for row in sites if row["open"])):
        console.print(plain(f"Sites in use: {listing(used, _MOST_SITES)}."))
    console.print(plain(f"Status {plan.status}, by {plan.method} in {plan.seconds:.2f} s.", "dim"))
