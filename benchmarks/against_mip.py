"""How much sooner `auto` proves a gap than `mip` does, on each back end."""

import tempfile
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.measuring import measure, print_header, print_row
from benchmarks.networks import Networks, named_networks
from chainwright.engine.compiling import compile_kernels
from chainwright.wording import percent

_BACKENDS = ("highs", "scip")


def _race(network: Path, gap: float, limit: float, *flags: str) -> tuple[float | None, str]:
    """The seconds until the gap was proven, if it was, and the outcome in words."""
    plan = measure("solve", network, "--gap", gap, "--time-limit", limit, *flags).document
    if plan["gap"] is not None and plan["gap"] <= gap * (1 + 1e-6):
        return plan["seconds"], f"{plan['seconds']:.1f} s"
    reached = "no plan" if plan["objective"] is None else "no gap"
    return None, f"{reached if plan['gap'] is None else percent(plan['gap'])} after {limit:.1f} s"


def against_mip(
    networks: Networks,
    gap: float = 1e-4,
    time_limit: Annotated[float, typer.Option(help="For auto.")] = 60,
    times: Annotated[float, typer.Option(help="mip gets this many times auto's seconds.")] = 20,
) -> None:
    """Solves each network with auto, and then with mip for as long as it takes to tell."""
    compile_kernels()
    print_header("network", "gap", "`auto`", *(f"`mip`, {name}" for name in _BACKENDS), "sooner")
    with tempfile.TemporaryDirectory() as scratch:
        for network in named_networks(networks, Path(scratch)):
            own, said = _race(network, gap, time_limit)
            limit = times * (own or time_limit)
            rivals = [
                _race(network, gap, limit, "--method=mip", f"--backend={b}") for b in _BACKENDS
            ]
            best = min((seconds for seconds, _ in rivals if seconds), default=None)
            ratio = own and (f"{best / own:.1f} times" if best else f"over {times:g} times")
            print_row(network.name, percent(gap), said, *(text for _, text in rivals), ratio or "")
