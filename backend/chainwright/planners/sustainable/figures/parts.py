"""What several of the views share."""

from collections.abc import Mapping, Sequence
from typing import Any

from chainwright.arrays import Floats
from chainwright.planners.planner import Shown
from chainwright.planners.sustainable.data import OBJECTIVES, Sustainable
from chainwright.views import charts
from chainwright.views.blocks import Fact
from chainwright.views.theme import series_colour
from chainwright.wording import number


def objective_facts(shown: Shown[Sustainable]) -> dict[str, Fact]:
    """Each objective's value, and the part that it played in the run."""
    plan, facts = shown.plan, {}
    assert plan.objectives is not None
    for objective in OBJECTIVES:
        written = shown.data.units.money if objective.in_money else number
        notes = ["optimised"] if objective.name == plan.optimised else []
        if (limit := (plan.limits or {}).get(objective.name)) is not None:
            notes.append(f"{'at least' if objective.maximise else 'at most'} {written(limit)}")
        note = ", ".join(notes) or f"{'higher' if objective.maximise else 'lower'} is better"
        facts[objective.name] = Fact(
            objective.title, written(plan.objectives[objective.name]), note
        )
    return facts


def regions(shown: Shown[Sustainable]) -> list[str]:
    """Each site's group. It is blank for all of them, or for none."""
    groups = shown.lookup.texts("sites", "group", shown.data.sites.names)
    return [group or ("No region" if any(groups) else "") for group in groups]


def stacked(labels: Sequence[str], series: Mapping[str, Floats], unit: str) -> Any:
    """A horizontal bar for each label, so that long names stay level. Series keep their colours."""
    colours = {name: series_colour(position) for position, name in enumerate(series)}
    bars = {name: amounts for name, amounts in series.items() if amounts.any()}
    drawn = charts.columns(labels, bars, unit=unit, colours=colours, height=110 + 34 * len(labels))
    drawn.for_each_trace(lambda bar: bar.update(x=bar.y, y=None, orientation="h"))
    across = {"tickvals": None, "ticktext": None, "title_text": unit.capitalize(), "showgrid": True}
    down = {"title_text": "", "range": [len(labels) - 0.5, -0.5], "showgrid": False}
    drawn.update_xaxes(across).update_yaxes(charts.label_axis(labels, len(labels) or 1) | down)
    return drawn.update_layout(showlegend=True, barcornerradius=0)
