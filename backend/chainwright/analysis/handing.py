"""A plan's workbook, with what only its evaluator can tell."""

from chainwright.engine.checking import Checked
from chainwright.files import plan_workbook
from chainwright.network.origin import Origin
from chainwright.planners.plan import Plan
from chainwright.views.limits import limits_listing


def full_workbook(checked: Checked, plan: Plan, origin: Origin | None = None) -> bytes:
    limits = None
    if plan.found:
        found = limits_listing(checked.planner, checked.shown(plan))
        limits = {c.label.lower(): [row[c.key] for row in found.rows] for c in found.columns}
    planner = checked.as_solved(plan).planner
    return plan_workbook(
        plan.to_dict(), checked.lookup, planner.objectives, origin, limits, planner.objective
    )
