"""A plan in a few lines, whatever its planner."""

import shlex
from collections.abc import Iterable
from functools import partial

from rich.console import Console
from rich.padding import Padding
from rich.table import Table

from chainwright.cli.printing import plain
from chainwright.engine.checking import Checked
from chainwright.network.change_text import change_text
from chainwright.planners.front import Front
from chainwright.planners.plan import Plan
from chainwright.planners.shortfalls import Remedy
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


def _as_flags(remedy: Remedy) -> str:
    """An option overrides the setting of its name, so that setting's change is left out."""
    changes = [change for change in remedy.changes if change.column not in remedy.options]
    flags = [word for change in changes for word in ("--change", change_text(change))]
    options = [f"--{name.replace('_', '-')}={value:.12g}" for name, value in remedy.options.items()]
    return shlex.join([*flags, *options])


def print_verdict(result: Plan | Front, console: Console) -> None:
    console.print(plain(result.summary, "bold green" if result.found else "bold red"))
    for note in result.notes:
        if note not in result.summary:
            console.print(plain(note))
    if result.remedies:
        ways = "Each of these gives a plan:" if result.remedies[1:] else "This gives a plan:"
        console.print(plain(""), plain(ways, "bold"), sep="\n")
    for remedy in result.remedies:
        console.print(plain(f"- {remedy.title}."))
        for shortfall in remedy.shortfalls:
            if shortfall.message not in result.notes:
                console.print(plain(f"  {shortfall.message}", "dim"))
        console.print(plain(f"  {_as_flags(remedy)}", "cyan"))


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
