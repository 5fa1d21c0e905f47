"""Sites and the flows between them: on a map, or as a diagram where positions are unknown."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import Any
from urllib.parse import quote

import numpy as np

from chainwright.arrays import Floats
from chainwright.network.lookup import Lookup
from chainwright.views.atlas import Atlas, centre_of
from chainwright.views.charts import heading, shortened
from chainwright.views.diagram import Diagram
from chainwright.views.theme import (
    AMBER,
    BLUE,
    INK,
    KIND_COLOURS,
    KIND_SYMBOLS,
    MUTED,
    SERIES,
    figure,
    plain,
    translucent,
)
from chainwright.wording import counted

_LINK_COLOURS = ("#3d6572", AMBER, "#c0266d", BLUE, *SERIES[3:6])
# A trace has one line width, so links are drawn in this many classes of amount.
_WIDTHS = 6
_MOST_ARROWS = 80


@dataclass(frozen=True)
class Pin:
    site: str
    used: bool = True  # an unused site is drawn hollow
    amount: float = 0.0  # sizes the marker among the sites of its kind
    note: str = ""  # shown on hover, under the name


@dataclass(frozen=True)
class Link:
    origin: str
    destination: str
    amount: float  # a link of 0 is not drawn, but keeps its series' colour reserved
    series: str = "Shipments"  # links of one series share a colour and a legend entry
    unit: str = ""  # the same throughout a series; blank for the network's own


def is_mappable(lookup: Lookup, sites: Sequence[str]) -> bool:
    """Whether enough of these sites have positions for a map to be a fair picture."""
    return bool(sites) and bool(np.isfinite(lookup.coordinates(sites)[:, 0]).mean() >= 0.75)


def series_colours(links: Sequence[Link]) -> dict[str, str]:
    return dict(zip(dict.fromkeys(link.series for link in links), cycle(_LINK_COLOURS)))


def flow_map(
    lookup: Lookup, pins: Sequence[Pin], links: Sequence[Link] = (), height: int = 520
) -> Any:
    """A figure of the sites. An end of a link that has no pin is given a plain one."""
    pinned = {pin.site: pin for pin in pins}
    ends = dict.fromkeys(site for n in links if n.amount > 0 for site in (n.origin, n.destination))
    pins = [*pinned.values(), *(Pin(site) for site in ends if site not in pinned)]
    if links:
        pins += _closed_pins(lookup, [pin.site for pin in pins])
    colours = series_colours(links)
    points = lookup.coordinates([pin.site for pin in pins])
    mapped, everyone = is_mappable(lookup, [pin.site for pin in pins]), len(pins)
    placed = np.isfinite(points[:, 0])
    if mapped:
        pins = [pin for pin, known in zip(pins, placed, strict=True) if known]
    index = {pin.site: position for position, pin in enumerate(pins)}
    links = [n for n in links if n.amount > 0 and n.origin in index and n.destination in index]
    kinds = lookup.texts("sites", "kind", list(index))
    pairs = np.array([(index[n.origin], index[n.destination]) for n in links], dtype=int)
    pairs = pairs.reshape(-1, 2)
    canvas = Atlas(points[placed], height) if mapped else Diagram(kinds, pairs, height)

    traces = []
    for series, colour in colours.items():
        if own := [n for n, link in enumerate(links) if link.series == series]:
            most = max(link.amount for link in links if link.unit == links[own[0]].unit)
            style = _LinkStyle(series, colour, most, len(links))
            traces += _link_traces(lookup, canvas, [links[n] for n in own], pairs[own], style)
    sizes = _marker_sizes(pins, kinds, canvas.largest_marker)
    names = [shortened(pin.site) for pin in pins]
    # Where not every label fits, those of the sites that matter most are kept.
    priority = sorted(range(len(pins)), key=lambda n: (not pins[n].used, -sizes[n]))
    sides = canvas.label_sides(names, sizes, priority)
    traces = [*canvas.backdrop(), *traces, *_pin_traces(canvas, pins, kinds, sizes, sides)]
    made = figure(traces, canvas.height, showlegend=True, hovermode="closest", **canvas.layout())
    if missing := everyone - len(pins):
        text = f"Not shown: {counted(missing, 'site')} with no position"
        corner = {"x": 0, "y": 0, "xref": "paper", "yref": "paper"}
        made.add_annotation(text=text, showarrow=False, bgcolor="white", borderpad=4, **corner)
    return made


def _closed_pins(lookup: Lookup, drawn: list[str]) -> list[Pin]:
    """The closed sites of the regions in view, so that a click can bring one back."""
    groups, mapped = set(lookup.texts("sites", "group", drawn)), is_mappable(lookup, drawn)
    return [
        Pin(row["site"], used=False, note="Closed")
        for row in lookup.network.table("sites").rows()
        if row.get("status") == "closed" and row.get("group") in groups and row["site"] not in drawn
        if is_mappable(lookup, [row["site"]]) == mapped
    ]


def legend_below(drawn: Any, room: float = 0.08) -> Any:
    """Makes room under a map's sites for a legend too long for the corner. A diagram has room."""
    if drawn.layout.meta:
        frame = drawn.layout.meta["frame"]
        frame |= {
            "y": frame["y"] - room / 2 * frame["height"],
            "height": (1 + room) * frame["height"],
        }
        legend = {"orientation": "h", "y": 0.01, "yanchor": "bottom"}
        drawn.update_layout(meta={"frame": frame}, geo_center=centre_of(frame), legend=legend)
        drawn.update_annotations(y=1)
    return drawn


@dataclass(frozen=True)
class _LinkStyle:
    series: str
    colour: str
    most: float  # the largest amount of any series in the same unit
    count: int  # of the links of all series


def _link_traces(
    lookup: Lookup, canvas: Atlas | Diagram, links: list[Link], pairs: Any, style: _LinkStyle
) -> list[dict[str, Any]]:
    shares = np.sqrt(np.array([link.amount for link in links]) / style.most)
    classes = np.ceil(_WIDTHS * shares).astype(int)
    widest, opacity = (7, 0.6) if style.count <= _MOST_ARROWS else (4, 0.45)
    if style.count > 800:
        widest, opacity = 2, max(0.12, 300 / style.count)
    routes, middles, headings = canvas.routes(pairs)
    shared = {"name": plain(style.series), "legendgroup": f"link {style.series}"}
    traces = []
    for position, width in enumerate(np.unique(classes).tolist()):
        own = routes[classes == width]
        broken = np.concatenate([own, np.full((len(own), 1, 2), np.nan)], axis=1).reshape(-1, 2)
        line = {
            "width": max(0.7, widest * width / _WIDTHS),
            "color": translucent(style.colour, opacity),
        }
        lines = {"mode": "lines", "line": line, "hoverinfo": "skip", "legendrank": 2000}
        traces.append(canvas.trace(broken) | shared | lines | {"showlegend": position == 0})
    # Plotly has no hover on a line, so each link has a marker at its middle.
    marker: dict[str, Any] = {"color": style.colour, "size": 4, "opacity": 0}
    if style.count <= _MOST_ARROWS:
        size = np.where(np.isnan(headings), 0, 6 + 1.3 * classes).tolist()
        marker |= {"symbol": "triangle-up", "size": size, "opacity": 1, "line": {"width": 0}}
        marker["angle"] = np.nan_to_num(headings).round().tolist()
    units = replace(lookup.units, unit=links[0].unit or lookup.units.unit)
    texts = [
        f"<b>{plain(link.origin)} → {plain(link.destination)}</b><br>"
        + plain(f"{link.series}: {units.quantity(link.amount)}")
        for link in links
    ]
    hover = {"mode": "markers", "marker": marker, "hovertext": texts, "hoverinfo": "text"}
    return [*traces, canvas.trace(middles) | shared | hover | {"showlegend": False}]


def _marker_sizes(pins: Sequence[Pin], kinds: list[str], largest: float) -> Floats:
    amounts = np.array([max(pin.amount, 0.0) * pin.used for pin in pins])
    shares = np.full(len(pins), 0.35)
    for kind in set(kinds):
        own = np.equal(kinds, kind)
        if (most := amounts[own].max()) > 0:
            shares[own] = np.sqrt(amounts[own] / most)
    # Customers are many, and given; the other sites are the decision.
    weights = np.where([kind == "customer" for kind in kinds], 0.7, 1.0)
    return np.maximum(largest * (0.5 + 0.5 * shares * weights**2), 4).round(1)


def _pin_traces(
    canvas: Atlas | Diagram, pins: Sequence[Pin], kinds: list[str], sizes: Floats, sides: list[str]
) -> list[dict[str, Any]]:
    traces = []
    # Drawn from the end of the chain to its start, so that customers lie underneath.
    for rank, kind in reversed(list(enumerate(KIND_COLOURS))):
        colour = KIND_COLOURS[kind]
        for used in (False, True):
            own = [n for n, pin in enumerate(pins) if kinds[n] == kind and pin.used == used]
            if not own:
                continue
            marker = {
                "symbol": KIND_SYMBOLS[kind],
                "size": sizes[own].tolist(),
                "color": colour if used else "white",
                "line": {"color": "white" if used else colour, "width": 1.2},
                "opacity": 1,
            }
            notes = [
                f"<b>{plain(pins[n].site)}</b><br>{plain(pins[n].note or heading(kind))}"
                for n in own
            ]
            style = {
                "name": heading(kind) + ("" if used else ", not used"),
                "legendrank": 2 * rank + (not used),
                "mode": "markers+text",
                "marker": marker,
                "text": [plain(shortened(pins[n].site)) if sides[n] else "" for n in own],
                "textposition": [sides[n] or "top center" for n in own],
                "textfont": {
                    "size": 11,
                    "color": INK if used else MUTED,
                    "weight": 500 if used else 400,
                    "shadow": "0 0 2px white, 0 0 2px white, 0 0 3px white",
                },
                "hovertext": notes,
                # The dashboard tells by these which site was clicked.
                "meta": "sites" if used else "idle sites",
                "customdata": [quote(pins[n].site) for n in own],
                "hoverinfo": "text",
            }
            traces.append(canvas.trace(canvas.points[own]) | style)
    return traces
