"""The views of a sustainable plan.

They work from its tables, because a plan's `costs` break down only the objective that was optimised.
"""

from chainwright.planners.sustainable.figures.footprint import footprint
from chainwright.planners.sustainable.figures.jobs import jobs
from chainwright.planners.sustainable.figures.overview import overview
from chainwright.planners.sustainable.figures.production import production
from chainwright.planners.sustainable.figures.transport import transport
from chainwright.planners.sustainable.figures.value import value
from chainwright.views.blocks import View

VIEWS = (
    View("overview", "Overview", overview),
    View("production", "Production", production),
    View("transport", "Transport", transport),
    View("value", "Value", value),
    View("footprint", "Footprint", footprint),
    View("jobs", "Jobs", jobs),
)
