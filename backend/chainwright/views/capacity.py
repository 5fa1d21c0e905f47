"""How much of its capacity each site uses in each period."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chainwright.arrays import Floats
from chainwright.network.periods import Calendar
from chainwright.views import charts


def use_grid(sites: Sequence[str], calendar: Calendar, used: Floats, capacity: Floats) -> Any:
    """`used` is by site and period, and `capacity` broadcasts to it. None if no site has a limit."""
    capacity = np.broadcast_to(capacity, used.shape)
    limited = (capacity > 0) & np.isfinite(capacity)
    shown = np.flatnonzero(limited.any(axis=1)).tolist()
    if not shown:
        return None
    shares = np.divide(used, capacity, out=np.zeros(used.shape), where=limited)
    says = f"{{row}}, {calendar.length} {{column}}: {{share}} of capacity"
    grid = charts.share_grid([sites[n] for n in shown], calendar.labels, shares[shown], says)
    return grid.update_xaxes(charts.period_axis(calendar.labels))
