"""The words and colours that the livestock views share."""

import numpy as np

from chainwright.planners.livestock.data import Livestock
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
