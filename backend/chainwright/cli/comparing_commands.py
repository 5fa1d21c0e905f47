"""The command that compares plans."""

import typer

commands = typer.Typer()
