"""The Python interface, which the package itself exports."""

import logging
import warnings
from os import PathLike

from chainwright.engine import solving
from chainwright.engine.checking import check
from chainwright.files import read_path
from chainwright.network.problems import InvalidNetwork, Problem
from chainwright.network.tables import Network
from chainwright.planners.options import InvalidOptions, parse_options
from chainwright.planners.plan import Plan

__all__ = ["InvalidNetwork", "InvalidOptions", "Network", "Plan", "Problem", "read", "solve"]

_log = logging.getLogger("chainwright")


def read(path: str | PathLike[str]) -> Network:
    """Reads and validates a workbook, a folder or zip of CSV files, or a JSON file.

    Raises InvalidNetwork, whose `report` lists every problem. What only looks wrong is given as
    a Python warning, and notices go to the `chainwright` logger at level INFO.
    """
    checked = check(*read_path(path))
    for problem in checked.report.ordered():
        if problem.severity == "warning":
            warnings.warn(str(problem), stacklevel=2)
        else:
            _log.info("%s", problem)
    return checked.network


def solve(
    network: Network,
    *,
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

    Where there is no plan, the result's `status` says why. Raises InvalidNetwork or InvalidOptions.
    """
    if not isinstance(network, Network):
        raise TypeError("solve takes a Network: use solve(read(path)).")
    options = parse_options(
        method=method, time_limit=time_limit, gap=gap, seed=seed, threads=threads, **method_options
    )
    return solving.solve(check(network), options, start=start)
