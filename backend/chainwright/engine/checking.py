"""Validates a network, and loads it into its planner's arrays."""

from dataclasses import dataclass, replace
from typing import Any

from chainwright.network.fields import TABLES
from chainwright.network.integrity import check_integrity, choose_planner
from chainwright.network.lanes import limit_model
from chainwright.network.lookup import Lookup
from chainwright.network.problems import InvalidNetwork, Problem, Report
from chainwright.network.suspicions import cut_off, slips
from chainwright.network.tables import Network
from chainwright.planners import get_planner
from chainwright.planners.aims import Aim
from chainwright.planners.options import RunOptions
from chainwright.planners.plan import Plan
from chainwright.planners.planner import Planner, Shown
from chainwright.planners.shortfalls import Obstacle


@dataclass(frozen=True)
class Checked:
    """A network without errors, ready to solve."""

    network: Network
    planner: Planner[Any]
    lookup: Lookup
    data: Any
    report: Report  # its warnings and notices
    in_the_way: list[Obstacle]  # why no plan can exist, if a quick look shows it

    @property
    def obstacles(self) -> list[str]:
        return [obstacle.shortfall.message for obstacle in self.in_the_way]

    def aim(self, options: RunOptions) -> Aim:
        """What the options ask for. A limit that they leave out is the network's own."""
        limits = {o.name: getattr(options, o.limit) for o in self.planner.objectives}
        given = {name: limit for name, limit in limits.items() if limit is not None}
        return Aim(
            getattr(options, "objective", None) or self.data.aim.objective,
            self.data.aim.limits | given,
        )

    def aimed(self, aim: Aim) -> "Checked":
        """The same network, with a planner that has the aim's objective for its own."""
        assert self.planner.aimed
        chosen = next(o for o in self.planner.objectives if o.name == aim.objective)
        planner = replace(
            self.planner, objective=chosen.title, maximise=chosen.maximise, in_money=chosen.in_money
        )
        return replace(self, planner=planner, data=self.planner.aimed(self.data, aim))

    def as_asked(self, options: RunOptions) -> "Checked":
        return self.aimed(self.aim(options)) if self.planner.objectives else self

    def as_solved(self, plan: Plan) -> "Checked":
        """With the objective that this plan optimised, and the limits that it kept."""
        return self.aimed(Aim(plan.optimised, plan.limits or {})) if plan.optimised else self

    def shown(self, plan: Plan) -> Shown[Any]:
        return Shown(self.lookup, self.as_solved(plan).data, plan)


def check(network: Network, report: Report | None = None) -> Checked:
    """Raises InvalidNetwork with every problem, after those in `report` from reading the file."""
    report = report or Report()
    name = choose_planner(network, report)
    check_integrity(network, name, report)
    if name is None or any(
        name in t.required_by and t.name not in network.tables for t in TABLES.values()
    ):
        raise InvalidNetwork(report)
    try:
        planner = get_planner(name)
    except LookupError as error:
        report.add(network.setting_problem("error", "planner", str(error), ""))
        raise InvalidNetwork(report) from None
    lookup = Lookup(network, name, report)
    try:
        limit_model(lookup)
        data = planner.load(lookup)
    except InvalidNetwork as refused:
        report.add(*list(refused.report.problems))
    if not report.valid:
        report.add(*slips(network, name))
        raise InvalidNetwork(report)
    lookup.note_unread()
    checked = Checked(network, planner, lookup, data, report, planner.obstacles(data))
    obstacles = checked.obstacles
    report.add(*(Problem("warning", f"No plan is possible. {cause}") for cause in obstacles))
    report.add(*slips(network, name), *cut_off(lookup, obstacles))
    return checked
