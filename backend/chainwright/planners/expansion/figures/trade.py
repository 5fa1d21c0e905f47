"""What is sold to each customer, and bought from each supplier."""

import numpy as np

from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.figures.growth import Growth
from chainwright.planners.planner import Shown
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing, Note
from chainwright.views.periods import by_period
from chainwright.views.pickers import pick_or_all, pick_products
from chainwright.views.theme import ACCENT, FAINT, money_axis
from chainwright.wording import percent

_MOST_ROWS = 25


def demand(shown: Shown[Expansion], controls: Controls) -> list[Block]:
    data, growth, units = shown.data, Growth(shown), shown.data.units
    products = pick_products(controls, data.products)
    sold, forgone = (amounts[:, products].sum(axis=1) for amounts in (growth.sold, growth.forgone))
    asked, lost = sold + forgone, growth.forgone[:, products].sum(axis=2) @ data.price[products]
    if not asked.any():
        return [Note("There is no demand.")]
    facts = [
        Fact(
            "Served", units.quantity(sold.sum()), f"{percent(sold.sum() / asked.sum())} of demand"
        ),
        Fact("Forgone", units.quantity(forgone.sum())),
        Fact("Sales forgone", units.money(lost.sum()), "before the cost of serving them"),
    ]
    bars = {"Served": sold.sum(axis=0), "Forgone": forgone.sum(axis=0)}
    colours = {"Served": ACCENT, "Forgone": FAINT}
    drawn = by_period(data.calendar, bars, {}, units.unit or "units", colours)
    ranked = [n for n in np.argsort(-asked.sum(axis=1), kind="stable") if asked[n].any()]
    top = ranked[:_MOST_ROWS]
    grid = charts.share_grid(
        [data.customers[n] for n in top],
        growth.years,
        growth.by_year(sold[top]) / np.maximum(growth.by_year(asked[top]), 1e-9),
        "{row}, {column}: {share} served",
    )
    note = f"The {len(top)} largest of {len(ranked):,}." if len(top) < len(ranked) else ""
    rows = [
        {
            "customer": data.customers[n],
            "served": float(sold[n].sum()),
            "forgone": float(forgone[n].sum()),
            "share": float(sold[n].sum() / asked[n].sum()),
            "lost": float(lost[n]),
        }
        for n in ranked
    ]
    columns = [
        Column("customer", "Customer"),
        Column("served", "Served", "quantity"),
        Column("forgone", "Forgone", "quantity"),
        Column("share", "Share served", "percent"),
        Column("lost", "Sales forgone", "money"),
    ]
    return [
        Facts(facts),
        Chart("Demand served and forgone", drawn),
        Chart("Share served, by customer", grid, note),
        Listing("Customers", columns, rows),
    ]


def purchases(shown: Shown[Expansion], controls: Controls) -> list[Block]:
    data, growth, units = shown.data, Growth(shown), shown.data.units
    raws = pick_or_all(controls, "material", "Material", "All materials", data.raws)
    bought = growth.flows.procuring.sum(axis=1)[:, raws]
    if not bought.any():
        return [Note("Nothing is bought.")]
    paid = growth.by_year((bought * data.raw_price[:, raws]).sum(axis=1))
    by_supplier, least = paid.sum(axis=1), data.min_order[:, raws]
    used = [n for n in np.argsort(-by_supplier, kind="stable") if bought[n].any()]
    at_minimum = ((least > 0) & np.isclose(bought, least)).sum(axis=(1, 2))
    facts = [
        Fact("Purchases", units.money(paid.sum()), "without transport"),
        Fact("Suppliers used", f"{len(used):,}", f"of {len(data.suppliers):,}"),
        Fact("Orders", f"{(bought > 0).sum():,}", f"{at_minimum.sum():,} at the minimum size"),
    ]
    bars = charts.largest(data.suppliers, paid)
    drawn = charts.columns(growth.years, bars, unit=units.currency, height=380)
    drawn.update_layout(
        showlegend=True, barcornerradius=0, yaxis=money_axis(units) | {"title_text": ""}
    )
    offered = data.supply[:, raws].sum(axis=(1, 2))
    rows = [
        {
            "supplier": data.suppliers[n],
            "bought": float(bought[n].sum()),
            "paid": float(by_supplier[n]),
            "use": float(bought[n].sum() / offered[n]) if np.isfinite(offered[n]) else None,
            "orders": int((bought[n] > 0).sum()),
            "least": int(at_minimum[n]),
        }
        for n in used
    ]
    columns = [
        Column("supplier", "Supplier"),
        Column("bought", "Bought", "quantity"),
        Column("paid", "Paid", "money"),
        Column("use", "Capacity used", "percent"),
        Column("orders", "Orders", "number"),
        Column("least", "At the minimum", "number"),
    ]
    return [
        Facts(facts),
        Chart("Purchases by supplier", drawn),
        Listing("Suppliers", columns, rows),
    ]
