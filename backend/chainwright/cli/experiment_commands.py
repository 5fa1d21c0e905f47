"""The commands that solve one network many times."""

import typer

commands = typer.Typer()
