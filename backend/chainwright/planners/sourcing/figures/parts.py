"""What the views of a sourcing plan share."""

import numpy as np

from chainwright.arrays import Floats
from chainwright.planners.planner import Shown
from chainwright.planners.rows import cells_of, totals
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.tables import flow_axes
from chainwright.views.blocks import (
    Controls,
)

MOST_IN_A_CHART = 40


def pick_weights(data: Sourcing, controls: Controls) -> Floats:
    """The weight of each scenario: its probability, or all on the one that the viewer chose."""
    options = ["Expected", *data.scenarios] if len(data.scenarios) > 1 else []
    chosen = controls.pick("scenario", "Scenario", options)
    return np.eye(1, len(data.scenarios), chosen - 1)[0] if chosen else data.probability


def pick_products(data: Sourcing, controls: Controls) -> Floats:
    options = ["All products", *data.products] if len(data.products) > 1 else []
    chosen = controls.pick("product", "Product", options)
    return np.eye(1, len(data.products), chosen - 1)[0] if chosen else np.ones(len(data.products))


def shipped_between(shown: Shown[Sourcing], weights: Floats, products: Floats) -> Floats:
    """By farm and customer."""
    (scenario, product, *lane), amounts = cells_of(
        shown.plan.tables["flows"], **flow_axes(shown.data)
    )
    return totals(lane, amounts * weights[scenario] * products[product], shown.data.shape[2:])


def weighted_sum(amounts: Floats, weights: Floats, products: Floats) -> Floats:
    """Adds up over scenarios and products. An unlimited amount of weight 0 counts for nothing."""
    factor = np.outer(weights, products)[..., None]
    return (np.where(factor > 0, amounts, 0.0) * factor).sum(axis=(0, 1))


def share_used(sent: float, harvest: float) -> float | None:
    return sent / harvest if 0 < harvest < np.inf else None
