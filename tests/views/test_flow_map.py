import numpy as np
import pytest

from chainwright.network.lookup import Lookup
from chainwright.network.problems import Report
from chainwright.network.tables import Network
from chainwright.views.atlas import framed
from chainwright.views.flow_map import Link, Pin, flow_map
from chainwright.views.labels import Labels


def lookup_of(**places):
    """Sites whose names start with F are farms, and the others are customers."""
    sites = [
        {"site": name, "kind": "farm" if name[0] == "F" else "customer"}
        | dict(zip(("latitude", "longitude"), place, strict=False))
        for name, place in places.items()
    ]
    return Lookup(Network.from_rows({"unit": "kg"}, sites=sites), "sourcing", Report())


def named(figure, name, mode="markers+text"):
    return [trace for trace in figure.data if trace.name == name and trace.mode == mode]


def test_kinds_differ_in_shape_and_unused_sites_are_hollow():
    lookup = lookup_of(F1=(41, 1), F2=(42, 2), C1=(41.5, 3))
    figure = flow_map(lookup, [Pin("F1"), Pin("F2", used=False), Pin("C1")])
    [used], [unused], [shop] = (named(figure, n) for n in ("Farm", "Farm, not used", "Customer"))
    assert used.marker.symbol == unused.marker.symbol != shop.marker.symbol
    assert unused.marker.color == "white" != used.marker.color
    assert (used.lat[0], used.lon[0]) == pytest.approx((41, 1))


def test_a_larger_link_is_wider_and_says_its_amount():
    lookup = lookup_of(F1=(41, 1), C1=(42, 2), C2=(41.5, 3))
    figure = flow_map(lookup, [], [Link("F1", "C1", 10), Link("F1", "C2", 2500)])
    widths = {trace.lon[-2]: trace.line.width for trace in named(figure, "Shipments", "lines")}
    assert widths[3] > widths[2]
    assert named(figure, "Shipments", "markers")[0].hovertext[1].endswith("2,500 kg")


def test_a_series_keeps_its_colour_when_another_is_idle():
    lookup = lookup_of(F1=(41, 1), C1=(42, 2))

    def colours(direct):
        links = [Link("F1", "C1", direct, "Direct"), Link("C1", "F1", 5, "Returns")]
        return {t.name: t.line.color for t in flow_map(lookup, [], links).data if t.mode == "lines"}

    assert colours(5)["Direct"] != colours(5)["Returns"]
    assert colours(0) == {"Returns": colours(5)["Returns"]}


def test_sites_at_one_spot_are_set_apart():
    figure = flow_map(lookup_of(F1=(41, 1), C1=(41, 1)), [Pin("F1"), Pin("C1")])
    farm, shop = named(figure, "Farm")[0], named(figure, "Customer")[0]
    assert 0 < abs(farm.lon[0] - shop.lon[0]) < 0.02


def test_five_thousand_links_take_few_traces():
    random = np.random.default_rng(1)
    farms, shops = [f"F{n}" for n in range(50)], [f"C{n}" for n in range(100)]
    lookup = lookup_of(**{site: random.uniform(0, 50, 2).tolist() for site in farms + shops})
    links = [Link(farm, shop, random.uniform(1, 99)) for farm in farms for shop in shops]
    figure = flow_map(lookup, [], links)
    assert len(figure.data) <= 10
    assert len(named(figure, "Shipments", "markers")[0].hovertext) == 5000


def test_without_positions_goods_run_left_to_right_and_untangled():
    lookup = lookup_of(F1=(), F2=(), C1=(), C2=())
    pins = [Pin(site) for site in ("F1", "F2", "C1", "C2")]
    figure = flow_map(lookup, pins, [Link("F1", "C2", 1), Link("F2", "C1", 1)])
    farms, shops = named(figure, "Farm")[0], named(figure, "Customer")[0]
    assert max(farms.x) < min(shops.x)
    assert farms.y == shops.y[::-1]


def test_a_map_says_how_many_sites_it_cannot_show():
    lookup = lookup_of(F1=(41, 1), C1=(42, 2), C2=(42, 3), C3=())
    figure = flow_map(lookup, [Pin(s) for s in ("F1", "C1", "C2", "C3")], [Link("F1", "C3", 1)])
    assert figure.layout.annotations[0].text == "Not shown: 1 site with no position"


def test_a_map_across_the_date_line_takes_the_short_way():
    figure = flow_map(lookup_of(F1=(-37, 175), C1=(-14, -172)), [Pin("F1"), Pin("C1")])
    assert figure.layout.geo.center.lon == pytest.approx(181.5)


def test_a_frame_takes_the_shape_of_its_area():
    geo = framed({"x": 10, "y": 0, "width": 8, "height": 8}, 900, 300)
    assert geo["lonaxis"]["range"] == pytest.approx([7, 13])
    assert geo["lataxis"]["range"] == [-1, 1]
    assert geo["projection"]["scale"] == pytest.approx(2 / 8)


def test_labels_move_aside_and_give_up_when_there_is_no_room():
    labels = Labels()
    sides = [labels.place("Depot", np.zeros(2), 16) for _ in range(5)]
    assert len(set(sides[:4]) - {""}) == 4
    assert sides[4] == ""
