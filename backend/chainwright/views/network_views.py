"""A network at a glance, before any solve, whatever its planner."""

from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from chainwright.arrays import Floats
from chainwright.network.fields import TABLES
from chainwright.network.lookup import Lookup
from chainwright.network.problems import Report
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Fact, Facts, Note
from chainwright.views.flow_map import Pin, flow_map, is_mappable
from chainwright.views.theme import KIND_COLOURS
from chainwright.wording import listing

if TYPE_CHECKING:
    from chainwright.engine.checking import Checked

_MOST_BARS = 8
_MOST_SCENARIOS = 40


class _Demand:
    """Demand by customer, product, period and scenario, as far as the planner has them."""

    def __init__(self, checked: "Checked") -> None:
        # A lookup of its own, so that looking adds nothing to the network's report.
        lookup = Lookup(checked.network, checked.planner.name, Report())
        self.units = replace(lookup.units, unit=checked.planner.demand_unit or lookup.units.unit)
        fields = TABLES["demand"].fields
        self.periods = lookup.calendar if lookup.planner in fields["period"].planners else None
        has_scenarios = lookup.planner in fields["scenario"].planners
        self.scenarios = lookup.names("scenarios") if has_scenarios else []
        named = set(checked.network.table("demand")["site"])
        customers = lookup.sites("customer") or lookup.sites("plant")
        self.sites = list(dict.fromkeys(customers + [s for s in _open_sites(lookup) if s in named]))
        sold = set(checked.network.table("demand")["product"]) - {None}
        self.products = [name for name in lookup.names("products") if name in sold] or ["Goods"]
        axes: dict[str, Any] = {"site": self.sites, "product": self.products}
        if self.periods is not None:
            axes["period"] = self.periods
        elif self.scenarios:
            axes["scenario"] = self.scenarios
        amounts = lookup.grid("demand", **axes).numbers("quantity")
        self.amounts = amounts if len(axes) == 3 else amounts[..., None]
        self.weights = np.ones(self.amounts.shape[2])
        if self.scenarios:
            given = np.nan_to_num(lookup.numbers("scenarios", "probability", self.scenarios))
            self.weights = given / given.sum() if given.any() else self.weights / len(self.weights)

    @property
    def by_site(self) -> Floats:
        return self.amounts.sum(axis=1) @ self.weights

    @property
    def basis(self) -> str:
        if len(self.scenarios) > 1:
            return "expected over the scenarios"
        return "over the whole horizon" if self.periods else ""


def _open_sites(lookup: Lookup) -> list[str]:
    rows = lookup.network.table("sites").rows()
    return [row["site"] for row in rows if row.get("status") != "closed"]


def _facts(lookup: Lookup, kinds: list[str], demand: _Demand) -> Facts:
    counts = Counter(kinds)
    facts = [Fact(f"{charts.heading(k)}s", f"{counts[k]:,}") for k in KIND_COLOURS if counts[k]]
    products = lookup.names("products")
    facts.append(Fact("Products", f"{len(products) or 1:,}", listing(products, 3)))
    if demand.scenarios:
        facts.append(Fact("Scenarios", f"{len(demand.scenarios):,}", listing(demand.scenarios, 3)))
    if calendar := demand.periods:
        span = f"{calendar.name(0)} to {calendar.name(len(calendar) - 1)}"
        facts.append(Fact(f"{calendar.length.title()}s", f"{len(calendar):,}", span))
    return Facts(
        [*facts, Fact("Demand", demand.units.quantity(demand.by_site.sum()), demand.basis)]
    )


def _demand_charts(demand: _Demand) -> list[Block]:
    units, totals = demand.units, demand.by_site
    top = np.argsort(-totals, kind="stable")[:_MOST_BARS]
    names, amounts = [demand.sites[n] for n in top], totals[top].tolist()
    bars = charts.ranked_bars(names, amounts, [units.quantity(amount) for amount in amounts])
    note = f"The {len(top)} largest of {len(totals):,}." if len(top) < len(totals) else ""
    labels = list(demand.periods.labels) if demand.periods else demand.scenarios
    if len(labels) < 2:
        return [Chart("Demand by customer", bars, note)]
    table, over, cut = demand.amounts.sum(axis=0), "period" if demand.periods else "scenario", ""
    if demand.scenarios and len(labels) > _MOST_SCENARIOS:
        cut = f"The first {_MOST_SCENARIOS} of {len(labels):,}."
        table, labels = table[:, :_MOST_SCENARIOS], labels[:_MOST_SCENARIOS]
    series = charts.largest(demand.products, table)
    columns = charts.columns(labels, series, unit=units.unit or "units")
    if demand.periods:
        columns.update_xaxes(charts.period_axis(labels))
    if len(totals) == 1:
        return [Chart(f"Demand by {over}", columns, cut)]
    return [
        Chart("Demand by customer", bars, note, "half"),
        Chart(f"Demand by {over}", columns, cut, "half"),
    ]


def network_overview(checked: "Checked") -> list[Block]:
    lookup, demand = checked.lookup, _Demand(checked)
    sites = _open_sites(lookup)
    blocks: list[Block] = [_facts(lookup, lookup.texts("sites", "kind", sites), demand)]
    if is_mappable(lookup, sites):
        asked = dict(zip(demand.sites, demand.by_site.tolist(), strict=True))
        pins = [
            Pin(site, True, asked[site], f"Demand: {demand.units.quantity(asked[site])}")
            if site in asked
            else Pin(site)
            for site in sites
        ]
        blocks.append(Chart("Sites", flow_map(lookup, pins, height=460)))
    else:
        blocks.append(
            Note(
                "Too few sites have a position for a map, so plans are drawn as flow diagrams. "
                "For a map, give each site a latitude and longitude, or a city."
            )
        )
    return blocks + (_demand_charts(demand) if demand.by_site.any() else [])
