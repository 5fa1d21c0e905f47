import numpy as np
import pytest
from ortools.math_opt import result_pb2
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


# Several seeds each, since another release or processor may cope with any one of them.
@pytest.mark.parametrize(
    ("words", "seeds"),
    [
        ("HighsModelStatus was Unknown", (28, 29, 37, 39, 49, 50)),
        ("HighsStatus: kError", (44, 48, 341, 374)),
        ("primal feasible solution and dual ray", (15, 116, 410)),
    ],
)
def test_a_solve_that_highs_gives_up_on_is_unanswered(monkeypatch, words, seeds):
    complaints, solve = [], native.solve

    def overheard(*arguments):
        try:
            return solve(*arguments)
        except Exception as error:
            complaints.append(str(error))
            raise

    monkeypatch.setattr(native, "solve", overheard)
    for seed in seeds:
        solution = mathopt.solve(badly_scaled(seed), Effort(10))
        if complaints and words in complaints.pop():
            assert solution == Solution("unknown")
            return
    pytest.fail("HiGHS solved them all. Find a worse programme.")


def test_a_wrong_call_still_raises():
    with pytest.raises(Exception, match="nonsense"):
        mathopt.solve(badly_scaled(0), Effort(10, highs={"nonsense": 1}))


@pytest.mark.parametrize(
    ("reason", "bound"), [("NO_SOLUTION_FOUND", 7), ("IMPRECISE", None), ("NUMERICAL_ERROR", None)]
)
def test_a_solver_that_lost_precision_proves_no_bound(monkeypatch, reason, bound):
    result = result_pb2.SolveResultProto()
    result.termination.reason = getattr(result_pb2, f"TERMINATION_REASON_{reason}")
    result.termination.objective_bounds.dual_bound = 7
    monkeypatch.setattr(native, "solve", lambda *_: result)
    assert mathopt.solve(badly_scaled(0), Effort(10)) == Solution("unknown", bound=bound)
