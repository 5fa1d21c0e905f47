"""Two or more plans side by side: their figures, and what differs between them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from chainwright.analysis.decisions import decisions
from chainwright.engine.checking import Checked
from chainwright.network.differences import TableDifferences, differences
from chainwright.planners.aims import Aim, Objective
from chainwright.planners.plan import Plan
from chainwright.planners.sourcing.data import Sourcing
from chainwright.wording import Units, listing

MOST_COMPARED = 8
Lane = tuple[str, str, str]  # origin, destination, and the mode or a blank


class Incomparable(ValueError):  # noqa: N818
    """Its message says why, and what to do."""


@dataclass(frozen=True)
class Entry:
    """A plan in a comparison, with the network that it is for."""

    label: str
    checked: Checked
    plan: Plan
    baseline: bool = False  # it fixes things as they are today

    @property
    def name(self) -> str:
        return f"“{self.label}”"

    @property
    def objectives(self) -> tuple[Objective, ...]:
        planner = self.checked.planner
        only = Objective("objective", planner.objective, planner.maximise, planner.in_money, "")
        return planner.objectives or (only,)

    @property
    def optimised(self) -> Objective:
        asked = (o for o in self.objectives if o.name == self.plan.optimised)
        return next(asked, self.objectives[0])

    @property
    def values(self) -> dict[str, float]:
        """By objective. Empty without a plan."""
        if self.plan.objective is None:
            return {}
        return self.plan.objectives or {self.optimised.name: self.plan.objective}

    @cached_property
    def parts(self) -> dict[str, dict[str, float]]:
        """Each objective by kind. A plan keeps only the parts of the one that it optimised."""
        checked, plan = self.checked, self.plan
        return {
            name: plan.costs
            if name == self.optimised.name
            else checked.planner.evaluate(checked.aimed(Aim(name)).data, plan.tables).costs
            for name in self.values
        }

    @cached_property
    def decisions(self) -> frozenset[str]:
        return decisions(self.checked, self.plan)

    @cached_property
    def flows(self) -> dict[Lane, float]:
        """Over all products and periods, and on average over scenarios."""
        data, chances = self.checked.data, {}
        if isinstance(data, Sourcing):
            chances = dict(zip(data.scenarios, data.probability.tolist(), strict=True))
        flows: dict[Lane, float] = defaultdict(float)
        for row in self.plan.tables.get("flows", []):
            lane = row["origin"], row["destination"], row.get("mode", "")
            flows[lane] += row["quantity"] * chances.get(row.get("scenario", ""), 1.0)
        return dict(flows)


@dataclass(frozen=True)
class FlowChange:
    origin: str
    destination: str
    mode: str
    before: float
    after: float

    @property
    def change(self) -> str:
        if not (self.before and self.after):
            return "new" if self.after else "dropped"
        return "more" if self.after > self.before else "less"


def alike(one: float, other: float) -> bool:
    """Equal but for a solver's rounding."""
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-6)


def difference(before: float, after: float) -> float:
    return 0.0 if alike(before, after) else after - before


def flow_changes(first: Entry, other: Entry) -> list[FlowChange]:
    """The largest first. None where amounts cannot be set against each other."""
    if not (first.plan.found and other.plan.found and same_unit(first, other)):
        return []
    lanes = (
        FlowChange(*lane, first.flows.get(lane, 0.0), other.flows.get(lane, 0.0))
        for lane in first.flows | other.flows
    )
    changed = (n for n in lanes if not math.isclose(n.before, n.after, rel_tol=1e-6, abs_tol=1e-5))
    return sorted(changed, key=lambda lane: -abs(lane.after - lane.before))


def same_unit(first: Entry, other: Entry) -> bool:
    return len({entry.checked.lookup.units.unit.casefold() for entry in (first, other)} - {""}) < 2


def check_comparable(planners: Sequence[str], currencies: Sequence[str]) -> None:
    """Each has an item for each plan. A network that names no currency goes with any."""
    if not 2 <= len(planners) <= MOST_COMPARED:
        raise Incomparable(f"Compare from 2 to {MOST_COMPARED} plans, not {len(planners)}.")
    if len(kinds := sorted(set(planners))) > 1:
        raise Incomparable(
            f"These plans answer different questions ({listing(kinds)}). "
            "Compare plans of one planner."
        )
    if len(kinds := sorted(set({Units(c).sign.upper(): c for c in currencies if c}.values()))) > 1:
        raise Incomparable(
            f"These plans are in different currencies ({listing(kinds)}). "
            "Compare plans in one currency."
        )


class Comparison:
    """The first entry is the one that the others are set against. Raises Incomparable."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        currencies = [entry.checked.lookup.units.currency for entry in entries]
        check_comparable([entry.checked.planner.name for entry in entries], currencies)
        self.entries, self.first = list(entries), entries[0]
        self.found = [entry for entry in entries if entry.plan.found]
        self.units = replace(self.first.checked.lookup.units, currency=max(currencies))
        self._inputs: dict[int, list[TableDifferences]] = {}

    def inputs(self, other: Entry) -> list[TableDifferences]:
        """What differs in its network from the first's."""
        before, after = self.first.checked.network, other.checked.network
        if id(after) not in self._inputs:
            self._inputs[id(after)] = [] if after is before else differences(before, after)
        return self._inputs[id(after)]

    def same_question(self, other: Entry) -> bool:
        """Whether it and the first have the same network and aim, and so the same best plan."""
        aims = [(entry.optimised, entry.plan.limits or {}) for entry in (self.first, other)]
        return aims[0] == aims[1] and not self.inputs(other)

    def disputed(self) -> list[str]:
        """The decisions that some of the plans take, and others do not."""
        taken = [entry.decisions for entry in self.found]
        if not taken:
            return []
        some = taken[0].union(*taken) - taken[0].intersection(*taken)
        return sorted(some, key=lambda text: ([text not in t for t in taken], len(text), text))
