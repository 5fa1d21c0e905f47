"""Hands a programme to OR-Tools' MathOpt, in bulk, and reads the answer."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from ortools.math_opt import (
    callback_pb2,
    model_parameters_pb2,
    model_pb2,
    parameters_pb2,
    result_pb2,
)
from ortools.math_opt.core.python import solver

from chainwright.arrays import Floats
from chainwright.optimize.program import Effort, HighsOptions, Program, Solution

_SOLVERS = {"highs": parameters_pb2.SOLVER_TYPE_HIGHS, "scip": parameters_pb2.SOLVER_TYPE_GSCIP}
_STATUSES: dict[int, Any] = {
    result_pb2.TERMINATION_REASON_OPTIMAL: "optimal",
    result_pb2.TERMINATION_REASON_FEASIBLE: "feasible",
    result_pb2.TERMINATION_REASON_INFEASIBLE: "infeasible",
    result_pb2.TERMINATION_REASON_UNBOUNDED: "unbounded",
}
_SOLVERS_INFINITY = 1e19
# MathOpt's words for a solver that gave up, or contradicted itself. A bad call is INVALID_ARGUMENT.
_GAVE_UP = ("HighsModelStatus", "[INTERNAL]")


class Listener:
    """Told of what a solver finds while it runs. An exception here would abort the process."""

    def __init__(
        self, on_values: Callable[[Floats], None], on_bound: Callable[[float], None], file: Path
    ) -> None:
        self.on_values, self.on_bound = on_values, on_bound
        # MathOpt gives HiGHS no callbacks, but HiGHS can append each better solution to a file.
        self.file = file
        self._read_to = 0

    def hear_highs(self, lines: list[str]) -> None:
        for line in lines:
            words = line.split()
            # A line of the search log: ... explored%, bound, best, gap, four counts and the time.
            if len(words) in (12, 13) and words[-9].endswith("%") and words[-1].endswith("s"):
                self.on_bound(float(words[-8]))

    def read_solutions(self, size: int) -> None:
        with self.file.open("rb") as stream:
            stream.seek(self._read_to)
            text = stream.read()
        last = text.rfind(b"# Columns")
        if last < 0 or not text.endswith(b"\n"):
            return
        head, *lines = text[last:].splitlines()
        count = abs(int(head.split()[-1]))
        if len(lines) >= count:
            entries = np.array([line.split()[-2:] for line in lines[:count]], float).reshape(-1, 2)
            values = np.zeros(size)
            values[entries[:, 1].astype(int)] = entries[:, 0]
            self._read_to += len(text)
            self.on_values(values)

    def hear_scip(self, event: Any, size: int) -> Any:
        self.on_bound(
            event.mip_stats.dual_bound if event.mip_stats.HasField("dual_bound") else math.nan
        )
        if event.event == callback_pb2.CALLBACK_EVENT_MIP_SOLUTION:
            self.on_values(_dense(event.primal_solution_vector, size))
        return callback_pb2.CallbackResultProto()


def finite_bound(bound: float) -> float | None:
    return bound if abs(bound) < _SOLVERS_INFINITY else None


def _dense(vector: Any, size: int) -> Floats:
    values = np.zeros(size)
    values[np.array(vector.ids, dtype=int)] = np.array(vector.values)
    return values


def _fill(vector: Any, values: Floats, given: Any) -> None:
    vector.ids.extend(np.flatnonzero(given).tolist())
    vector.values.extend(values[given].tolist())


def _proto(program: Program) -> Any:
    model = model_pb2.ModelProto()
    variables, rules, matrix = (
        model.variables,
        model.linear_constraints,
        model.linear_constraint_matrix,
    )
    variables.ids.extend(range(len(program.cost)))
    variables.lower_bounds.extend(program.lower.tolist())
    variables.upper_bounds.extend(program.upper.tolist())
    variables.integers.extend(program.whole.tolist())
    model.objective.maximize, model.objective.offset = program.maximise, program.offset
    _fill(model.objective.linear_coefficients, program.cost, program.cost != 0)
    rules.ids.extend(range(len(program.row_lower)))
    rules.lower_bounds.extend(program.row_lower.tolist())
    rules.upper_bounds.extend(program.row_upper.tolist())
    matrix.row_ids.extend(program.rows.tolist())
    matrix.column_ids.extend(program.columns.tolist())
    matrix.coefficients.extend(program.coefficients.tolist())
    return model


def _parameters(effort: Effort, listener: Listener | None) -> Any:
    parameters = parameters_pb2.SolveParametersProto()
    parameters.time_limit.FromMilliseconds(max(1, int(1000 * min(effort.seconds, 1e8))))
    parameters.relative_gap_tolerance = effort.gap
    parameters.random_seed = effort.seed
    if effort.backend == "highs":
        options: HighsOptions = {"threads": 1, **(effort.highs or {})}
        if listener:
            options |= {
                "mip_improving_solution_save": True,
                "mip_improving_solution_report_sparse": True,
                "mip_improving_solution_file": str(listener.file),
                "mip_min_logging_interval": 0.5,
            }
        kinds = {
            bool: "bool_options",
            int: "int_options",
            float: "double_options",
            str: "string_options",
        }
        for name, value in options.items():
            getattr(parameters.highs, kinds[type(value)])[name] = value
    return parameters


def solve(program: Program, effort: Effort, listener: Listener | None = None) -> Solution:
    size = len(program.cost)
    start = model_parameters_pb2.ModelSolveParametersProto()
    if effort.hint is not None and program.whole.any():
        hint = np.where(program.whole, effort.hint.round(), effort.hint)
        hint = np.clip(hint, program.lower, program.upper)
        _fill(start.solution_hints.add().variable_values, hint, ~np.isnan(hint))
    events = callback_pb2.CallbackRegistrationProto()
    on_log: Any = None
    on_event: Any = None
    if listener and effort.backend == "highs":
        on_log = listener.hear_highs
    elif listener:
        on_event = partial(listener.hear_scip, size=size)
        wanted = (callback_pb2.CALLBACK_EVENT_MIP_SOLUTION, callback_pb2.CALLBACK_EVENT_MIP_NODE)
        events.request_registration.extend(wanted)
        events.mip_node_filter.filter_by_ids = True
    try:
        result = solver.solve(
            _proto(program),
            _SOLVERS[effort.backend],
            parameters_pb2.SolverInitializerProto(),
            _parameters(effort, listener),
            start,
            on_log,
            events,
            on_event,
            None,
        )
    except Exception as error:
        # The solver gave up on the numbers. Like a time-out, that says nothing of the programme.
        if any(words in str(error) for words in _GAVE_UP):
            return Solution()
        raise
    if result.termination.reason == result_pb2.TERMINATION_REASON_INFEASIBLE_OR_UNBOUNDED:
        if not program.cost.any():
            return Solution("infeasible")
        aimless = solve(replace(program, cost=np.zeros(size)), effort)
        return Solution("unbounded") if aimless.found else Solution(aimless.status)
    return _solution(result, program)


def _solution(result: Any, program: Program) -> Solution:
    status = _STATUSES.get(result.termination.reason, "unknown")
    bound = finite_bound(result.termination.objective_bounds.dual_bound)
    if status not in ("optimal", "feasible"):
        # Only a search that was cut short vouches for its bound, and not one that lost precision.
        cut_short = result.termination.reason == result_pb2.TERMINATION_REASON_NO_SOLUTION_FOUND
        return Solution(status, bound=bound if cut_short else None)
    best = result.solutions[0]
    values = _dense(best.primal_solution.variable_values, len(program.cost))
    objective = best.primal_solution.objective_value
    prices = None
    if not program.whole.any():
        bound = objective if status == "optimal" else None
        prices = _dense(best.dual_solution.dual_values, len(program.row_lower))
    return Solution(status, objective, bound, values, prices)
