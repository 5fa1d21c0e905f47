import numpy as np
import pytest

from chainwright.optimize.dual_tree import DualTree
from chainwright.optimize.search import Clock, Search
from chainwright.optimize.volume import Dual


def half_a_site_is_needed(lower, upper):
    """Opening costs 1 and gives room for 2, and 1 is needed: the relaxation pays a half."""

    def evaluate(prices):
        opened = np.where(1 - 2 * prices < 0, upper, lower).astype(float)
        short = 1 - 2 * opened
        return float(opened[0] + prices @ short), short, opened

    return Dual(evaluate, np.zeros(1), np.full(1, np.inf), np.ones(1))


def test_a_root_that_only_looks_settled_is_still_split():
    search = Search(Clock(30), target_gap=0.01)
    search.offer(1.0, dict)
    tree = DualTree(half_a_site_is_needed, np.ones(1), search)
    # A last round of one step averages nothing, so its choices show no doubt.
    tree.plant(np.array([False]), np.array([True]), np.array([0.5]), rounds=(100, 1))
    assert not tree.root.doubt.any()
    assert search.bound == pytest.approx(0.5)

    tree.raise_bound()

    assert search.proven
    assert search.bound <= 1.0
