"""A plan's yes/no decisions in words, so that those of two plans can be set side by side."""

from collections.abc import Iterator

from chainwright.engine.checking import Checked
from chainwright.network.lookup import Lookup
from chainwright.planners.plan import Plan
from chainwright.planners.rows import Rows

_VERBS = {"farm": "Contract", "supplier": "Buy from", "airport": "Use", "seaport": "Use"}


def _sites(lookup: Lookup, rows: Rows) -> Iterator[str]:
    names = [row["site"] for row in rows if row["open"]]
    for name, kind in zip(names, lookup.texts("sites", "kind", names), strict=True):
        yield f"{_VERBS.get(kind, 'Open')} {name}"


def _sites_by_year(lookup: Lookup, rows: Rows) -> Iterator[str]:
    """Only the years in which something changes."""
    names = [row["site"] for row in rows]
    statuses = zip(names, lookup.texts("sites", "status", names), strict=True)
    standing = {(name, 0) for name, status in statuses if status == "existing"}
    standing |= {(row["site"], row["year"]) for row in rows if row["open"]}
    for row in rows:
        site, year = row["site"], row["year"]
        if row["open"] != ((site, year - 1) in standing):
            yield f"{'Open' if row['open'] else 'Close'} {site} in year {year}"
        elif row["open"] and year == 1:
            yield f"Keep {site}"


def decisions(checked: Checked, plan: Plan) -> frozenset[str]:
    """What shapes the network or the schedule, and not every set-up or trip. None without a plan."""
    lookup, tables = checked.lookup, plan.tables
    sites = tables.get("sites", [])
    return frozenset(
        [
            *(_sites_by_year if sites and "year" in sites[0] else _sites)(lookup, sites),
            *(
                f"Add {row['option']} at {row['site']} in year {row['year']}"
                for row in tables.get("expansions", [])
            ),
            *(
                f"Install {row['technology']} for {row['product']} at {row['site']}"
                for row in tables.get("technologies", [])
            ),
            *(
                f"Start a herd on {row['site']} in {lookup.calendar.name(row['period'] - 1)}"
                for row in tables.get("starts", [])
            ),
        ]
    )
