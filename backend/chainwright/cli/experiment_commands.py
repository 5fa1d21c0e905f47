"""The commands that solve one network many times."""

from pathlib import Path
from typing import Annotated

import typer

from chainwright.cli.flags import (
    AsJson,
    Backend,
    Changes,
    Gap,
    MappingPath,
    MaxEnvironment,
    Method,
    MinNpv,
    MinSocial,
    NetworkPath,
    Seed,
    argument,
    flag,
)
from chainwright.cli.outcome import Status

commands = typer.Typer()

_TimeLimit = Annotated[float | None, flag("S", "Wall-clock seconds for each run. Default: 60.")]
_Threads = Annotated[int | None, flag("N", "The cores of each run. Default: 1.")]
_Jobs = Annotated[int | None, flag("N", "The runs at once. Default: as many as the cores allow.")]
_Objective = Annotated[
    str | None, flag("npv|environment|social", "Sustainable: what to optimise. Default: npv.")
]
_Out = Annotated[Path | None, flag("FILE", "Write the findings as .html, .xlsx, .csv or .json.")]


@commands.command()
def sweep(
    context: typer.Context,
    network: NetworkPath,
    varied: Annotated[
        str | None,
        argument("[TABLE.COLUMN]", "What to vary, or settings.NAME. Default: demand.quantity."),
    ] = None,
    values: Annotated[
        str | None, flag("LIST", "As 1,2,5 or FROM:TO:STEP. Default: -20:20:10.")
    ] = None,
    absolute: Annotated[
        bool,
        typer.Option("--absolute", help="Set it to each value. Default: change it in percent."),
    ] = False,
    where: Annotated[
        list[str] | None, flag("KEY=NAME", "Only there, as in site=North. May be repeated.")
    ] = None,
    method: Method = None,
    backend: Backend = None,
    time_limit: _TimeLimit = None,
    gap: Gap = None,
    seed: Seed = None,
    threads: _Threads = None,
    jobs: _Jobs = None,
    objective: _Objective = None,
    min_npv: MinNpv = None,
    max_environment: MaxEnvironment = None,
    min_social: MinSocial = None,
    changes: Changes = None,
    mapping: MappingPath = None,
    out: _Out = None,
    as_json: AsJson = False,
) -> Status:
    """Solve a network over a range of one input."""
    from chainwright.cli import experiments

    design = experiments.sweep_design(varied, values, absolute, where or [])
    return experiments.conduct(design, context.params, network, mapping, out)


@commands.command()
def tornado(
    context: typer.Context,
    network: NetworkPath,
    varied: Annotated[
        list[str] | None, argument("[TABLE.COLUMN]...", "What to vary. Default: the main inputs.")
    ] = None,
    percent: Annotated[float, flag("P", "How far to lower and raise each. Default: 10.")] = 10,
    method: Method = None,
    backend: Backend = None,
    time_limit: _TimeLimit = None,
    gap: Gap = None,
    seed: Seed = None,
    threads: _Threads = None,
    jobs: _Jobs = None,
    objective: _Objective = None,
    min_npv: MinNpv = None,
    max_environment: MaxEnvironment = None,
    min_social: MinSocial = None,
    changes: Changes = None,
    mapping: MappingPath = None,
    out: _Out = None,
    as_json: AsJson = False,
) -> Status:
    """Rank the inputs by their effect on the objective."""
    from chainwright.cli import experiments

    inputs = [experiments.input_named(name) for name in varied or []]
    design = {"kind": "tornado", "inputs": inputs, "percent": percent}
    return experiments.conduct(design, context.params, network, mapping, out)


@commands.command()
def race(
    context: typer.Context,
    network: NetworkPath,
    entrants: Annotated[
        list[str] | None, argument("[METHOD]...", "As in auto mip mip:scip. Default: all.")
    ] = None,
    time_limit: _TimeLimit = None,
    gap: Gap = None,
    seed: Seed = None,
    threads: _Threads = None,
    jobs: _Jobs = None,
    objective: _Objective = None,
    min_npv: MinNpv = None,
    max_environment: MaxEnvironment = None,
    min_social: MinSocial = None,
    changes: Changes = None,
    mapping: MappingPath = None,
    out: _Out = None,
    as_json: AsJson = False,
) -> Status:
    """Solve a network by several methods under the same limits."""
    from chainwright.cli import experiments

    design = {"kind": "race", "entrants": [experiments.entrant_named(n) for n in entrants or []]}
    return experiments.conduct(design, context.params, network, mapping, out)
