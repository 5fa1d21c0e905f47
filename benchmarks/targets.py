"""Whether `auto` meets its targets on fresh seeds, and on networks unlike the generator's."""

import tempfile
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from benchmarks.measuring import measure, print_header, print_row
from benchmarks.networks import generated
from benchmarks.twists import NEED_LANES, TWISTS
from chainwright.engine.compiling import compile_kernels
from chainwright.wording import percent


class Target(NamedTuple):
    planner: str
    size: str
    gap: float
    seconds: float


TARGETS = (
    Target("sourcing", "30x70x300", 1e-4, 10),
    Target("sourcing", "100x300x100", 1e-4, 20),
    Target("sourcing", "30x70x3000", 1e-4, 30),
    Target("livestock", "12F-18P", 1e-4, 10),
    Target("livestock", "20F-26P", 0.02, 20),
    Target("livestock", "40F-26P", 0.005, 10),
    Target("livestock", "120F-52P", 0.005, 10),
    Target("distribution", "L3", 0.01, 30),
    Target("distribution", "L6", 0.005, 30),
    Target("distribution", "case", 0.01, 120),
    Target("expansion", "P1", 0.01, 15),
    Target("expansion", "P3", 0.03, 30),
    Target("expansion", "P5", 0.03, 120),
    Target("expansion", "P10", 0.05, 300),
    Target("sustainable", "I17-M4-T3", 0.01, 15),
    Target("sustainable", "I25-M8-T12", 0.02, 120),
)


def _outcome(target: Target, seed: int, twist: str) -> tuple[str, float]:
    """The seconds taken, or in bold what was reached when they ran out; and the peak memory."""
    if twist in NEED_LANES and target.planner == "livestock":
        return "", 0
    with tempfile.TemporaryDirectory() as scratch:
        network = generated(Path(scratch), target.planner, target.size, str(seed), twist)
        run = measure("solve", network, "--gap", target.gap, "--time-limit", target.seconds)
    plan = run.document
    if plan.get("gap") is None:
        return f"**{plan.get('status', 'refused')}**", run.megabytes
    is_met = plan["gap"] <= target.gap * (1 + 1e-6)
    return f"{plan['seconds']:.1f}" if is_met else f"**{percent(plan['gap'])}**", run.megabytes


def targets(
    only: Annotated[
        list[str] | None, typer.Argument(help="Planners or sizes. Default: all.")
    ] = None,
    seed: Annotated[int, typer.Option(help="The first of three. Twists are made of it.")] = 101,
    twists: bool = True,
) -> None:
    """Prints the seconds that each solve took, or in bold the gap with which it missed its target."""
    compile_kernels()
    cases = [(seed + n, "") for n in range(3)] + [(seed, twist) for twist in TWISTS if twists]
    print_header("network", "target", *(twist or f"seed {n}" for n, twist in cases), "most MB")
    for target in TARGETS:
        if not only or {target.planner, target.size} & set(only):
            cells, megabytes = zip(*(_outcome(target, *case) for case in cases), strict=True)
            aim = f"{percent(target.gap)} in {target.seconds} s"
            print_row(f"{target.planner} {target.size}", aim, *cells, f"{max(megabytes):,.0f}")
