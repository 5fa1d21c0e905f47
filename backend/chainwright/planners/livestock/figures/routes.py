"""The map: feed from the mill to the farms, and animals from the farms to the plant."""

import numpy as np

from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.figures.schedule import Schedule
from chainwright.planners.livestock.figures.style import head
from chainwright.planners.planner import Shown
from chainwright.views.blocks import Block, Chart, Column, Controls, Listing
from chainwright.views.flow_map import Link, Pin, flow_map
from chainwright.views.periods import period_names


def routes(shown: Shown[Livestock], controls: Controls) -> list[Block]:
    data, schedule, units = shown.data, Schedule(shown), shown.data.units
    # Its own name, as “period” counts from the first period and this from the whole plan.
    chosen = controls.pick("when", "Flows in", ["The whole plan", *period_names(data.calendar)])
    periods = range(chosen - 1, chosen) if chosen else range(data.periods)
    fed, sent = schedule.fed[..., periods].sum(axis=(1, 2)), np.zeros(len(data.farms))
    for herd in schedule.herds():
        sent[herd.farm] += herd.survivors * (herd.arrival in periods)

    pins = [
        Pin(data.mill, True, 1.0, f"Sends {units.quantity(fed.sum())} of feed"),
        Pin(data.plant, True, 1.0, f"Receives {head(sent.sum())}"),
    ]
    links, rows = [], []
    for farm, capacity, feed, animals in zip(
        data.farms, data.capacity.tolist(), fed.tolist(), sent.tolist(), strict=True
    ):
        note = f"Takes {units.quantity(feed)} of feed, and sends {head(animals)}"
        used = bool(feed or animals)
        pins.append(Pin(farm, used, capacity, note if used else "Empty"))
        links += [
            Link(data.mill, farm, feed, "Feed"),
            Link(farm, data.plant, animals, "Animals", "head"),
        ]
        rows.append({"farm": farm, "capacity": capacity, "feed": feed, "sent": animals})
    columns = [
        Column("farm", "Farm"),
        Column("capacity", "Holds (head)", "number"),
        Column("feed", "Takes in feed", "quantity"),
        Column("sent", "Sends (head)", "number"),
    ]
    note = "A wider line carries more, and a larger farm holds more."
    return [
        Chart("Feed out, animals in", flow_map(shown.lookup, pins, links), note),
        Listing("Farms", columns, rows),
    ]
