"""The `chainwright` command."""

from chainwright.cli.process import main

__all__ = ["main"]
