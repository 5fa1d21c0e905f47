"""The command that runs a worker."""

import typer

commands = typer.Typer()
