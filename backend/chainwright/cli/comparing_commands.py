"""The command that compares plans."""

from pathlib import Path
from typing import Annotated

import typer

from chainwright.cli.flags import AsJson, MappingPath, argument, flag

commands = typer.Typer()


@commands.command()
def compare(
    plans: Annotated[list[Path], argument("PLAN...", "Plans from: solve --out plan.json.")],
    network: Annotated[
        list[Path], flag("PATH", "The network: once for all plans, or once for each, in order.")
    ],
    change: Annotated[
        list[str] | None, flag("TEXT", "A --change that the last plan was solved with.")
    ] = None,
    baseline: Annotated[
        bool, typer.Option("--baseline", help="The first plan is how things are done today.")
    ] = False,
    mapping: MappingPath = None,
    out: Annotated[Path | None, flag("FILE", "Write an .html report, or .json figures.")] = None,
    as_json: AsJson = False,
) -> None:
    """Set plans against the first: costs, decisions, flows, and what the bounds prove."""
    from chainwright.cli.comparing import compare_plans

    compare_plans(plans, network, change or [], mapping, baseline, out, as_json)
