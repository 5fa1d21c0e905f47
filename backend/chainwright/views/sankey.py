"""A Sankey diagram of the flows between sites."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from chainwright.network.lookup import Lookup
from chainwright.views.charts import shortened
from chainwright.views.flow_map import Link, series_colours
from chainwright.views.theme import INK, KIND_COLOURS, figure, plain, translucent

_MOST_OF_A_KIND = 25
_KEPT_OF_A_KIND = 12


def _node_names(kinds: Mapping[str, str], links: Sequence[Link]) -> dict[str, str]:
    """Each site's node. Where a kind has too many sites to read, the smaller ones share one."""
    handled: dict[str, float] = defaultdict(float)
    for link in links:
        handled[link.origin] += link.amount
        handled[link.destination] += link.amount
    counts, names = Counter(kinds.values()), {}
    seen: Counter[str] = Counter()
    for site in sorted(handled, key=lambda site: -handled[site]):
        kind = kinds[site]
        seen[kind] += 1
        alone = counts[kind] <= _MOST_OF_A_KIND or seen[kind] <= _KEPT_OF_A_KIND
        names[site] = site if alone else f"{counts[kind] - _KEPT_OF_A_KIND:,} other {kind}s"
    return names


def sankey(lookup: Lookup, links: Sequence[Link], bypass: str = "") -> Any:
    """Each series has the colour that it has on a flow map of the same links.

    The series `bypass` skips a column. It gets a node there, or it would run behind the others.
    """
    colours, links = series_colours(links), [link for link in links if link.amount > 0]
    sites = list(dict.fromkeys(site for n in links for site in (n.origin, n.destination)))
    kinds = dict(zip(sites, lookup.texts("sites", "kind", sites), strict=True))
    names = _node_names(kinds, links)
    nodes = {name: kinds[site] for site, name in names.items()}
    bands: dict[tuple[str, str, str], float] = defaultdict(float)
    for link in links:
        stops = [names[link.origin], names[link.destination]]
        if link.series == bypass:
            stops.insert(1, bypass)
            nodes[bypass] = bypass
        for start, end in pairwise(stops):
            bands[start, end, link.series] += link.amount
    index = {name: position for position, name in enumerate(nodes)}
    diagram = {
        "type": "sankey",
        "arrangement": "fixed",
        "valueformat": ",.0f",
        "valuesuffix": f" {plain(lookup.units.unit or 'units')}",
        "textfont": {"size": 11, "color": INK},
        "node": {
            "label": [plain(shortened(name)) for name in nodes],
            "color": [(KIND_COLOURS | colours)[kind] for kind in nodes.values()],
            "line": {"width": 0},
            "pad": 12,
            "thickness": 14,
            "hovertemplate": "<b>%{label}</b><br>%{value}<extra></extra>",
        },
        "link": {
            "source": [index[origin] for origin, _, _ in bands],
            "target": [index[destination] for _, destination, _ in bands],
            "value": list(bands.values()),
            "label": [plain(series) for _, _, series in bands],
            "color": [translucent(colours[series], 0.3) for _, _, series in bands],
            "hovertemplate": "<b>%{source.label} → %{target.label}</b><br>"
            "%{label}: %{value}<extra></extra>",
        },
    }
    # A Sankey trace has no legend of its own, so empty traces stand in.
    key = [
        {"type": "scatter", "x": [None], "y": [None], "mode": "lines", "name": plain(series)}
        | {"line": {"color": translucent(colour, 0.45), "width": 8}}
        for series, colour in colours.items()
        if any(band[2] == series for band in bands)
    ]
    hidden = {"visible": False, "fixedrange": True}
    return figure(
        [diagram, *key],
        max(360, 60 + 26 * max(Counter(nodes.values()).values(), default=0)),
        showlegend=True,
        legend={"itemclick": False, "itemdoubleclick": False},
        margin={"t": 36, "b": 14},
        xaxis=hidden,
        yaxis=hidden,
    )
