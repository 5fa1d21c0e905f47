"""The commands and their flags. Each imports what it needs when it runs, to keep `--help` quick."""

from pathlib import Path
from typing import Annotated

import typer

from chainwright.cli import (
    backup_commands,
    comparing_commands,
    experiment_commands,
    model_commands,
    user_commands,
    worker_commands,
)
from chainwright.cli.flags import (
    AsJson,
    Backend,
    Changes,
    DataFolder,
    Gap,
    MappingPath,
    MaxEnvironment,
    Method,
    MinNpv,
    MinSocial,
    NetworkOut,
    NetworkPath,
    PlannerName,
    Seed,
    Threads,
    argument,
    flag,
    run_options,
)
from chainwright.cli.outcome import CommandError, Status

app = typer.Typer(
    help="Supply chain plans from a spreadsheet, with proof of how close to the best they are.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"chainwright {version('chainwright')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


@app.command()
def serve(
    host: Annotated[str | None, flag("HOST", "The address to listen on.")] = None,
    port: Annotated[int | None, flag("PORT", "The port to listen on.")] = None,
    data: DataFolder = None,
) -> None:
    """Serve the dashboard and the REST API."""
    from chainwright.api import server

    try:
        server.serve(host=host, port=port, data=data)
    except ValueError as error:
        raise CommandError(str(error)) from None


@app.command()
def check(
    network: NetworkPath,
    mapping: MappingPath = None,
    changes: Changes = None,
    marked: Annotated[
        Path | None, flag("FILE", "Write the tables as .xlsx, with the faulty cells marked.")
    ] = None,
    write_mapping: Annotated[
        Path | None, flag("FILE", "Write what was made of each sheet and column as .json.")
    ] = None,
    as_json: AsJson = False,
) -> Status:
    """List every problem of a network."""
    from chainwright.cli.networks import check_network

    return check_network(network, mapping, changes or [], marked, write_mapping, as_json)


@app.command()
def update(
    network: NetworkPath,
    files: Annotated[list[Path], argument("FILE...", "The newer tables.")],
    merge: Annotated[
        bool, typer.Option("--merge", help="Merge the rows by key. Default: replace each table.")
    ] = False,
    mapping: Annotated[Path | None, flag("FILE", "How to read the newer tables.")] = None,
    network_mapping: Annotated[Path | None, flag("FILE", "How to read NETWORK.")] = None,
    out: Annotated[
        Path | None, flag("PATH", "Write the result as .xlsx, .zip, .json or a folder.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Put newer tables into a network, and show what changes."""
    from chainwright.cli.updating import update_network

    update_network(
        network, network_mapping, files, mapping, "merge" if merge else "replace", out, as_json
    )


@app.command()
def solve(
    context: typer.Context,
    network: NetworkPath,
    method: Method = None,
    time_limit: Annotated[
        float | None, flag("S", "Wall-clock seconds for the whole solve. Default: 60.")
    ] = None,
    gap: Gap = None,
    seed: Seed = None,
    threads: Threads = None,
    objective: Annotated[
        str | None, flag("npv|environment|social", "Sustainable: what to optimise. Default: npv.")
    ] = None,
    min_npv: MinNpv = None,
    max_environment: MaxEnvironment = None,
    min_social: MinSocial = None,
    iterations: Annotated[
        int | None, flag("N", "The most iterations of an iterative method.")
    ] = None,
    backend: Backend = None,
    form: Annotated[
        str | None, flag("compact|split", "The form of the sourcing mip. Default: compact.")
    ] = None,
    clusters: Annotated[
        int | None, flag("N", "The scenario clusters of the sourcing lagrangian.")
    ] = None,
    mapping: MappingPath = None,
    changes: Changes = None,
    out: Annotated[Path | None, flag("FILE", "Write the plan as .xlsx, .html or .json.")] = None,
    as_json: AsJson = False,
) -> Status:
    """Find the best plan for a network.

    Ctrl-C stops the search and prints the best plan so far. The exit status is 0 for a plan,
    2 for bad input, 3 if no plan can exist, and 4 if none was found within the limit.
    """
    from chainwright.cli.solving import solve_network

    return solve_network(network, mapping, changes or [], run_options(context), out, as_json)


@app.command()
def pareto(
    context: typer.Context,
    network: NetworkPath,
    method: Method = None,
    grid: Annotated[
        int | None, flag("N", "The levels of each objective but the first. Default: 10.")
    ] = None,
    time_limit: Annotated[
        float | None, flag("S", "Wall-clock seconds for the whole front. Default: 300.")
    ] = None,
    gap: Gap = None,
    seed: Seed = None,
    threads: Threads = None,
    min_npv: MinNpv = None,
    max_environment: MaxEnvironment = None,
    min_social: MinSocial = None,
    backend: Backend = None,
    mapping: MappingPath = None,
    changes: Changes = None,
    out: Annotated[Path | None, flag("FILE", "Write the front as .xlsx, .html or .json.")] = None,
    as_json: AsJson = False,
) -> Status:
    """Find the plans that trade profit, footprint and jobs.

    No plan of the front is beaten by another on all three. Jobs alone reward pointless building,
    so give --min-npv. Ctrl-C stops the search and prints the plans so far. The exit status is
    that of solve.
    """
    from chainwright.cli.fronts import draw_front

    return draw_front(network, mapping, changes or [], run_options(context), out, as_json)


@app.command()
def roll(
    network: NetworkPath,
    plan: Annotated[Path, argument("PLAN", "Its plan, from solve --out plan.json.")],
    demand: Annotated[float, flag("N", "The demand of the new last period.")],
    out: NetworkOut,
    mapping: MappingPath = None,
) -> None:
    """Turn a plan into the network of one period later."""
    from chainwright.cli.rolling import roll_network

    roll_network(network, mapping, plan, demand, out)


@app.command()
def sample(
    name: Annotated[str | None, argument("[NAME]", "Left out, the samples are listed.")] = None,
    out: Annotated[
        Path | None, flag("PATH", "An .xlsx, .zip or .json file, or a folder. Default: NAME.xlsx.")
    ] = None,
) -> None:
    """Write a sample network, to solve or to start your own from."""
    from chainwright.cli.networks import list_samples, write_sample

    if name is not None:
        write_sample(name, out)
    elif out is not None:
        raise CommandError("Name the sample to write. `chainwright sample` lists them.")
    else:
        list_samples()


@app.command()
def generate(
    planner: PlannerName,
    size: Annotated[str, argument("SIZE", "In the planner's own terms, such as 30x70x20.")],
    out: NetworkOut,
    seed: Annotated[int, typer.Option(metavar="N", min=0, help="Picks the network.")] = 0,
) -> None:
    """Make a network of a given size, to try or to measure."""
    from chainwright.cli.networks import generate_network

    generate_network(planner, size, seed, out)


@app.command()
def template(
    planner: PlannerName,
    out: Annotated[Path | None, flag("FILE", "An .xlsx file. Default: PLANNER.xlsx.")] = None,
) -> None:
    """Write a blank workbook, with help on each column."""
    from chainwright.cli.networks import write_template

    write_template(planner, out)


for group in (
    comparing_commands,
    experiment_commands,
    model_commands,
    worker_commands,
    user_commands,
    backup_commands,
):
    app.add_typer(group.commands)
