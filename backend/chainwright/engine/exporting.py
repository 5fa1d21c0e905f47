"""A network's whole model, for another solver."""

from collections.abc import Iterator

from chainwright.engine.checking import Checked
from chainwright.engine.solving import Watcher, new_search
from chainwright.optimize.mps import mps
from chainwright.planners.options import RunOptions


def model_as_mps(checked: Checked, options: RunOptions, title: str) -> Iterator[str]:
    """With the objective and the limits of the options. Raises InvalidOptions at once, if at all."""
    checked = checked.as_asked(options)
    # A run may have been given seconds, and bounds that a solve works out must not be cut short.
    search = new_search(checked, RunOptions(time_limit=3600), Watcher())
    planner, data = checked.planner, checked.data
    return mps(planner.whole_model(data, search), planner.axes(data), title)
