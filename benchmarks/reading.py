"""Reads and validates large networks, each in a fresh process."""

import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measuring import print_header, print_row
from chainwright.engine.checking import check
from chainwright.files import read_path, write_network
from chainwright.network.tables import Network
from chainwright.planners.generating import grid_rows, named, scatter, site_rows

_POLAND = ((50.0, 54.0), (15.5, 23.0))
_PRODUCTS, _WEEKS, _DEPOTS = 8, 26, 12
_FORMS = {"CSV folder": "network", "xlsx": "network.xlsx"}


def _network(rows: int) -> Network:
    """Half a year of weekly demand, and a priced lane from each depot to each shop."""
    random = np.random.default_rng(rows)
    shops = named("Shop", -(-rows // (_PRODUCTS * _WEEKS + _DEPOTS + 1)))
    plants, depots, products = named("Plant", 3), named("Depot", _DEPOTS), named("SKU", _PRODUCTS)
    kinds = {"plant": plants, "warehouse": depots, "customer": shops}
    weeks = [f"2027-W{week:02}" for week in range(1, _WEEKS + 1)]
    return Network.from_rows(
        {"planner": "distribution", "currency": "EUR"},
        sites=[
            row
            for kind, names in kinds.items()
            for row in site_rows(names, kind, scatter(random, len(names), _POLAND))
        ],
        demand=grid_rows(
            {"site": shops, "product": products, "period": weeks},
            quantity=random.lognormal(5, 0.8, (len(shops), _PRODUCTS, _WEEKS)).round(2),
        ),
        production=grid_rows({"site": plants, "product": products}, unit_cost=2.5),
        lanes=grid_rows(
            {"origin": depots, "destination": shops},
            unit_cost=random.uniform(0.1, 2, (_DEPOTS, len(shops))).round(3),
        ),
        lane_rules=[{"origin": "plant", "destination": "warehouse", "cost_per_km": 0.002}],
    )


def _write(rows: int, folder: Path) -> None:
    network = _network(rows)
    for name in _FORMS.values():
        write_network(network, folder / name)


def _read(path: Path) -> tuple[int, float, float]:
    """Rows, seconds, and the peak megabytes of the whole process."""
    began = time.perf_counter()
    network = check(*read_path(path)).network
    seconds = time.perf_counter() - began
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
    return sum(map(len, network.tables.values())), seconds, megabytes


def _apart(function: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def reading(rows: int = 100_000) -> None:
    """Reads and validates a network of this many rows, and one of ten times as many."""
    print_header("form", "rows", "seconds", "peak MB", "times the seconds", "times the memory")
    smaller: dict[str, tuple[float, float]] = {}
    for size in (rows, 10 * rows):
        with tempfile.TemporaryDirectory() as folder:
            _apart(_write, size, Path(folder))
            for form, name in _FORMS.items():
                count, seconds, megabytes = _apart(_read, Path(folder, name))
                base = smaller.setdefault(form, (seconds, megabytes))
                ratios = f"{seconds / base[0]:.1f}", f"{megabytes / base[1]:.1f}"
                print_row(form, f"{count:,}", f"{seconds:.2f}", f"{megabytes:.0f}", *ratios)
