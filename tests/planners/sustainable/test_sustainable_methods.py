import pytest

from chainwright.engine.checking import check
from chainwright.optimize.search import Clock, Search
from chainwright.planners.aims import Aim
from chainwright.planners.options import Options
from tests.planners.sustainable.workshop import BASE, LOOP, WEIGHED, edited
from tests.planning import assert_brackets, reference, solved

OPTIMA = {"npv": 4625145.723, "environment": 560579.481, "social": 467.942}
pytestmark = pytest.mark.parametrize("method", ["lagrangian", "fix"])


@pytest.mark.parametrize("objective", OPTIMA)
def test_it_comes_within_three_percent_with_a_valid_bound(method, objective):
    plan = solved(
        reference("sustainable-I10-M4-T2"), method, objective=objective, gap=0.02, iterations=8
    )
    assert plan.objective == pytest.approx(OPTIMA[objective], rel=0.03)
    assert plan.bound is not None
    assert_brackets(plan, OPTIMA[objective], maximise=objective != "environment")


def test_it_closes_the_loop(method):
    assert solved(LOOP, method).objective == pytest.approx(265)


def test_it_keeps_a_limit_and_counts_the_room_under_it(method):
    checked = check(WEIGHED).aimed(Aim("npv", {"environment": 150}, {"environment": 0.5}))
    search = Search(Clock(30), maximise=True)
    checked.planner.solve(checked.data, search, Options(method=method))
    assert search.best == pytest.approx(100 + 0.5 * (150 - 142))
    assert solved(WEIGHED, method, max_environment=141).status == "infeasible"


def test_it_proves_that_only_fractions_of_trips_would_do(method):
    assert solved(edited(BASE, "modes", 0, min_load=11), method).status == "infeasible"
