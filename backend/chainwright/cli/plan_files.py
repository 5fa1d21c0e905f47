"""Plans read back from their JSON files."""

import json
import math
from pathlib import Path
from typing import get_args

from chainwright.cli.outcome import CommandError
from chainwright.engine.checking import Checked
from chainwright.planners.plan import Plan, Status


def _fault(plan: Plan, checked: Checked) -> str | None:
    if plan.status not in get_args(Status) or plan.found != (plan.objective is not None):
        raise ValueError(plan.status)
    if not all(math.isfinite(v) for v in (plan.bound, plan.gap) if v is not None):
        raise ValueError(plan.bound)
    if plan.planner != checked.planner.name:
        return f"It is a {plan.planner} plan, and the network is for {checked.planner.name}."
    if plan.objective is None:
        return None
    audit = checked.planner.evaluate(checked.shown(plan).data, plan.tables)
    if audit.violations:
        return audit.violations[0]
    stated, found = ({**x.costs, "": x.objective or 0.0} for x in (plan, audit))
    if any(not math.isclose(stated[k], v, rel_tol=1e-6, abs_tol=1e-6) for k, v in found.items()):
        return "Its costs are not those that this network gives it."
    return None


def read_plan(path: Path, checked: Checked) -> Plan:
    """The evaluator has the last word, since the network may have changed since the solve."""
    try:
        plan = Plan.from_dict(json.loads(path.read_bytes()))
        fault = _fault(plan, checked)
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {str(error.strerror).lower()}.") from None
    except (ValueError, TypeError, KeyError, AttributeError, AssertionError, StopIteration):
        remedy = "Write one with: chainwright solve NETWORK --out plan.json"
        raise CommandError(f"{path} is not a plan in JSON. {remedy}") from None
    if fault:
        remedy = "Give the network that it was solved for, or solve it again."
        raise CommandError(f"{path} is not a plan for this network. {fault} {remedy}")
    return plan
