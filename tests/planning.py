"""What the tests of every planner share."""

import copy
from pathlib import Path

import pytest

import chainwright
from chainwright.engine.checking import check
from chainwright.network.tables import Network
from chainwright.planners import get_planner
from chainwright.views.blocks import Controls
from chainwright.views.plan_views import views_of

NETWORKS = Path(__file__).parent / "networks"
CLOSED_LOOP = NETWORKS / "sustainable-I10-M4-T2"
ROUGH_FRONT = {"grid": 2, "gap": 0.5}


def reference(name):
    return chainwright.read(NETWORKS / name)


def generated(planner, size, seed=0):
    return get_planner(planner).generate(size, seed)


def changed(network, settings=None, **tables):
    """A copy with other settings, and with some tables replaced."""
    document = network.to_dict()
    return Network.from_rows(document.pop("settings") | (settings or {}), **(document | tables))


def endless_jobs():
    """A closed loop that may buy any number of trucks, each with its driver."""
    return changed(reference(CLOSED_LOOP), {"fleet_budget": None})


def rows(columns, *values):
    return [dict(zip(columns.split(), row, strict=False)) for row in values]


def solved(network, method="auto", **options):
    """The plan, having made sure that nothing had to be withheld on the way to it."""
    plan = chainwright.solve(network, method=method, **{"gap": 0, "time_limit": 60, **options})
    assert not [note for note in plan.notes if "withheld" in note]
    return plan


def assert_agrees_with_mip(network, method="auto", **options):
    exact, plan = solved(network, "mip"), solved(network, method, **options)
    assert exact.status in ("optimal", "infeasible")
    assert plan.status == exact.status
    if exact.found:
        assert plan.objective == pytest.approx(exact.objective, rel=2e-6, abs=1e-6)
    return plan


def assert_brackets(plan, optimum, *, maximise=False):
    """Neither the plan nor any bound that it ever showed is on the wrong side of the optimum."""
    sign, slack = -1 if maximise else 1, 2e-6 * abs(optimum) + 1e-6
    for point in plan.trace:
        assert point["best"] is None or sign * (point["best"] - optimum) >= -slack
        assert point["bound"] is None or sign * (point["bound"] - optimum) <= slack


def violations(network, plan, **tables):
    """What the evaluator says of a plan with some of its tables replaced."""
    checked = check(network)
    return checked.planner.evaluate(checked.data, copy.deepcopy(plan.tables) | tables).violations


def errors(network):
    with pytest.raises(chainwright.InvalidNetwork) as refused:
        check(network)
    return refused.value.report.errors


def views(network, plan, **choices):
    checked = check(network)
    shown = checked.shown(plan)
    return {view.name: view.build(shown, Controls(choices)) for view in views_of(checked, plan)}
