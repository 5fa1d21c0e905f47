"""Pareto fronts: the methods side by side, and the engine against published exact fronts."""

import time
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

import chainwright
from benchmarks.knapsack_front import exact_front
from benchmarks.measuring import print_header, print_row
from chainwright.arrays import Floats
from chainwright.engine.checking import check
from chainwright.engine.fronts import pareto
from chainwright.optimize.front_metrics import front_metrics
from chainwright.planners.front import Front
from chainwright.planners.options import FrontOptions


def fronts(
    network: Path,
    method: Annotated[
        list[str] | None, typer.Option(help="Repeatable. All of them if left out.")
    ] = None,
    grid: int = 10,
    time_limit: float = 300,
    gap: float = 1e-4,
) -> None:
    """Draws a network's front with each method. The metrics share one scale, that of all the fronts."""
    checked, drawn = check(chainwright.read(network)), {}
    for name in method or [known.name for known in checked.planner.front_methods]:
        growing: list[Front] = []
        options = FrontOptions(method=name, grid=grid, time_limit=time_limit, gap=gap)
        front = pareto(checked, options, on_front=growing.append)
        third = next((f"{early.seconds:.1f}" for early in growing if len(early.points) >= 3), "")
        values = [
            [o.sign * (p.objectives or {})[o.name] for o in checked.planner.objectives]
            for p in front.points
        ]
        drawn[name] = (front, third, np.array(values))
    everything = np.concatenate([values for *_, values in drawn.values() if len(values)])
    scale = everything.max(axis=0), everything.min(axis=0)
    print_header(
        "method",
        "points",
        "seconds",
        "first three s",
        "median gap",
        *front_metrics(everything, *scale),
    )
    for name, (front, third, points) in drawn.items():
        gaps = [point.gap for point in front.points if point.gap is not None]
        metrics = front_metrics(points, *scale).values() if len(points) else ()
        median = f"{np.median(gaps):.2%}" if gaps else ""
        print_row(
            name,
            len(points),
            f"{front.seconds:.0f}",
            third,
            median,
            *(f"{value:.3f}" for value in metrics),
        )


def knapsacks(folders: list[Path]) -> None:
    """Each folder has a.csv, b.csv, c.csv and pareto_sols.csv, with a header row and column."""
    print_header("set", "points found", "published", "in common", "seconds")
    for folder in folders:

        def table(name: str, folder: Path = folder) -> Floats:
            return np.loadtxt(folder / f"{name}.csv", delimiter=",", skiprows=1, ndmin=2)[:, 1:]

        began = time.monotonic()
        found = exact_front(table("c"), table("a"), table("b")[:, 0])
        published = {tuple(map(int, row)) for row in table("pareto_sols")}
        print_row(
            folder.name,
            len(found),
            len(published),
            len(found & published),
            f"{time.monotonic() - began:.0f}",
        )
