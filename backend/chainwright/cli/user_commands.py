"""The commands that look after accounts."""

import typer

commands = typer.Typer()
