"""The views of a sourcing plan."""

from chainwright.planners.sourcing.figures.customers import customers
from chainwright.planners.sourcing.figures.overview import overview
from chainwright.planners.sourcing.figures.scenarios import scenarios
from chainwright.views.blocks import View

VIEWS = (
    View("overview", "Overview", overview),
    View("scenarios", "Scenarios", scenarios),
    View("customers", "Customers", customers),
)
