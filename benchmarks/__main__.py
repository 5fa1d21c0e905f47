import typer

from benchmarks.against_mip import against_mip
from benchmarks.fronts import fronts, knapsacks
from benchmarks.methods import methods
from benchmarks.reading import reading
from benchmarks.service import service
from benchmarks.targets import targets
from benchmarks.team import team

app = typer.Typer(add_completion=False, no_args_is_help=True)
app.command()(methods)
app.command()(targets)
app.command()(against_mip)
app.command()(fronts)
app.command()(knapsacks)
app.command()(reading)
app.command()(service)
app.command()(team)
app()
