"""Each year's cash flow, and its investment against the money at hand."""

from dataclasses import replace
from typing import Any

import numpy as np

from chainwright.arrays import Floats
from chainwright.planners.audit import exceeds
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.evaluate import Accounts, audit_accounts, money_at_hand
from chainwright.planners.expansion.figures.growth import Growth, Investment
from chainwright.planners.planner import Shown
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing
from chainwright.views.periods import HEADROOM
from chainwright.views.theme import ACCENT, AMBER, BLUE, FAINT, money_axis, plain
from chainwright.wording import counted, listing, percent

_LIMITED = "Invested, and money is the limit"
_LIMIT_NOTE = (
    "Money is the limit in a year if demand is forgone, and what is left over cannot pay for an "
    "investment that the plan makes later, or for any other."
)


def _is_open_to(growth: Growth, step: Investment, year: int) -> bool:
    """Whether only money stands in the way of making this investment in that year."""
    if step.year is not None and step.year <= year:
        return False
    if not step.option:
        return True
    sites, site, added = growth.data.facilities, step.site, growth.design.added
    was_open = growth.design.opened[site, year - 1] if year else sites.existing[site]
    enlarged = np.diff(added[site], prepend=False)[:, year].any()
    fits = growth.installed[site, year] + step.capacity <= sites.max_capacity[site]
    return bool(was_open and fits and not enlarged)


def _out_of_reach(growth: Growth, left: Floats) -> list[list[str]]:
    """By year: the sites whose investment the money left over cannot pay for."""
    steps, forgone = growth.investments(), growth.by_year(growth.forgone).sum(axis=(0, 1))
    waiting = []
    for year in range(growth.data.years):
        possible = [step for step in steps if forgone[year] and _is_open_to(growth, step, year)]
        dear = [step for step in possible if exceeds(step.cost, left[year])]
        later = [step for step in dear if step.year is not None]
        named = later or (dear if len(dear) == len(possible) else [])
        waiting.append(list(dict.fromkeys(growth.data.facilities.names[s.site] for s in named)))
    return waiting


def _in_money(growth: Growth, bars: dict[str, Floats], lines: dict[str, Floats]) -> Any:
    units = growth.data.units
    colours = {
        "Sales": ACCENT,
        "Running costs": FAINT,
        "Investment": BLUE,
        "Invested": BLUE,
        _LIMITED: AMBER,
    }
    bars = {name: amounts for name, amounts in bars.items() if amounts.any()}
    drawn = charts.columns(growth.years, bars, lines, unit=units.currency, colours=colours)
    return drawn.update_layout(
        showlegend=True,
        xaxis_range=[-0.5, len(growth.years) - 0.5],
        yaxis=money_axis(units) | {"title_text": ""},
    )


def _budget_chart(growth: Growth, spend: Floats, money: Floats, waiting: list[list[str]]) -> Chart:
    limited = np.array([bool(sites) for sites in waiting])
    bars = {"Invested": spend * ~limited, _LIMITED: spend * limited}
    drawn = _in_money(growth, bars, {"Money at hand": money})
    top = HEADROOM * spend.max()
    if 0 < top < money.max():
        # Late years' savings would flatten the years in which the budget matters.
        top = max(1.3 * spend.max(), 1.15 * money[money <= top].max(initial=0.0))
        drawn.update_yaxes(range=[0, top])
        for year in np.flatnonzero(money > top).tolist():
            text = f"↑ {growth.data.units.money(money[year])}"
            drawn.add_annotation(x=year, y=top, text=plain(text), showarrow=False, yanchor="top")
    for year in np.flatnonzero(limited).tolist():
        drawn.add_vrect(
            year - 0.5, year + 0.5, fillcolor=AMBER, opacity=0.1, line_width=0, layer="below"
        )
    return Chart("Investment against the budget", drawn, _LIMIT_NOTE)


def _accounts_listing(growth: Growth, accounts: Accounts, income: Floats) -> Listing:
    lines = {charts.heading(kind): amounts for kind, amounts in accounts.items() if amounts.any()}
    lines |= {"Net cash flow": income, "Present value": income * growth.data.discount}
    rows = [
        {"line": line} | dict(zip(growth.years, (amounts + 0.0).tolist(), strict=True))
        for line, amounts in lines.items()
    ]
    columns = [Column("line", "Item"), *(Column(year, year, "money") for year in growth.years)]
    return Listing("Accounts", columns, rows, "Before tax and dividends.")


def _budget_listing(
    growth: Growth, funding: Floats, spend: Floats, money: Floats, waiting: list[list[str]]
) -> Listing:
    amounts = {"Funding": funding, "Money at hand": money, "Invested": spend}
    rows = [
        {"year": name, "waiting": listing(waiting[year], 3)}
        | {label: float(by_year[year]) + 0.0 for label, by_year in amounts.items()}
        for year, name in enumerate(growth.years)
    ]
    columns = [Column("year", "Year"), *(Column(label, label, "money") for label in amounts)]
    return Listing("Budget", [*columns, Column("waiting", "Too little left for")], rows)


def cash_flow(shown: Shown[Expansion], controls: Controls) -> list[Block]:
    data, growth, units = shown.data, Growth(shown), shown.data.units
    accounts = audit_accounts(data, shown.plan.tables)[1]
    income, spend = np.sum(list(accounts.values()), axis=0), -accounts["investment"]
    bars = {
        "Sales": accounts["sales"],
        "Running costs": income + spend - accounts["sales"],
        "Investment": -spend,
    }
    facts = [
        Fact("Net present value", units.money(income @ data.discount)),
        Fact("Net cash flow", units.money(income.sum()), "not discounted"),
    ]
    flow = Chart("Cash flow by year", _in_money(growth, bars, {"Net cash flow": income}))
    books = _accounts_listing(growth, accounts, income)
    if not (budget := data.budget):
        return [Facts([*facts, Fact("Budget", "None", "no funding table")]), flow, books]
    money = money_at_hand(data, accounts)
    waiting = _out_of_reach(growth, money - spend)
    limited = [name for name, sites in zip(growth.years, waiting, strict=True) if sites]
    rule = "Unspent money carries over." if budget.cumulative else "Unspent funding lapses."
    facts += [
        Fact(
            "Funding",
            units.money(budget.funding.sum()),
            f"plus {percent(budget.keep)} of income",
        ),
        Fact(
            "Money is the limit in",
            counted(len(limited), "year") if limited else "No year",
            listing(limited),
        ),
    ]
    return [
        Facts(facts),
        _budget_chart(growth, spend, money, waiting),
        flow,
        replace(_budget_listing(growth, budget.funding, spend, money, waiting), note=rule),
        books,
    ]
