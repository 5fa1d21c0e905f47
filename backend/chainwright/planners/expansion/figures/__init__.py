"""The views of an expansion plan."""

from chainwright.planners.expansion.figures.capacity import capacity
from chainwright.planners.expansion.figures.cash import cash_flow
from chainwright.planners.expansion.figures.routes import routes
from chainwright.planners.expansion.figures.timeline import overview
from chainwright.planners.expansion.figures.trade import demand, purchases
from chainwright.views.blocks import View

VIEWS = (
    View("overview", "Overview", overview),
    View("map", "Map", routes),
    View("cash", "Cash flow", cash_flow),
    View("capacity", "Capacity", capacity),
    View("demand", "Demand", demand),
    View("purchases", "Purchases", purchases),
)
