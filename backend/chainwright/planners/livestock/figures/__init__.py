"""The views of a livestock plan."""

from chainwright.planners.livestock.figures.animals import animals
from chainwright.planners.livestock.figures.costs import costs
from chainwright.planners.livestock.figures.mill import mill
from chainwright.planners.livestock.figures.orders import orders
from chainwright.planners.livestock.figures.overview import overview
from chainwright.planners.livestock.figures.routes import routes
from chainwright.views.blocks import View

VIEWS = (
    View("overview", "Overview", overview),
    View("orders", "This week's orders", orders),
    View("mill", "Mill", mill),
    View("animals", "Animals", animals),
    View("map", "Map", routes),
    View("costs", "Costs", costs),
)
