import numpy as np
import pytest
from ortools.math_opt.core.python import solver as native

from chainwright.optimize import mathopt
from chainwright.optimize.program import Effort, Program, Solution


def badly_scaled(seed, size=6):
    random = np.random.default_rng(seed)

    def wild(count):
        return random.choice([-1, 1], count) * 10.0 ** random.integers(-8, 14, count)

    limits = np.zeros(size), np.full(size, 1e9), np.zeros(size, bool), np.full(size, -np.inf)
    rows, columns = np.indices((size, size)).reshape(2, -1)
    return Program(False, wild(size), 0.0, *limits, wild(size), rows, columns, wild(size**2))


def test_a_solve_that_highs_gives_up_on_is_unanswered(monkeypatch):
    complaints, solve = [], native.solve

    def overheard(*arguments):
        try:
            return solve(*arguments)
        except Exception as error:
            complaints.append(str(error))
            raise

    monkeypatch.setattr(native, "solve", overheard)
    # Several, since another release or processor may cope with any one of them.
    for seed in (28, 29, 37, 39, 49, 50):
        solution = mathopt.solve(badly_scaled(seed), Effort(10))
        if complaints:
            assert "HighsModelStatus was Unknown" in complaints[0]
            assert solution == Solution("unknown")
            return
    pytest.fail("HiGHS solved them all. Find a worse programme.")
