"""Fills numba's cache ahead of need, so that no user's solve waits for the compiler."""

from chainwright.engine.checking import check
from chainwright.engine.solving import solve
from chainwright.planners import REGISTERED, get_planner
from chainwright.planners.options import Options


def compile_kernels(seconds: float = 2.0) -> None:
    for name in REGISTERED:
        planner = get_planner(name)
        for size, method in planner.rehearsals:
            solve(check(planner.generate(size, 0)), Options(method=method, time_limit=seconds))
