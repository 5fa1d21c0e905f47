"""The Python interface, which the package itself exports."""

import logging
import warnings
from collections.abc import Callable, Iterable
from os import PathLike
from typing import Any

from chainwright.engine import fronts, solving
from chainwright.engine.checking import Checked, check
from chainwright.engine.importing import parse_mapping
from chainwright.files import read_path
from chainwright.network.change_text import read_changes
from chainwright.network.changing import apply
from chainwright.network.problems import InvalidNetwork, Problem
from chainwright.network.tables import Network
from chainwright.planners.front import Front
from chainwright.planners.options import InvalidOptions, parse_front_options, parse_options
from chainwright.planners.plan import Plan

__all__ = [
    "Front",
    "InvalidNetwork",
    "InvalidOptions",
    "Network",
    "Plan",
    "Problem",
    "pareto",
    "read",
    "solve",
]

_Changes = Iterable[str | dict[str, Any]]

_log = logging.getLogger("chainwright")


def read(path: str | PathLike[str], mapping: dict[str, Any] | None = None) -> Network:
    """Reads and validates a workbook, a folder or zip of CSV files, or a JSON file.

    `mapping` says how to read sheets and columns whose names do not tell, as in
    `{"sheets": {"Orders": {"table": "demand", "columns": {"Kg": "quantity"}}}}`.

    Raises InvalidNetwork, whose `report` lists every problem. What only looks wrong is given as
    a Python warning, and notices go to the `chainwright` logger at level INFO.
    """
    checked = check(*read_path(path, None if mapping is None else parse_mapping(mapping)))
    for problem in checked.report.ordered():
        if problem.severity == "warning":
            warnings.warn(str(problem), stacklevel=2)
        else:
            _log.info("%s", problem)
    return checked.network


def _checked(network: Network, changes: _Changes, caller: str) -> Checked:
    if not isinstance(network, Network):
        raise TypeError(f"{caller} takes a Network: use {caller}(read(path)).")
    if isinstance(changes, str | dict):
        raise TypeError(f"changes takes a list: use changes=[{changes!r}].")
    return check(apply(network, read_changes(changes)))


def solve(
    network: Network,
    *,
    changes: _Changes = (),
    method: str | None = None,
    time_limit: float | None = None,
    gap: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    start: Plan | None = None,
    **method_options: object,
) -> Plan:
    """The best plan found within `time_limit` seconds, or one proven within `gap` of the best.

    The defaults are the method "auto", 60 s, a gap of 0.0001, seed 0 and every core. `start` is an
    earlier plan to go on from. Ctrl-C ends the search and returns the best plan so far.

    `changes` make it a what-if, as in `["demand +10% site=North", "close Farm 3"]`.

    A sustainable network also takes `objective`, `min_npv`, `max_environment` and `min_social`.

    Where there is no plan, the result's `status` says why. Raises InvalidNetwork or InvalidOptions.
    """
    options = parse_options(
        method=method, time_limit=time_limit, gap=gap, seed=seed, threads=threads, **method_options
    )
    return solving.solve(_checked(network, changes, "solve"), options, start=start)


def pareto(
    network: Network,
    *,
    changes: _Changes = (),
    method: str | None = None,
    grid: int | None = None,
    time_limit: float | None = None,
    gap: float | None = None,
    on_front: Callable[[Front], None] | None = None,
    **other_options: object,
) -> Front:
    """The plans of a sustainable network of which none is beaten on every objective.

    The defaults are the method "auto", a grid of 10, 300 s and a gap of 0.0001. It also takes `seed`,
    `changes`, `threads`, `backend`, `min_npv`, `max_environment` and `min_social`. `on_front` is given the front
    whenever it has changed. Ctrl-C ends the search and returns the plans so far.

    Where there is no plan, the result's `status` says why. Raises InvalidNetwork or InvalidOptions.
    """
    options = parse_front_options(
        method=method, grid=grid, time_limit=time_limit, gap=gap, **other_options
    )
    return fronts.pareto(_checked(network, changes, "pareto"), options, on_front=on_front)
