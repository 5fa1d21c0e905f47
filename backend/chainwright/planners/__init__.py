"""The planners, one folder each, and what they share."""

from importlib import import_module
from typing import Any

from chainwright.planners.planner import Planner

REGISTERED = ("livestock", "sourcing", "distribution", "expansion", "sustainable")


def get_planner(name: str) -> Planner[Any]:
    if name not in REGISTERED:
        raise LookupError(f"There is no {name} planner. Choose from: {', '.join(REGISTERED)}.")
    return import_module(f"chainwright.planners.{name}").PLANNER
