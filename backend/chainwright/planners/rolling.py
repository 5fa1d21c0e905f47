"""Rolling forward, as far as it is the same for every planner that offers it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Generic, TypeVar

from chainwright.network.periods import Calendar
from chainwright.network.shifting import next_label
from chainwright.network.tables import Network
from chainwright.wording import counted

if TYPE_CHECKING:
    from chainwright.planners.planner import Shown

Data = TypeVar("Data")

_ROLLED = re.compile(r" \((?:from [^()]*\d{4}[^()]*|rolled ([\d,]+) [a-z]+)\)$")


@dataclass(frozen=True)
class Question:
    """What to ask before rolling: the demand of the period that the horizon gains."""

    explanation: str
    label: str
    help: str
    suggested: float


@dataclass(frozen=True)
class Rolling(Generic[Data]):
    """Turns a plan into the network of one period later."""

    question: Callable[[Data], Question]
    carry_over: Callable[["Shown[Data]", float], Network]  # given the new last period's demand

    def next_network(self, shown: "Shown[Data]", demand: float, name: str) -> Network:
        """Its name says where it starts, so that a year of them can be told apart."""
        name = _next_name(name, shown.lookup.calendar)
        network = self.carry_over(shown, demand)
        return replace(network, settings=network.settings | {"name": name})


def _next_name(name: str, calendar: Calendar) -> str:
    earlier = _ROLLED.search(name)
    stem = _ROLLED.sub("", name)
    if gained := next_label(calendar):
        return f"{stem} (from {[*calendar.labels, gained][1]})"
    times = int(earlier[1].replace(",", "")) if earlier and earlier[1] else 0
    return f"{stem} (rolled {counted(times + 1, calendar.length)})"
