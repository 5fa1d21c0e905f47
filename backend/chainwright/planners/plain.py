"""The `mip` method, which is the same for every planner but for its model."""

from collections.abc import Callable
from typing import Protocol

from chainwright.arrays import Floats
from chainwright.optimize.program import Backend, Program, Solution
from chainwright.optimize.search import Search, Tables
from chainwright.optimize.solver import solve_whole, warm_up


class WholeModel(Protocol):
    def program(self) -> Program: ...
    def hint_from(self, tables: Tables | None) -> Floats | None: ...
    def tables(self, solution: Solution) -> Tables: ...


def solve_plain(
    build: Callable[[], WholeModel],
    search: Search,
    backend: Backend = "highs",
    seconds: float = float("inf"),
) -> Solution:
    """Hands the whole model to a solver, starting from the search's best plan if it has one."""
    warm_up()
    model = build()
    hint = model.hint_from(search.candidates[-1].tables() if search.candidates else None)
    return solve_whole(
        model.program(), search, model.tables, seconds=seconds, backend=backend, hint=hint
    )
