"""The best shipments for given contracts: their cost, their tables, and cuts for other contracts."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.benders import BranchAndCut, Cuts
from chainwright.optimize.search import Search, Tables
from chainwright.planners.audit import exceeds
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.tables import plan_tables
from chainwright.planners.sourcing.transport import Markets, cut_markets, market_of, ship

_MOST_PARTS = 16
_WORTH_A_THREAD = 20_000  # lanes × markets


def needed_harvest(data: Sourcing) -> tuple[Floats, Floats]:
    """For each market, each farm's harvest and the demand that the contracted ones must cover."""
    return data.usable_harvest.reshape(data.demand[..., 0].size, -1), data.required.sum(
        axis=2
    ).ravel()


class Shipper:
    """Prices contracts over all scenarios, and offers each feasible set of them to the search."""

    def __init__(
        self, data: Sourcing, search: Search, needed: tuple[Floats, Floats] | None = None
    ) -> None:
        self.data, self.search = data, search
        self.needed = needed or needed_harvest(data)
        arrays = (
            data.lane_cost,
            data.cost_factor,
            data.price + data.quality_cost,
            data.demand,
            data.shortage_cost,
            data.usable_harvest,
            data.min_order,
        )
        self.markets = Markets._make([*map(np.ascontiguousarray, arrays), data.max_share])
        self.may_contract = data.may_contract & ~exceeds(data.min_order, data.usable_harvest).any(
            axis=(0, 1)
        )
        # Markets that are alike in tightness share a cut, as the same farms matter in them.
        tightness = data.demand.sum(axis=2) / np.maximum(data.usable_harvest.sum(axis=2), 1e-9)
        self.parts = np.array_split(np.argsort(tightness.ravel()), min(_MOST_PARTS, tightness.size))
        self.lanes = int(np.prod(data.shape))
        self._threads = ThreadPoolExecutor(search.threads if self.lanes > _WORTH_A_THREAD else 1)

    def branch_and_cut(self) -> None:
        """Benders' method: searches the contracts, with cuts for the cost of shipping."""
        data, search = self.data, self.search
        if (data.must_contract & ~self.may_contract).any():
            search.prove_infeasible()
            return
        self.cost(self.may_contract)
        if not data.farms:
            search.prove(search.best)
            search.prove_infeasible()
            return
        pivots_per_call = 10 * self.lanes / len(data.farms) ** 2
        tree = BranchAndCut(
            data.contract_cost,
            len(self.parts),
            self._ceiling(),
            self._cuts,
            search,
            pivots_per_call,
        )
        tree.solve(data.must_contract, self.may_contract)

    def _ceiling(self) -> float:
        """More than any plan can spend beside its contracts."""
        data = self.data
        dearest = [
            np.max(c, where=np.isfinite(c), initial=0.0)
            for c in (data.lane_cost, data.shortage_cost)
        ]
        unit = dearest[0] * data.cost_factor.max() + dearest[1] + self.markets.farm_cost.max()
        return float(unit * (data.probability @ data.demand.sum(axis=(1, 2))))

    def _cuts(self, signed: Floats) -> Cuts:
        """The oracle of Benders' method."""
        return self._quick_cuts(signed) or self._price(signed)[1]

    def cost(self, contracted: Bools) -> float:
        """The expected cost of these contracts; infinite if they cannot meet the rules."""
        signed = contracted.astype(float)
        return np.inf if self._quick_cuts(signed) else self._price(signed)[0]

    def _quick_cuts(self, signed: Floats) -> Cuts | None:
        """Cuts against too many contracts, or too little harvest, which take no shipping to see."""
        data = self.data
        if signed.sum() > data.max_contracts + 1e-6:
            return Cuts([-1], np.array([-float(data.max_contracts)]), np.ones((1, len(signed))))
        harvests, needed = self.needed
        missing = 1 - (harvests @ signed + 1e-300) / (needed + 1e-300)
        if missing.max() <= 1e-7:
            return None
        worst = np.argsort(-missing)[: min(5, (missing > 1e-7).sum())]
        return Cuts([-1] * len(worst), needed[worst], -harvests[worst])

    def _price(self, signed: Floats) -> tuple[float, Cuts]:
        signed = np.where(signed < 1e-9, 0.0, signed)
        cuts = np.zeros((len(self.parts), len(signed) + 1))

        def price(part: int) -> tuple[float, bool]:
            return cut_markets(
                self.markets, self.parts[part], self.data.probability, signed, cuts[part]
            )

        costs, feasible = zip(*self._threads.map(price, range(len(self.parts))), strict=True)
        total = sum(costs) + float(self.data.contract_cost @ signed)
        if all(feasible) and np.isin(signed, (0, 1)).all():
            self.search.offer(total, lambda: self.tables(signed > 0))
        parts = [part if fits else -1 for part, fits in enumerate(feasible)]
        return total, Cuts(parts, cuts[:, -1], cuts[:, :-1])

    def tables(self, contracted: Bools) -> Tables:
        farms, signed = np.flatnonzero(contracted), contracted.astype(float)
        short, cells, amounts = np.zeros_like(self.data.demand), [], []
        for scenario, product in np.ndindex(short.shape[:2]):
            shipped = ship(market_of(self.markets, scenario, product), farms, signed, False)[0]
            short[scenario, product] = shipped[-1]
            source, customer = np.nonzero(shipped[:-1])
            cells.append(np.stack(np.broadcast_arrays(scenario, product, farms[source], customer)))
            amounts.append(shipped[source, customer])
        return plan_tables(
            self.data, contracted, list(np.hstack(cells)), np.concatenate(amounts), short
        )
