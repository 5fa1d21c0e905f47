"""The arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer


def flag(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help, show_default=False)


def argument(metavar: str, help: str) -> Any:
    return typer.Argument(metavar=metavar, help=help, show_default=False)


NetworkPath = Annotated[
    Path, argument("NETWORK", "A workbook, a folder or zip of CSV files, or a JSON file.")
]
PlannerName = Annotated[
    str, argument("PLANNER", "livestock, sourcing, distribution, expansion or sustainable.")
]
NetworkOut = Annotated[
    Path, flag("PATH", "An .xlsx, .zip or .json file, or a folder for CSV files.")
]
MappingPath = Annotated[
    Path | None, flag("FILE", "How to read the sheets and columns. See check --write-mapping.")
]
Changes = Annotated[
    list[str] | None,
    typer.Option(
        "--change",
        metavar="TEXT",
        help="A what-if, such as 'demand +10% site=North' or 'close Farm 3'. Repeat it for more.",
        show_default=False,
    ),
]
DataFolder = Annotated[Path | None, flag("DIR", "The folder that keeps networks and runs.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
Method = Annotated[str | None, flag("M", "One of the planner's methods. Default: auto.")]
Gap = Annotated[
    float | None, flag("G", "Stop once proven this close to the best. Default: 0.0001.")
]
Seed = Annotated[int | None, flag("N", "Seeds every random choice. Default: 0.")]
Threads = Annotated[int | None, flag("N", "The cores to use. Default: all.")]
Backend = Annotated[
    str | None, flag("highs|scip", "The OR-Tools solver behind mip. Default: highs.")
]
MinNpv = Annotated[float | None, flag("X", "Sustainable: the least net present value.")]
MaxEnvironment = Annotated[float | None, flag("X", "Sustainable: the most environmental impact.")]
MinSocial = Annotated[float | None, flag("X", "Sustainable: the least social benefit.")]


def run_options(context: typer.Context, *own: str) -> dict[str, object]:
    """Every flag but these and a command's `own` is an option of the run, under the same name."""
    others = ("network", "mapping", "changes", "out", "as_json", *own)
    return {k: v for k, v in context.params.items() if k not in others}
