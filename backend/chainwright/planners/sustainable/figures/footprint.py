"""The environmental impact, by category and by activity."""

import numpy as np

from chainwright.planners.planner import Shown
from chainwright.planners.sustainable.data import Sustainable
from chainwright.planners.sustainable.evaluate import impact_by_category
from chainwright.planners.sustainable.figures.parts import objective_facts, stacked
from chainwright.planners.sustainable.tables import decisions_in
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing, Note
from chainwright.wording import number

_ACTIVITIES = {
    "technology": "Production",
    "transport": "Transport",
    "supply": "Raw materials",
    "area": "Buildings",
}


def footprint(shown: Shown[Sustainable], controls: Controls) -> list[Block]:
    data, categories = shown.data, shown.data.impacts.categories
    found = impact_by_category(data, decisions_in(data, shown.plan.tables))
    impacts = {name: found[activity] for activity, name in _ACTIVITIES.items()}
    table = np.array(list(impacts.values()))
    if not table.any():
        return [Note("Nothing in this plan has an impact. Impacts come from the table impacts.")]
    by_activity, by_category = table.sum(axis=1), table.sum(axis=0)
    facts = [
        objective_facts(shown)["environment"],
        Fact("Largest category", number(by_category.max()), categories[by_category.argmax()]),
        Fact("Largest activity", number(by_activity.max()), list(impacts)[by_activity.argmax()]),
    ]
    if sold := data.demand.sum():
        facts.append(Fact("Per unit sold", number(table.sum() / sold)))
    order = np.argsort(-by_category, kind="stable")
    drawn = stacked(
        [categories[n] for n in order],
        {name: row[order] for name, row in impacts.items()},
        "impact",
    )
    rows = [
        {"category": categories[n], "total": float(by_category[n])}
        | {name: float(row[n]) for name, row in impacts.items()}
        for n in order
    ]
    columns = [
        Column("category", "Category"),
        *(Column(name, name, "number") for name in impacts),
        Column("total", "Total", "number"),
    ]
    note = "Each category is multiplied by its weight, so that they add up."
    return [
        Facts(facts),
        Chart("Impact by category and activity", drawn, note),
        Listing("Categories", columns, rows),
    ]
