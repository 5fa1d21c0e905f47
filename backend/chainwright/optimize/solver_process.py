"""The process in which OR-Tools runs, so that a solver that overruns or crashes can be left."""

import os
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path

import numpy as np

from chainwright.arrays import Floats
from chainwright.child import Parent
from chainwright.optimize import mathopt
from chainwright.optimize.program import Effort, Program, Solution

_WHOLE_ENOUGH = 1e-10
_POLISH_SECONDS = 30.0
_HINT_SECONDS = 5.0
_READ_SECONDS = 0.1


def _cost_scale(cost: Floats) -> float:
    """A power of two that brings the costs into the range that solvers' tolerances assume."""
    sizes = np.abs(cost[cost != 0])
    typical = float(np.median(sizes)) if len(sizes) else 1.0
    return 1.0 if 1e-2 <= typical <= 1e5 else 2.0 ** -round(np.log2(typical / 32))


def _polished(program: Program, values: Floats) -> Floats:
    """Makes whole variables whole. A choice of 1e-7 times a big limit would let goods through."""
    whole = np.flatnonzero(program.whole)
    rounded = values.copy()
    rounded[whole] = np.round(values[whole])
    if np.abs(rounded - values).max(initial=0) <= _WHOLE_ENOUGH:
        return rounded
    again = mathopt.solve(program.fixed(whole, rounded[whole]), Effort(_POLISH_SECONDS))
    return rounded if again.values is None else again.values


def _with_whole_hint(program: Program, effort: Effort) -> Effort:
    """Fills in the choices that a hint leaves open.

    HiGHS would do that by a solve of its own, whose bounds its log shows like the whole model's.
    """
    if effort.hint is None or not np.isnan(effort.hint[program.whole]).any():
        return effort
    began, given = time.monotonic(), np.flatnonzero(program.whole & ~np.isnan(effort.hint))
    quick = replace(effort, seconds=min(effort.seconds / 4, _HINT_SECONDS), hint=None)
    completed = mathopt.solve(program.fixed(given, effort.hint[given]), quick).values
    return replace(effort, seconds=effort.seconds - (time.monotonic() - began), hint=completed)


def _solve(parent: Parent, program: Program, effort: Effort, log: Path) -> Solution:
    scale = _cost_scale(program.cost)
    scaled = replace(program, cost=program.cost * scale, offset=program.offset * scale)
    if effort.cutoff is not None:
        highs = (effort.highs or {}) | {"objective_bound": effort.cutoff * scale}
        effort = replace(effort, highs=highs)
    effort, last_bound = _with_whole_hint(scaled, effort), [0.0]

    def completed(values: Floats) -> Solution:
        values = _polished(scaled, values)
        return Solution("feasible", float(program.cost @ values) + program.offset, values=values)

    def on_bound(bound: float) -> None:
        if mathopt.finite_bound(bound) is not None and time.monotonic() > last_bound[0] + 0.05:
            last_bound[0] = time.monotonic()
            # HiGHS prints ten digits: allow for the rounding.
            slack = abs(bound) * (1e-9 if program.maximise else -1e-9)
            parent.send((False, Solution(bound=(bound + slack) / scale)))

    # Polishing is a solve of its own, so it cannot run inside the solver's callback.
    with ThreadPoolExecutor(1) as polisher:

        def on_values(values: Floats) -> None:
            polisher.submit(lambda: parent.send((False, completed(values))))

        log.write_bytes(b"")
        listener = mathopt.Listener(on_values, on_bound, log) if program.whole.any() else None
        with ThreadPoolExecutor(1) as solving:
            running = solving.submit(mathopt.solve, scaled, effort, listener)
            while listener and not wait([running], _READ_SECONDS).done:
                listener.read_solutions(len(program.cost))
        result = running.result()
        polisher.shutdown(cancel_futures=True)
    return replace(
        result if result.values is None else completed(result.values),
        status=result.status,
        bound=None if result.bound is None else result.bound / scale,
        prices=None if result.prices is None else result.prices / scale,
    )


def main() -> None:
    parent = Parent()
    while True:
        program, effort = parent.receive()
        with tempfile.NamedTemporaryFile(prefix="chainwright-", delete=False) as scratch:
            log = Path(scratch.name)
            if Path(f"/proc/{os.getpid()}/fd").is_dir():
                # Nameless, so that nothing is left behind when this process is killed.
                log.unlink()
                log = Path(f"/proc/{os.getpid()}/fd/{scratch.fileno()}")
            try:
                parent.send((True, _solve(parent, program, effort, log)))
            except Exception as error:
                parent.send((True, RuntimeError(f"The solver failed: {error}")))
        Path(scratch.name).unlink(missing_ok=True)


if __name__ == "__main__":
    main()
