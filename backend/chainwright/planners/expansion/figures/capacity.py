"""The capacity of plants and private warehouses, against their use."""

import numpy as np

from chainwright.arrays import Floats
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.figures.growth import Growth
from chainwright.planners.planner import Shown
from chainwright.planners.rows import array_of, numbered
from chainwright.views.blocks import Block, Chart, Controls, Fact, Facts, Note
from chainwright.views.capacity import use_grid
from chainwright.views.periods import by_period
from chainwright.views.pickers import pick_or_all
from chainwright.views.theme import FAINT, INK, RED
from chainwright.wording import number, percent


def _use(shown: Shown[Expansion], growth: Growth) -> Floats:
    """By facility and period: a plant's workload, and the volume in a warehouse."""
    data = shown.data
    keys = {"site": data.warehouses, "product": data.products, "period": numbered(data.periods)}
    arriving = (growth.flows.inbound / data.deliveries).sum(axis=0)
    held = array_of(shown.plan.tables["stock"], **keys) + arriving
    return np.concatenate([(growth.made * data.workload).sum(axis=1), data.volume @ held])


def capacity(shown: Shown[Expansion], controls: Controls) -> list[Block]:
    data, growth = shown.data, Growth(shown)
    use, installed = _use(shown, growth), growth.installed[:, data.year_of]
    limited = np.flatnonzero(installed.any(axis=1) & np.isfinite(data.facilities.capacity))
    if not len(limited):
        return [Note("No site that is open has a limit on its capacity.")]
    names = data.facilities.names
    sites = limited[pick_or_all(controls, "site", "Site", "All sites", [names[n] for n in limited])]
    plants, warehouses = sites[sites < len(data.plants)], sites[sites >= len(data.plants)]
    limits = {
        "Most allowed": data.max_use[plants] @ installed[plants] * (data.max_use[plants] < 1).any(),
        "Least allowed": data.min_use[plants] @ installed[plants],
    }
    colours = {"Installed": INK, "Most allowed": RED, "Least allowed": FAINT}
    facts, drawn = [], []
    for kind, own, unit, lines, note in (
        ("Plant", plants, "workload", limits, ""),
        ("Warehouse", warehouses, "volume", {}, "Stock, and one delivery on each lane."),
    ):
        if not len(own):
            continue
        used, size = use[own].sum(axis=0), installed[own].sum(axis=0)
        facts += [
            Fact(f"{kind} capacity", number(size[-1]), f"from {number(size[0])} at first"),
            Fact(f"{kind} capacity used", percent(used.sum() / size.sum()), "on average"),
        ]
        bars = by_period(data.calendar, {"Used": used}, {"Installed": size} | lines, unit, colours)
        drawn.append(Chart(f"{kind} capacity against use", bars, note))
    grid = use_grid([names[n] for n in sites], data.calendar, use[sites], installed[sites])
    note = "Blank where a site is idle or not yet built. Hired warehouses have no limit."
    return [Facts(facts), *drawn, Chart("Capacity used", grid, note)]
