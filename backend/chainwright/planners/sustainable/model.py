"""The sustainable model as a mixed-integer programme."""

from dataclasses import dataclass, fields

import numpy as np

from chainwright.arrays import Amounts, Array, Floats, Ints
from chainwright.optimize.model import Model, Sum
from chainwright.optimize.program import Solution
from chainwright.optimize.search import Tables
from chainwright.planners.stocks import balance_stock
from chainwright.planners.sustainable.data import OBJECTIVES, Sustainable
from chainwright.planners.sustainable.objectives import SUMS, Variables
from chainwright.planners.sustainable.tables import Decisions, decisions_in, plan_tables


@dataclass(frozen=True)
class Ceilings:
    """More than a best plan needs of anything that the data leave without a limit."""

    units: float = np.inf  # moved, made or held at a site in a period
    area: float = np.inf
    trucks: float = np.inf


class SustainableModel(Model):
    """With infinite ceilings it leaves out the rows that would need them, and is a relaxation."""

    def __init__(self, data: Sustainable, ceilings: Ceilings) -> None:
        super().__init__(
            maximise=next(o.maximise for o in OBJECTIVES if o.name == data.aim.objective)
        )
        self.data, self._ceilings, sites, lanes = data, ceilings, data.sites, data.lanes
        self._most_carried = self._lane_limits()
        installable = sites.of("plant")[:, None, None] & data.has_recipe
        self.variables = Variables(
            used=self.choices(True, forced=data.must_use | sites.of("customer"), name="used: site"),
            area=self.amounts(sites.of("plant", "warehouse"), name="area: site"),
            installed=self.choices(installable, name="installed: site technology product"),
            made=self.amounts(
                np.repeat(installable[..., None], data.periods, axis=3),
                name="made: site technology product period",
            ),
            stock=self.amounts(
                data.stocks.most > 0, upper=data.stocks.most, name="stock: site product period"
            ),
            flows=self.amounts(
                self._most_carried > 0, upper=self._most_carried, name="flow: lane product period"
            ),
            trips=self.amounts(
                (self._most_carried > 0).any(axis=1), whole=True, name="trips: lane period"
            ),
            trucks=self.amounts(
                np.outer(np.ones(len(sites.names)), data.modes.kind == "truck"),
                whole=True,
                name="trucks: site mode",
            ),
        )
        self._leaving, self._entering = lanes.origin, lanes.destination
        self._move_only_if_used()
        self._keep_supply_terms()
        self._install_technologies()
        self._balance_sites()
        self._provide_area()
        self._serve_customers_and_take_back()
        self._load_trips()
        self._provide_trucks()
        self.sums = {name: build(data, self.variables) for name, build in SUMS.items()}
        self.limit_units: dict[str, float] = {}  # what 1 in the row of each limit stands for
        self._pursue_aim()

    def _lane_limits(self) -> Floats:
        """By lane, product and period: the most that the two ends and the mode allow."""
        data, sites, lanes = self.data, self.data.sites, self.data.lanes
        customers = sites.of("customer")[:, None, None]
        through = np.where(customers, np.inf, sites.capacity[:, None, None])
        leaving = np.where(
            customers,
            data.return_limits[1],
            np.where(sites.of("supplier")[:, None, None], data.supply, np.inf),
        )
        entering = np.where(customers, data.demand, through)
        weight = data.products.weight
        contracted = np.divide(
            data.modes.contract_load[:, None],
            weight,
            out=np.full((len(data.modes.names), len(weight)), np.inf),
            where=weight > 0,
        )
        most = np.minimum(np.minimum(leaving, through)[lanes.origin], entering[lanes.destination])
        return np.where(lanes.carries, np.minimum(most, contracted[lanes.mode, :, None]), 0.0)

    def _within(self, switch: Ints, most: Amounts, where: Amounts = True, *, name: str) -> Ints:
        """Rows for amounts that are at most `most` if the switch is on, and else nothing."""
        rows = self.at_most(
            0.0, np.isfinite(most) & (switch >= 0) & np.asarray(where, dtype=bool), name=name
        )
        self.add(rows, switch, -most)
        return rows

    def _above(self, switch: Ints, least: Array, *, name: str) -> Ints:
        rows = self.at_least(0.0, (least > 0) & (switch >= 0), name=name)
        self.add(rows, switch, -least)
        return rows

    def _move_only_if_used(self) -> None:
        data, used, flows = self.data, self.variables.used, self.variables.flows
        run = ~data.sites.of("customer")
        moved = self._above(used, 1.0 * run, name="moves: site")
        for way, end in (("out", self._leaving), ("in", self._entering)):
            self.add(moved[end, None, None], flows)
            capacity = np.minimum(data.sites.capacity, self._ceilings.units)[:, None] * np.ones(
                data.periods
            )
            self.add(
                self._within(
                    used[:, None], capacity, run[:, None], name=f"capacity_{way}: site period"
                )[end, None],
                flows,
            )
        # Implied in whole numbers, but it ties each order and each return to the site that handles it.
        for way, own, other in (
            ("sends", self._leaving, self._entering),
            ("gets", self._entering, self._leaving),
        ):
            pairs, first, pair = np.unique(
                np.stack([own, other]), axis=1, return_index=True, return_inverse=True
            )
            most = np.maximum(data.demand, data.return_limits[1])[pairs[1]]
            self.add(
                self._within(
                    used[pairs[0], None, None],
                    most,
                    (most > 0) & (flows[first] >= 0),
                    name=f"{way}_if_used",
                )[pair.ravel()],
                flows,
            )

    def _keep_supply_terms(self) -> None:
        data, used, flows = self.data, self.variables.used[:, None, None], self.variables.flows
        self.add(
            self._within(used, data.supply, data.supply > 0, name="supply: site product period")[
                self._leaving
            ],
            flows,
        )
        self.add(
            self._above(used, data.min_order, name="min_order: site product period")[self._leaving],
            flows,
        )

    def _install_technologies(self) -> None:
        data, technologies, of = self.data, self.data.technologies, self.variables
        for kind in ("make", "remake"):
            rivals = of.installed[:, technologies.kind == kind]
            self.add(
                self._within(
                    of.used[:, None],
                    1.0,
                    rivals.max(axis=1, initial=-1) >= 0,
                    name=f"one_{kind}: site product",
                )[:, None],
                rivals,
            )
        # What is made goes to a customer, into stock, or into another product.
        absorbed = (data.demand + data.stocks.most).sum(axis=0) + np.where(
            data.recipe.any(axis=(0, 1)), np.inf, 0.0
        )[:, None]
        most = np.minimum(
            np.minimum(technologies.max_output[:, None, None], absorbed), self._ceilings.units
        )
        self.add(
            self._within(
                of.installed[..., None], most, name="max_output: site technology product period"
            ),
            of.made,
        )
        self.add(
            self._above(
                of.installed[..., None],
                technologies.min_output[:, None, None] * np.ones(data.periods),
                name="min_output: site technology product period",
            ),
            of.made,
        )

    def _balance_sites(self) -> None:
        data, of, passing = self.data, self.variables, ~self.data.sites.of("supplier", "customer")
        balance = np.full(of.stock.shape, -1)
        balance[passing] = balance_stock(
            self,
            of.stock[passing],
            data.stocks.initial[passing],
            name="balance: hub product period",
        )
        self.add(balance[self._entering], of.flows)
        self.add(balance[self._leaving], of.flows, -1.0)
        self.add(balance[:, None], of.made)
        for technology, product, needed in np.argwhere(data.recipe > 0):
            self.add(
                balance[:, needed],
                of.made[:, technology, product],
                -data.recipe[technology, product, needed],
            )
        self.add(
            self._above(
                of.used[:, None, None], data.stocks.least, name="min_stock: site product period"
            ),
            of.stock,
        )
        self.add(
            self._within(
                of.used[:, None, None],
                np.minimum(data.stocks.most, self._ceilings.units),
                of.stock >= 0,
                name="max_stock: site product period",
            ),
            of.stock,
        )

    def _provide_area(self) -> None:
        sites, of, volume = self.data.sites, self.variables, self.data.products.volume[:, None]
        self.add(self._above(of.used, sites.min_area, name="min_area: site"), of.area)
        self.add(
            self._within(
                of.used,
                np.minimum(sites.max_area, self._ceilings.area),
                of.area >= 0,
                name="max_area: site",
            ),
            of.area,
        )
        room = self._within(of.area[:, None], np.ones(self.data.periods), name="room: site period")
        self.add(room[:, None], of.stock, volume)
        self.add(room[self._entering, None], of.flows, volume)

    def _serve_customers_and_take_back(self) -> None:
        data, (fewest, all_worn) = self.data, self.data.return_limits
        self.add(
            self.exactly(data.demand, data.demand > 0, name="demand: site product period")[
                self._entering
            ],
            self.variables.flows,
        )
        self.add(
            self.between(fewest, all_worn, all_worn > 0, name="returns: site product period")[
                self._leaving
            ],
            self.variables.flows,
        )

    def _load_trips(self) -> None:
        data, of, mode, weight = (
            self.data,
            self.variables,
            self.data.lanes.mode,
            self.data.products.weight[:, None],
        )
        heaviest = (
            np.where(weight > 0, np.minimum(self._most_carried, self._ceilings.units), 0.0) * weight
        ).sum(axis=1)
        contracted = data.modes.contract_load[mode, None]
        for rows in (
            self._within(
                of.trips,
                np.minimum(data.modes.max_load[mode, None], heaviest),
                name="max_load: lane period",
            ),
            self._above(of.trips, data.modes.min_load[mode, None], name="min_load: lane period"),
            self.at_most(
                contracted,
                (of.trips >= 0) & (contracted < heaviest),
                name="contract_load: lane period",
            ),
        ):
            self.add(rows[:, None], of.flows, weight)

    def _provide_trucks(self) -> None:
        data, modes, lanes, of = self.data, self.data.modes, self.data.lanes, self.variables
        driving = self._within(
            of.trucks[..., None],
            modes.hours[:, None] * np.ones(data.periods),
            name="hours: site mode period",
        )
        pace = np.divide(2.0, modes.speed, out=np.zeros_like(modes.speed), where=modes.speed > 0)
        self.add(
            driving[lanes.origin, lanes.mode], of.trips, pace[lanes.mode, None] * lanes.distance
        )
        self.add(
            self.at_most(data.fleet_budget, name="fleet_budget"), of.trucks, modes.vehicle_cost
        )
        affordable = np.divide(
            data.fleet_budget,
            modes.vehicle_cost,
            out=np.full(len(pace), np.inf),
            where=modes.vehicle_cost > 0,
        )
        most = np.minimum(np.floor(affordable + 1e-9), self._ceilings.trucks)
        self.add(
            self._within(of.used[:, None], most, of.trucks >= 0, name="trucks_if_used: site mode"),
            of.trucks,
        )

    def _pursue_aim(self) -> None:
        aim, sense = self.data.aim, 1.0 if self.maximise else -1.0
        every, self.objective = np.arange(self.size), Sum(self.sums[aim.objective].constant)
        self.objective.add(every, self.sums[aim.objective].vector(self.size))
        for objective in OBJECTIVES:
            if (limit := aim.limits.get(objective.name)) is None:
                continue
            total = self.sums[objective.name]
            terms, floor = (
                objective.sign * total.vector(self.size),
                objective.sign * (limit - total.constant),
            )
            scale = max(float(np.abs(terms).max(initial=0.0)) / 1e3, 1e-300) if terms.any() else 1.0
            self.add(self.at_least(floor / scale, name=objective.limit), every, terms / scale)
            self.limit_units[objective.limit] = objective.sign * scale
            bonus = sense * aim.bonus.get(objective.name, 0.0)
            self.objective.add(every, bonus * terms)
            self.objective.constant -= bonus * floor

    def hint_from(self, tables: Tables | None) -> Floats | None:
        if not tables:
            return None
        plan = decisions_in(self.data, tables)
        return self.hint(
            *(
                (getattr(self.variables, part.name), getattr(plan, part.name))
                for part in fields(plan)
            )
        )

    def tables(self, solution: Solution) -> Tables:
        values = {
            part.name: np.maximum(solution[getattr(self.variables, part.name)], 0.0)
            for part in fields(Decisions)
        }
        used, installed = values.pop("used") > 0.5, values.pop("installed") > 0.5
        values["trucks"] *= used[:, None]
        return plan_tables(self.data, Decisions(used=used, installed=installed, **values))
