"""Quick proofs that no set of contracts can meet the demand."""

from typing import Any

import numpy as np

from chainwright.planners.audit import exceeds
from chainwright.planners.shortfalls import MOST_OBSTACLES, Obstacle, dearest, new_lanes, obstacle
from chainwright.planners.sourcing.data import Sourcing
from chainwright.wording import counted, percent


def obstacles(data: Sourcing) -> list[Obstacle]:
    quantity = data.units.quantity

    def where(scenario: int, product: int) -> str:
        of = f" of {data.products[product]}" if len(data.products) > 1 else ""
        return of + (f" in scenario {data.scenarios[scenario]}" if data.has_scenarios else "")

    def keys(scenario: int, product: int) -> dict[str, Any]:
        named = data.scenarios[scenario] if data.has_scenarios else None
        return {"product": data.products[product], "scenario": named}

    found = []
    if (forced := int(data.must_contract.sum())) > data.max_contracts:
        found.append(
            obstacle(
                f"{counted(forced, 'farm')} must be contracted, but max_contracts is {data.max_contracts}.",
                "settings.max_contracts",
                (forced, data.max_contracts),
            )
        )

    has_lane = np.isfinite(data.lane_cost)
    sources = ((data.harvest > 0)[:, :, None, :].astype(float) @ has_lane)[:, :, 0, :]
    unreached = (data.required > 0) & exceeds(
        1.0, np.minimum(sources, data.max_contracts) * data.max_share
    )
    for customer in np.flatnonzero(unreached.any(axis=(0, 1)))[:MOST_OBSTACLES]:
        scenario, product = np.argwhere(unreached[..., customer])[0]
        name, count = data.customers[customer], int(sources[scenario, product, customer])
        if not has_lane[..., customer].any():
            message = f"{name} has no lane from any farm."
        elif count == 0:
            message = f"No farm with a lane to {name} has a harvest{where(scenario, product)}."
        else:
            farms = counted(min(count, data.max_contracts), "farm")
            message = (
                f"{name} can buy from {farms}, and max_share allows each only "
                f"{percent(data.max_share)} of its demand."
            )
        needs = data.required[scenario, product, customer]
        by_harvest = np.argsort(-data.harvest[scenario, product], kind="stable")
        unlinked = [
            data.farms[farm] for farm in by_harvest if not has_lane[..., farm, customer].any()
        ]
        found.append(
            obstacle(
                message,
                "settings.max_share" if count else "lanes",
                (needs, needs * min(count, data.max_contracts) * data.max_share),
                new_lanes(unlinked, [name], "unit_cost", dearest(data.lane_cost)),
                site=name,
                **keys(scenario, product),
            )
        )

    largest_first = -np.sort(-data.usable_harvest, axis=2)
    most, needed = largest_first[..., : data.max_contracts].sum(axis=2), data.required.sum(axis=2)
    who = (
        "The farms"
        if data.max_contracts == len(data.farms)
        else f"Any {counted(data.max_contracts, 'farm')} (max_contracts)"
    )
    for scenario, product in np.argwhere(exceeds(needed, most) & ~unreached.any(axis=2))[
        :MOST_OBSTACLES
    ]:
        found.append(
            obstacle(
                f"{who} can supply {quantity(most[scenario, product])} of the "
                f"{quantity(needed[scenario, product])}{where(scenario, product)} that customers demand.",
                "demand.quantity",
                (needed[scenario, product], most[scenario, product]),
                **keys(scenario, product),
            )
        )

    unsellable = exceeds(data.min_order, data.usable_harvest) & data.must_contract
    for scenario, product, farm in np.argwhere(unsellable)[:MOST_OBSTACLES]:
        found.append(
            obstacle(
                f"{data.farms[farm]} must be contracted, but its customers can take only "
                f"{quantity(data.usable_harvest[scenario, product, farm])} of its minimum order of "
                f"{quantity(data.min_order[scenario, product, farm])}{where(scenario, product)}.",
                "supply.min_order",
                (
                    data.min_order[scenario, product, farm],
                    data.usable_harvest[scenario, product, farm],
                ),
                site=data.farms[farm],
                **keys(scenario, product),
            )
        )
    return found
