"""The views of a distribution plan."""

from chainwright.planners.distribution.figures.costs import costs
from chainwright.planners.distribution.figures.production import production
from chainwright.planners.distribution.figures.routes import flows, overview
from chainwright.planners.distribution.figures.warehouses import warehouses
from chainwright.views.blocks import View

VIEWS = (
    View("overview", "Overview", overview),
    View("flows", "Flows", flows),
    View("production", "Production", production),
    View("warehouses", "Warehouses", warehouses),
    View("costs", "Cost to serve", costs),
)
