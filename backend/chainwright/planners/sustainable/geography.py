"""The towns of generated networks, and the lanes between the sites placed in them."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from chainwright.network.places import great_circle_km
from chainwright.planners.rows import Rows

TRUCKS = ("Truck", "Eco truck")
_ACROSS_TOWN_KM = 15
_HANDLING_COST = 0.15  # of a unit that goes by air or sea


@dataclass(frozen=True)
class Town:
    name: str
    region: str
    latitude: float
    longitude: float
    gdp_index: float
    labour_cost: float
    area_cost: float


@dataclass(frozen=True)
class Site:
    name: str
    kind: str
    town: Town


_TOWNS = {
    town.name: town
    for town in (
        Town("Verona", "Europe", 45.44, 10.99, 0.98, 50_600, 595),
        Town("Hannover", "Europe", 52.37, 9.73, 1.24, 54_700, 660),
        Town("Leeds", "Europe", 53.80, -1.55, 1.06, 27_500, 600),
        Town("Sofia", "Europe", 42.70, 23.32, 0.47, 6_700, 270),
        Town("Lisbon", "Europe", 38.72, -9.14, 0.75, 22_000, 320),
        Town("Zaragoza", "Europe", 41.65, -0.89, 0.95, 38_000, 370),
        Town("Budapest", "Europe", 47.50, 19.04, 0.67, 13_500, 280),
        Town("Paris", "Europe", 49.01, 2.55, 1.08, 58_300, 700),
        Town("Hamburg", "Europe", 53.55, 9.99, 1.24, 54_700, 680),
        Town("São Paulo", "Brazil", -23.55, -46.63, 0.355, 16_200, 540),
        Town("Recife", "Brazil", -8.05, -34.88, 0.355, 12_000, 430),
        Town("Santos", "Brazil", -23.96, -46.33, 0.355, 16_200, 540),
    )
}
# Each kind takes its towns in this order, so that even two of it span both regions.
_ORDER = {
    "supplier": "Verona, Hannover, Leeds, Zaragoza, Budapest",
    "plant": "Verona, Hannover, Leeds, Zaragoza, Budapest",
    "warehouse": "Sofia, São Paulo, Verona, Hannover, Leeds, Zaragoza, Lisbon, Budapest, Recife",
    "customer": "Hannover, São Paulo, Verona, Lisbon, Leeds, Recife, Budapest, Paris",
    "airport": "Paris, São Paulo, Zaragoza, Recife",
    "seaport": "Hamburg, Santos",
}
_BY_ROAD = {
    "supplier": ("plant",),
    "plant": ("warehouse", "customer", "airport", "seaport"),
    "warehouse": ("plant", "warehouse", "customer", "airport", "seaport"),
    "customer": ("plant", "warehouse", "airport", "seaport"),
    "airport": ("plant", "warehouse", "customer"),
    "seaport": ("plant", "warehouse", "customer"),
}


def place_sites(total: int) -> list[Site]:
    """With 17 and 25 sites, each kind has the paper's count."""
    plants = 1 if total < 14 else 2 if total < 17 else max(3, total // 10)
    counts = {
        "supplier": plants,
        "plant": plants,
        "customer": total // 4 if total < 20 else max(4, total // 6),
        "airport": 2 if total < 22 else 4,
        "seaport": 2,
    }
    counts["warehouse"] = total - sum(counts.values())
    sites = []
    for kind, order in _ORDER.items():
        towns = order.split(", ")
        for position in range(counts[kind]):
            lap, town = divmod(position, len(towns))
            name = f"{towns[town]} {kind}" + (f" {lap + 1}" if lap else "")
            sites.append(Site(name, kind, _TOWNS[towns[town]]))
    return sites


def lane_rows(sites: list[Site]) -> Rows:
    """Trucks within a region, and planes and ships between the two."""
    points = np.array([(site.town.latitude, site.town.longitude) for site in sites])
    direct = great_circle_km(points, points)
    rows: Rows = []
    for (start, origin), (end, destination) in permutations(enumerate(sites), 2):
        ways = {}
        if origin.town.region == destination.town.region:
            if destination.kind in _BY_ROAD[origin.kind]:
                ways = dict.fromkeys(TRUCKS, (1.25, 0.0))
        elif origin.kind == destination.kind == "airport":
            ways = {"Plane": (1.0, _HANDLING_COST)}
        elif origin.kind == destination.kind == "seaport":
            ways = {"Ship": (1.05, _HANDLING_COST)}
        rows += [
            {
                "origin": origin.name,
                "destination": destination.name,
                "mode": mode,
                "distance": max(round(detour * direct[start, end]), _ACROSS_TOWN_KM),
                "unit_cost": cost,
            }
            for mode, (detour, cost) in ways.items()
        ]
    return rows
