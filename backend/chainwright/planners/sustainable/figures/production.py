"""The technologies that each plant installs, and what they make and remake in each period."""

import numpy as np

from chainwright.planners.planner import Shown
from chainwright.planners.sustainable.data import Sustainable
from chainwright.planners.sustainable.evaluate import sent_and_received
from chainwright.planners.sustainable.tables import Decisions, decisions_in
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing, Note
from chainwright.views.periods import by_period, period_column
from chainwright.views.pickers import pick_or_all
from chainwright.views.theme import series_colour
from chainwright.wording import percent

Line = tuple[int, int, int]  # a plant, a technology and a product
_LINE_COLUMNS = [
    Column("plant", "Plant"),
    Column("technology", "Technology"),
    Column("product", "Product"),
]


def _named(data: Sustainable, line: Line) -> dict[str, str]:
    return {
        "plant": data.sites.names[line[0]],
        "technology": data.technologies.names[line[1]],
        "product": data.products.names[line[2]],
    }


def _technologies(data: Sustainable, plan: Decisions, lines: list[Line]) -> Listing:
    technologies = data.technologies
    rows = [
        _named(data, line)
        | {
            "made": float(plan.made[line].sum()),
            "use": float(plan.made[line].mean() / most)
            if 0 < (most := technologies.max_output[line[1]]) < np.inf
            else None,
            "cost": float(technologies.install_cost[line[1]]),
        }
        for line in lines
    ]
    columns = [
        *_LINE_COLUMNS,
        Column("made", "Makes", "quantity"),
        Column("use", "Capacity used", "percent"),
        Column("cost", "Installation", "money"),
    ]
    return Listing("Technologies", columns, rows)


def _schedule(data: Sustainable, plan: Decisions, lines: list[Line]) -> Listing:
    rows = [
        {"period": label, **_named(data, line), "made": float(plan.made[line][period])}
        for period, label in enumerate(data.calendar.labels)
        for line in lines
        if plan.made[line][period]
    ]
    columns = [period_column(data.calendar), *_LINE_COLUMNS, Column("made", "Makes", "quantity")]
    return Listing("Schedule", columns, rows, empty="Nothing is made.")


def production(shown: Shown[Sustainable], controls: Controls) -> list[Block]:
    data, plan = shown.data, decisions_in(shown.data, shown.plan.tables)
    equipped, quantity = np.flatnonzero(plan.installed.any(axis=(1, 2))), data.units.quantity
    if not len(equipped):
        return [Note("No technology is installed, so nothing is made.")]
    names = [data.sites.names[site] for site in equipped]
    plants = equipped[pick_or_all(controls, "plant", "Plant", "All plants", names)]
    lines: list[Line] = [tuple(line) for line in np.argwhere(plan.installed) if line[0] in plants]
    made, everywhere = plan.made[plants].sum(axis=(0, 2)), len(plants) == len(equipped)
    new, remade = (made[data.technologies.kind == kind].sum() for kind in ("make", "remake"))
    facts = [
        Fact("Made new", quantity(new)),
        Fact(
            "Remade",
            quantity(remade),
            f"{percent(remade / made.sum())} of output" if remade else "",
        ),
    ]
    if everywhere and (worn := data.return_limits[1].sum()):
        returned = sent_and_received(data, plan)[0][data.sites.of("customer")].sum()
        share = f"{percent(returned / worn)} of what wears out"
        facts.append(Fact("Taken back", quantity(returned), share))
    technologies = data.technologies.names
    drawn = by_period(
        data.calendar,
        dict(zip(technologies, made, strict=True)),
        {"Demand": data.demand.sum(axis=(0, 1))} if everywhere else {},
        data.units.unit or "units",
        {name: series_colour(position) for position, name in enumerate(technologies)},
    )
    return [
        Facts(facts),
        Chart("Output by technology", drawn),
        _technologies(data, plan, lines),
        _schedule(data, plan, lines),
    ]
