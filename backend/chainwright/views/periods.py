"""Figures over a network's periods."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chainwright.network.periods import Calendar
from chainwright.views import charts
from chainwright.views.blocks import Column

# A limit further above the columns than this would flatten them, and so is left out.
HEADROOM = 3


def period_column(calendar: Calendar) -> Column:
    return Column("period", calendar.length.title())


def period_names(calendar: Calendar) -> list[str]:
    """“Week 3”, or its date."""
    names = map(calendar.name, range(len(calendar)))
    return [name[0].upper() + name[1:] for name in names]


def time_axis(calendar: Calendar) -> dict[str, Any]:
    return charts.period_axis(calendar.labels) | {
        "title_text": calendar.length.title() if calendar.labels[0] == "1" else "",
        "range": [-0.5, len(calendar) - 0.5],
    }


def by_period(
    calendar: Calendar,
    bars: Mapping[str, ArrayLike],
    lines: Mapping[str, ArrayLike],
    unit: str,
    colours: Mapping[str, str] | None = None,
) -> Any:
    """Stacked columns over the horizon, without the series that are nil throughout."""
    bars, lines = ({k: v for k, v in series.items() if np.any(v)} for series in (bars, lines))
    made = charts.columns(period_names(calendar), bars, lines, unit=unit, colours=colours)
    return made.update_layout(showlegend=True, barcornerradius=0, xaxis=time_axis(calendar))
