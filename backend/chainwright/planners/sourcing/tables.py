"""A sourcing plan's tables, from its arrays and back."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.search import Tables
from chainwright.planners.rows import array_of, rows_at, rows_of
from chainwright.planners.sourcing.data import Sourcing
from chainwright.wording import counted


def scenario_keys(data: Sourcing) -> Sequence[Any]:
    """The scenarios as rows name them: a network without any has no such key."""
    return data.scenarios if data.has_scenarios else [None]


def flow_axes(data: Sourcing) -> dict[str, Sequence[Any]]:
    return {
        "scenario": scenario_keys(data),
        "product": data.products,
        "origin": data.farms,
        "destination": data.customers,
    }


def shortage_axes(data: Sourcing) -> dict[str, Sequence[Any]]:
    return {"scenario": scenario_keys(data), "product": data.products, "site": data.customers}


def plan_tables(
    data: Sourcing, contracted: Bools, cells: Sequence[Ints], shipped: Floats, short: Floats
) -> Tables:
    """`cells` are the scenario, product, farm and customer of each amount shipped."""
    scenario, product, farm, customer = cells
    tables = {
        "sites": [
            {"site": name, "open": bool(signed)}
            for name, signed in zip(data.farms, contracted, strict=True)
        ],
        "flows": rows_at(
            (farm, customer, product, scenario),
            shipped,
            "quantity",
            origin=data.farms,
            destination=data.customers,
            product=data.products,
            scenario=data.scenarios,
        ),
    }
    if np.isfinite(data.shortage_cost).any():
        allowed = np.where(np.isfinite(data.shortage_cost), short, 0.0)
        tables["shortages"] = rows_of(
            allowed.T, site=data.customers, product=data.products, scenario=data.scenarios
        )
    if not data.has_scenarios:
        for row in tables["flows"] + tables.get("shortages", []):
            del row["scenario"]
    return tables


def contracts_in(data: Sourcing, tables: Tables) -> Bools:
    return array_of(tables["sites"], "open", site=data.farms) > 0


def decision(data: Sourcing, tables: Tables) -> str:
    return f"Contract {contracts_in(data, tables).sum():,} of {counted(len(data.farms), 'farm')}."
