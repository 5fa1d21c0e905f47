import numpy as np
import pytest

from chainwright.engine.checking import check
from chainwright.optimize.search import Clock, Search
from chainwright.planners.expansion.lagrangian.sweep import Sweep, spend_weights
from tests.planners.expansion.forge import FORGE, GROWING, funding, sites
from tests.planning import changed, generated, reference, solved


def sweep(network, *prices):
    return Sweep(check(network).data, Search(Clock(60), maximise=True), np.array(prices, float))


def test_it_comes_near_the_optimum_and_claims_no_bound():
    plan = solved(reference("expansion-tiny"), "lagrangian")
    assert 0.98 * 571_424.445 <= plan.objective <= 571_424.45
    assert (plan.status, plan.bound) == ("feasible", None)


@pytest.mark.parametrize("rule", ["yearly", "cumulative"])
def test_one_iteration_gives_a_profitable_plan(rule):
    network = changed(generated("expansion", "P1"), {"budget_rule": rule})
    plan = solved(network, "lagrangian", iterations=1)
    assert plan.objective > 1e6
    assert plan.trace[-1]["iteration"] == 1


def test_only_the_last_pass_fills_a_hired_warehouse():
    hired = {"ownership": "public", "capacity": None, "opening_cost": None}
    network = changed(FORGE, sites=sites(Store=hired))
    assert sweep(network, 0, 0).run(vacant=False) == pytest.approx(0)
    assert sweep(network, 0, 0).run(vacant=True) == pytest.approx(100)


def test_the_subgradient_is_what_a_year_would_overspend():
    short = sweep(changed(GROWING, funding=funding(40)), 0, 0, 0)
    short.run(vacant=False)
    assert short.shortfall == pytest.approx([40 - 40, 40 - 25, 40 - 90])


def test_a_price_on_the_budget_holds_investment_back():
    network = changed(FORGE, funding=funding(40, 40))
    assert spend_weights(check(network).data, np.array([9.0, 0.0])) == pytest.approx([5, 1])
    assert sweep(network, 0, 0).run(vacant=False) == pytest.approx(90)
    assert sweep(network, 9, 0).run(vacant=False) == pytest.approx(25)


def test_a_duty_that_no_year_can_pay_for_is_found_impossible():
    network = changed(FORGE, sites=sites(Works={"status": "open"}), funding=funding(5))
    assert solved(network, "lagrangian").status == "infeasible"
