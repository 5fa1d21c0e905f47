"""Each method side by side, on generated sizes or on folders of networks."""

import csv
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.measuring import measure, print_header, print_row
from benchmarks.networks import Networks, named_networks
from chainwright.engine.compiling import compile_kernels


def _reference(network: Path, optimised: str | None) -> float | None:
    """The best known value, from a reference.csv beside the network."""
    objective = "" if optimised in (None, "npv") else optimised
    table = network.parent / "reference.csv"
    for row in csv.DictReader(table.read_text("utf-8").splitlines()) if table.exists() else ():
        if row["network"] == network.name and row["best"] and row.get("objective", "") == objective:
            return float(row["best"])
    return None


def _figure(value: float | None, form: str) -> str:
    return "" if value is None else format(value, form)


def methods(
    networks: Networks,
    method: Annotated[
        list[str] | None,
        typer.Option(help="A method and its flags, as in 'lagrangian --threads 1'. Repeatable."),
    ] = None,
    time_limit: float = 60,
    gap: float = 1e-4,
) -> None:
    """Solves each network with each method, in a fresh process, and prints a Markdown table."""
    compile_kernels()
    print_header(
        "network",
        "method",
        "objective",
        "bound",
        "gap",
        "vs reference",
        "iterations",
        "solve s",
        "process s",
        "MB",
    )
    with tempfile.TemporaryDirectory() as scratch:
        for network in named_networks(networks, Path(scratch)):
            for flags in method or ["auto", "mip"]:
                run = measure(
                    "solve",
                    network,
                    "--time-limit",
                    time_limit,
                    "--gap",
                    gap,
                    "--method",
                    *flags.split(),
                )
                plan = run.document
                objective, best = plan.get("objective"), _reference(network, plan.get("optimised"))
                print_row(
                    network.name,
                    flags,
                    _figure(objective, ",.2f") or plan.get("status", "refused"),
                    _figure(plan.get("bound"), ",.2f"),
                    _figure(plan.get("gap"), ".3%"),
                    _figure(
                        objective / best - 1 if best and objective is not None else None, "+z.3%"
                    ),
                    plan["trace"][-1]["iteration"] if plan.get("trace") else "",
                    _figure(plan.get("seconds"), ".2f"),
                    f"{run.seconds:.1f}",
                    f"{run.megabytes:.0f}",
                )
