"""What the commands print. All of it passes through `plain`, since any of it may quote a user."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from rich.console import Console
from rich.text import Text

from chainwright.network.problems import Report
from chainwright.wording import counted, listing

_COLOURS = {"error": "bold red", "warning": "bold yellow", "notice": "cyan"}
# Control characters, and those that reorder text, could redraw the terminal.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def stdout() -> Console:
    return Console(highlight=False, soft_wrap=True)


def stderr() -> Console:
    return Console(highlight=False, soft_wrap=True, stderr=True)


def plain(text: object, style: str = "") -> Text:
    """Text in which neither markup nor an escape sequence has any effect."""
    return Text(_CONTROL.sub(lambda found: ascii(found[0])[1:-1], str(text)), style)


def print_json(document: Mapping[str, Any]) -> None:
    print(json.dumps(document, allow_nan=False))


def print_problems(report: Report, console: Console) -> None:
    for problem in report.ordered():
        value = problem.value if problem.value and problem.value not in problem.message else ""
        place = problem.place + (f" (“{value}”)" if value else "")
        console.print(
            Text.assemble(
                plain(f"{problem.severity}: ", _COLOURS[problem.severity]),
                plain(f"{place}: " if place else "", "bold"),
                plain(problem.message),
            )
        )
        if problem.remedy:
            console.print(plain(f"  {problem.remedy}", "dim"))
    if report.unlisted:
        console.print(plain(f"... and {report.unlisted:,} more of the same."))


def tally(report: Report) -> str:
    """“2 errors and 1 notice”."""
    counts = Counter(problem.severity for problem in report.ordered())
    return listing([counted(count, severity) for severity, count in counts.items()])
