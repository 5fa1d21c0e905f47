"""The command that exports a network's model."""

import typer

commands = typer.Typer()
