"""Several objectives in words: their values, their limits, and what one costs of another."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from chainwright.views.blocks import Fact
from chainwright.wording import Units, listing, number, percent

if TYPE_CHECKING:
    from chainwright.planners.aims import Objective
    from chainwright.planners.plan import Plan

Values = Mapping[str, float]  # by the objective's name


def amount(objective: "Objective", value: float, units: Units) -> str:
    return units.money(value) if objective.in_money else number(value)


def objective_facts(objectives: Sequence["Objective"], plan: "Plan", units: Units) -> list[Fact]:
    """Each objective of a plan, with whether it was optimised and the limit that it kept."""
    values, limits, facts = plan.objectives or {}, plan.limits or {}, []
    for objective in (o for o in objectives if o.name in values):
        roles = ["optimised"] if objective.name == plan.optimised else []
        if objective.name in limits:
            side = "at least" if objective.maximise else "at most"
            roles.append(f"{side} {amount(objective, limits[objective.name], units)}")
        value = amount(objective, values[objective.name], units)
        facts.append(Fact(objective.title, value, ", ".join(roles)))
    return facts


def _change(objective: "Objective", before: float, after: float, units: Units) -> str:
    """Money is told as it is. A score means little but as a share, where it has one."""
    size = abs(after - before)
    as_share = not objective.in_money and 0 < 1e-4 * before <= size
    text = percent(size / before) if as_share else amount(objective, size, units)
    return f"{text} {'more' if after > before else 'less'} {objective.title.lower()}"


def trade(objectives: Sequence["Objective"], before: Values, after: Values, units: Units) -> str:
    """“€120,000 less net present value buys 18% less environmental impact.”"""
    gains: list[str] = []
    losses: list[str] = []
    for objective in objectives:
        old, new = before[objective.name], after[objective.name]
        if not math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-9):
            side = gains if objective.sign * (new - old) > 0 else losses
            side.append(_change(objective, old, new, units))
    if gains and losses:
        return f"{listing(losses)} {'buys' if len(losses) == 1 else 'buy'} {listing(gains)}."
    if gains or losses:
        return f"{listing(gains or losses)}, and nothing else changes."
    return "They are the same on every count."
