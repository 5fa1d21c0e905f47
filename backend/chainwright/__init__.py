"""Supply chain plans from a spreadsheet, with proof of how close to the best they are.

import chainwright

plan = chainwright.solve(chainwright.read("farms.xlsx"), time_limit=30)
print(plan.summary)
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from chainwright.public import (
        Front,
        InvalidNetwork,
        InvalidOptions,
        Network,
        Plan,
        Problem,
        pareto,
        read,
        solve,
    )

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


def __getattr__(name: str) -> object:
    """Names load on first use, so that `--help` and child processes start at once."""
    if name in __all__:
        return getattr(import_module("chainwright.public"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
