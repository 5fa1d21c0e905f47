"""Where the net present value comes from, and where the money goes."""

from chainwright.planners.planner import Shown
from chainwright.planners.sustainable.data import Sustainable
from chainwright.planners.sustainable.evaluate import investments, present_values
from chainwright.planners.sustainable.figures.parts import objective_facts
from chainwright.planners.sustainable.tables import decisions_in
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Controls, Fact, Facts
from chainwright.wording import percent


def value(shown: Shown[Sustainable], controls: Controls) -> list[Block]:
    data, plan = shown.data, decisions_in(shown.data, shown.plan.tables)
    values, invested, units = present_values(data, plan), investments(data, plan), data.units
    facts = [
        objective_facts(shown)["npv"],
        Fact("Sales", units.money(values["sales"]), "discounted, after tax"),
        Fact("Invested", units.money(sum(invested.values())), "at the start"),
    ]
    note = (
        f"Discounted at {percent(data.interest_rate)} a year, after tax of {percent(data.tax_rate)}. "
        "Investment is net of its salvage, and of the tax saved by writing it off."
    )
    blocks: list[Block] = [
        Facts(facts),
        Chart("What makes up the net present value", charts.cost_bars(values, units), note),
    ]
    if any(invested.values()):
        blocks.append(Chart("Invested at the start", charts.cost_bars(invested, units)))
    return blocks
