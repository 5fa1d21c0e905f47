"""`chainwright compile` must spare every first solve the wait for its kernels."""

import grimp
import pytest

from chainwright.planners import REGISTERED, get_planner


@pytest.mark.parametrize("name", REGISTERED)
def test_a_planner_rehearses_just_if_it_has_kernels(name):
    graph = grimp.build_graph("chainwright", cache_dir=None)
    compiled = graph.find_modules_that_directly_import("chainwright.optimize.kernels")
    has_kernels = any(module.startswith(f"chainwright.planners.{name}.") for module in compiled)
    assert bool(get_planner(name).rehearsals) == has_kernels
