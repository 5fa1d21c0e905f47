"""Sites and the flows between them: on a map, or as a diagram where positions are unknown."""

from collections.abc import Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from chainwright.network.lookup import Lookup
from chainwright.views.theme import KIND_COLOURS, figure, plain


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
    amount: float
    series: str = "Shipments"  # links of one series share a colour and a legend entry


def flow_map(
    lookup: Lookup, pins: Sequence[Pin], links: Sequence[Link] = (), height: int = 520
) -> object:
    sites = [pin.site for pin in pins]
    points = lookup.coordinates(sites)
    colours = [KIND_COLOURS[kind] for kind in lookup.texts("sites", "kind", sites)]
    markers = go.Scattergeo(
        lat=points[:, 0].tolist(),
        lon=points[:, 1].tolist(),
        text=[plain(s) for s in sites],
        marker={"color": colours},
    )
    return figure([markers], height, geo={"fitbounds": "locations"})
