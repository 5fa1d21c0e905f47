"""The command that exports a network's model."""

from pathlib import Path
from typing import Annotated

import typer

from chainwright.cli.flags import (
    Changes,
    MappingPath,
    MaxEnvironment,
    MinNpv,
    MinSocial,
    NetworkPath,
    flag,
    run_options,
)

commands = typer.Typer()


@commands.command()
def model(
    context: typer.Context,
    network: NetworkPath,
    out: Annotated[Path, flag("FILE", "An .mps or .mps.gz file.")],
    objective: Annotated[
        str | None, flag("npv|environment|social", "Sustainable: the objective. Default: npv.")
    ] = None,
    min_npv: MinNpv = None,
    max_environment: MaxEnvironment = None,
    min_social: MinSocial = None,
    changes: Changes = None,
    mapping: MappingPath = None,
) -> None:
    """Write the whole MIP as MPS, for another solver."""
    from chainwright.cli.models import write_model

    write_model(network, mapping, changes or [], run_options(context), out)
