"""The Limits tab: what a plan is up against."""

from collections import Counter
from typing import TYPE_CHECKING, Any

from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing, Note
from chainwright.views.charts import ranked_bars
from chainwright.views.theme import ACCENT, BLUE
from chainwright.wording import counted, listing, percent

if TYPE_CHECKING:
    from chainwright.network.lookup import Lookup
    from chainwright.planners.limits import TightLimit
    from chainwright.planners.planner import Planner, Shown

_MOST_BARS = 10
_COLUMNS = [
    Column("limit", "Limit"),
    Column("site", "Where"),
    Column("product", "Product"),
    Column("state", "How tight"),
    Column("when", "When"),
    Column("planned", "Planned", "number"),
    Column("allowed", "Limit is", "number"),
    Column("unit", "Unit"),
]


def _tight(planner: "Planner[Any]", shown: "Shown[Any]") -> list["TightLimit"]:
    return planner.evaluate(shown.data, shown.plan.tables).tight_limits()


def _noun(limit: "TightLimit", lookup: "Lookup") -> str:
    return lookup.calendar.length if limit.over == "period" else limit.over


def _state(limit: "TightLimit", lookup: "Lookup") -> str:
    if not limit.binding:
        return f"{percent(limit.room)} to spare"
    if not limit.over:
        return "Binds"
    return f"Binds in {len(limit.binding):,} of {counted(limit.occasions, _noun(limit, lookup))}"


def _when(limit: "TightLimit", lookup: "Lookup", scenarios: list[str]) -> str | None:
    if not limit.over:
        return None
    if len(limit.binding) == limit.occasions > 1:
        return "Throughout"
    labels = {"period": lookup.calendar.labels, "scenario": scenarios}.get(limit.over)
    positions = limit.binding or [limit.tightest]
    names = [labels[n] if labels else str(n + 1) for n in positions]
    noun = _noun(limit, lookup).title() + "s" * (len(names) > 1)
    return f"{noun} {listing(names, 4)}" if names[0].isdecimal() else listing(names, 3)


def _rows(limits: list["TightLimit"], lookup: "Lookup") -> list[dict[str, Any]]:
    units = {"": lookup.units.unit or "units", "money": lookup.units.currency}
    scenarios = lookup.names("scenarios")
    return [
        {
            "limit": limit.name,
            "site": limit.site or None,
            "product": limit.product or None,
            "state": _state(limit, lookup),
            "when": _when(limit, lookup, scenarios),
            "planned": limit.amount,
            "allowed": limit.limit,
            "unit": units.get(limit.unit, limit.unit) or None,
        }
        for limit in limits
    ]


def _listing(limits: list["TightLimit"], lookup: "Lookup") -> Listing:
    rows = _rows(limits, lookup)
    columns = [column for column in _COLUMNS if any(row[column.key] is not None for row in rows)]
    note = (
        "The figures are those of the tightest moment. A limit that binds is worth a what-if: "
        "only solving again tells what easing it would save."
    )
    return Listing("Limits that bind, or nearly", columns, rows, note)


def limits_listing(planner: "Planner[Any]", shown: "Shown[Any]") -> Listing:
    return _listing(_tight(planner, shown), shown.lookup)


def _most_often(limits: list["TightLimit"], lookup: "Lookup") -> list[Block]:
    shown = [limit for limit in limits if limit.binding and limit.over]
    overs = Counter(limit.over for limit in shown)  # years and periods cannot share an axis
    shown = [limit for limit in shown if limit.over == overs.most_common(1)[0][0]][:_MOST_BARS]
    if len({len(limit.binding) for limit in shown}) < 2:
        return []
    one_site = len({limit.site for limit in shown}) == 1
    bars = ranked_bars(
        [(n.product if one_site else n.site) or n.site or n.name for n in shown],
        [len(limit.binding) for limit in shown],
        [
            f"{n.name}{f', {n.product}' if n.site and n.product else ''}: "
            f"{len(n.binding):,} of {n.occasions:,}"
            for n in shown
        ],
    )
    bars.update_traces(
        textposition="auto",
        insidetextfont_color="white",
        marker_color=[BLUE if limit.minimum else ACCENT for limit in shown],
    )
    bars.update_xaxes(range=[0, 1.15 * max(len(limit.binding) for limit in shown)])
    note = f"The number of {_noun(shown[0], lookup)}s in which each binds: ceilings in green, minimums in blue."
    return [Chart("How often the first limits bind", bars, note)]


def limits_view(planner: "Planner[Any]", shown: "Shown[Any]", _: Controls) -> list[Block]:
    limits = _tight(planner, shown)
    if not limits:
        return [Note("No limit binds: every capacity and minimum has more than 10% to spare.")]
    binding = Counter(limit.name for limit in limits if limit.binding)
    kinds = [f"{name} ({count:,})" for name, count in binding.most_common()]
    facts = [
        Fact("Limits that bind", f"{binding.total():,}", listing(kinds, 4)),
        Fact("Limits that nearly do", f"{len(limits) - binding.total():,}", "10% or less to spare"),
    ]
    return [Facts(facts), *_most_often(limits, shown.lookup), _listing(limits, shown.lookup)]
