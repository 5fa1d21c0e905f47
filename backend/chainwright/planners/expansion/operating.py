"""The best flows of one year, once it is known what stands in it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from chainwright.arrays import Floats
from chainwright.optimize import solver
from chainwright.optimize.program import HighsOptions, Solution
from chainwright.optimize.search import Search
from chainwright.planners.audit import exceeds
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.evaluate import money_at_hand
from chainwright.planners.expansion.model import ExpansionModel, Scope
from chainwright.planners.expansion.tables import Design, Flows, plan_tables

_ORDERS_SECONDS = 5.0
_QUICK_BY_SIMPLEX = 25_000  # variables


@dataclass(frozen=True)
class Operation:
    flows: Flows
    income: float  # before investment, after fixed costs
    closing_stock: Floats


def _one_year(
    data: Expansion, design: Design, year: int, periods: slice, opening_stock: Floats
) -> Expansion:
    """A network of these periods alone, in which the year's options are part of each site."""
    sites, added, when = data.facilities, design.added[..., year], (Ellipsis, periods)
    none = np.zeros((len(added), 0))
    standing = replace(
        sites,
        must_open=design.opened[:, year, None],
        capacity=sites.capacity + (sites.option_capacity * added).sum(axis=1),
        fixed_cost=sites.fixed_cost + (sites.option_fixed_cost * added).sum(axis=1),
        opening_cost=np.zeros(len(added)),
        has_option=none > 0,
        option_capacity=none,
        option_cost=none,
        option_fixed_cost=none,
    )
    by_period = "supply min_order raw_price can_make unit_cost workload demand procuring inbound deliveries outbound"
    stocks = data.stocks
    return replace(
        data,
        year_of=np.zeros_like(data.year_of[periods]),
        discount=np.ones(1),
        budget=None,
        facilities=standing,
        stocks=replace(
            stocks,
            initial=opening_stock,
            holding_cost=stocks.holding_cost[when],
            least=stocks.least[when],
            most=stocks.most[when],
        ),
        **{name: getattr(data, name)[when] for name in by_period.split()},
    )


def _solve_with_orders(
    model: ExpansionModel, design: Design, year: int, search: Search
) -> Solution:
    """Minimum orders are most of the difficulty and little of the value, so they are first rounded."""
    program = model.program().fixed(model.investments.opened[:, 0], design.opened[:, year])
    if year + 1 < design.opened.shape[1]:
        given_up = ~design.opened[len(model.data.plants) :, year + 1]
        program = program.fixed(model.stock[given_up, :, -1], np.zeros(1))
    interior: HighsOptions = {"solver": "ipm"} if model.size > _QUICK_BY_SIMPLEX else {}
    relaxed = solver.solve(program.relaxed(), search, highs=interior)
    if not relaxed.found:
        return relaxed
    bought, least = relaxed[model.procuring].sum(axis=1), model.data.min_order
    if not ((bought > 1e-7) & (bought < least - 1e-7)).any():
        return relaxed
    # The goods keep to the routes just found, which leaves a far smaller programme.
    idle = np.concatenate([lanes[relaxed[lanes] <= 0] for lanes in (model.inbound, model.outbound)])
    rounded = solver.solve(
        program.fixed(idle, np.zeros(1)).fixed(model.ordered, bought >= least / 2), search
    )
    if rounded.found and rounded.objective >= relaxed.objective - 1e-3 * abs(relaxed.objective):
        return rounded
    hint = rounded.values
    exact = solver.solve(
        program, search, seconds=_ORDERS_SECONDS, gap=1e-3, hint=hint, highs=solver.LEAN
    )
    return exact if exact.found and not exact.objective < rounded.objective else rounded


def operate_year(
    data: Expansion,
    design: Design,
    year: int,
    opening_stock: Floats,
    search: Search,
    scope_of: Callable[[slice], Scope] | None = None,
) -> Operation | None:
    """None if the year cannot keep its rules. Of later years it heeds only which warehouses are given up."""
    first, last = np.flatnonzero(data.year_of == year)[[0, -1]]
    periods, opened = slice(first, last + 1), design.opened[:, year, None, None]
    plants, warehouses = np.split(opened, [len(data.plants)])
    standing = Scope(plants, plants[:, None] & warehouses, warehouses[:, None])
    for scope in (scope_of(periods), Scope()) if scope_of else (Scope(),):
        lanes = Scope(
            standing.procuring & scope.procuring,
            standing.inbound & scope.inbound,
            standing.outbound & scope.outbound,
        )
        model = ExpansionModel(_one_year(data, design, year, periods, opening_stock), lanes)
        if (solution := _solve_with_orders(model, design, year, search)).found:
            flows = model.flows(solution)
            stock = opening_stock + (flows.inbound.sum(axis=0) - flows.outbound.sum(axis=1)).sum(
                axis=2
            )
            return Operation(flows, solution.objective, np.where(stock > 1e-7, stock, 0.0))
    return None


def spending(data: Expansion, design: Design) -> Floats:
    """By year."""
    sites = data.facilities
    return np.diff(
        sites.opening_cost @ design.opened + np.tensordot(sites.option_cost, design.added, 2),
        prepend=0.0,
    )


def at_hand(data: Expansion, design: Design, operations: Sequence[Operation]) -> Floats:
    """By year, the most that may be spent. It is known up to the year after the last operation."""
    income = np.pad(
        [operation.income for operation in operations], (0, data.years - len(operations))
    )
    return money_at_hand(data, {"operations": income, "investment": -spending(data, design)})


def offer_plan(
    data: Expansion, design: Design, operations: Sequence[Operation], search: Search
) -> float | None:
    """Offers the plan of all years' operations, and returns its value; None if it breaks the budget."""
    spent = spending(data, design)
    if exceeds(spent, at_hand(data, design, operations)).any():
        return None
    value = float(data.discount @ ([operation.income for operation in operations] - spent))
    legs = zip(
        *((o.flows.procuring, o.flows.inbound, o.flows.outbound) for o in operations), strict=True
    )
    flows = Flows(*(np.concatenate(leg, axis=-1) for leg in legs))
    search.offer(value, lambda: plan_tables(data, design, flows))
    return value


def least_design(data: Expansion) -> Design:
    """Only what must be open."""
    sites = data.facilities
    built = np.logical_or.accumulate(sites.must_open & ~sites.public[:, None], axis=1)
    return Design(
        built | sites.must_open, np.zeros((*sites.has_option.shape, data.years), dtype=bool)
    )


def stand_still(data: Expansion, search: Search) -> None:
    """Offers the plan that opens only what it must, if that keeps the rules."""
    design, stock, operations = least_design(data), data.stocks.initial, []
    for year in range(data.years):
        if not (operation := operate_year(data, design, year, stock, search)):
            return
        operations.append(operation)
        stock = operation.closing_stock
    offer_plan(data, design, operations, search)
