"""The words, colours and time axis that the livestock views share."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chainwright.planners.livestock.data import Livestock
from chainwright.views import charts
from chainwright.views.blocks import Column
from chainwright.wording import number

# From young to grown, so that a herd darkens as it ages.
_RAMP = ("#f0d27a", "#b5cf7a", "#62b58c", "#2a9195", "#2a659a", "#2b3a73")


def head(count: float) -> str:
    return f"{number(count)} head"


def feed_colours(data: Livestock) -> dict[str, str]:
    """Each feed's colour, in the order in which an animal eats them."""
    ages = np.arange(data.cycle) @ data.diet / np.maximum(data.diet.sum(axis=0), 1e-9)
    ramp = np.array([list(bytes.fromhex(colour[1:])) for colour in _RAMP])
    stops, places = np.linspace(0, 1, len(ramp)), np.linspace(0, 1, len(ages))
    mixed = np.column_stack([np.interp(places, stops, channel) for channel in ramp.T])
    return {
        data.feeds[feed]: "#" + bytes(colour).hex()
        for feed, colour in zip(
            np.argsort(ages, kind="stable"), mixed.round().astype(int).tolist(), strict=True
        )
    }


def period_column(data: Livestock) -> Column:
    return Column("period", data.calendar.length.title())


def period_names(data: Livestock) -> list[str]:
    """“Week 3”, or its date."""
    names = map(data.calendar.name, range(data.periods))
    return [name[0].upper() + name[1:] for name in names]


def time_axis(data: Livestock) -> dict[str, Any]:
    labels = data.calendar.labels
    return charts.period_axis(labels) | {
        "title_text": data.calendar.length.title() if labels[0] == "1" else "",
        "range": [-0.5, data.periods - 0.5],
    }


def by_period(
    data: Livestock,
    bars: Mapping[str, ArrayLike],
    lines: Mapping[str, ArrayLike],
    unit: str,
    colours: Mapping[str, str],
) -> Any:
    """Stacked columns over the horizon, without the series that are nil throughout."""
    bars, lines = ({k: v for k, v in series.items() if np.any(v)} for series in (bars, lines))
    made = charts.columns(period_names(data), bars, lines, unit=unit, colours=colours)
    return made.update_layout(showlegend=True, barcornerradius=0, xaxis=time_axis(data))
