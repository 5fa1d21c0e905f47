"""The command as a process: its streams, its errors and its exit."""

import gc
import io
import os
import sys
import threading
from collections.abc import Sequence
from typing import NoReturn

import typer

from chainwright.cli.app import app
from chainwright.cli.outcome import CommandError, Status
from chainwright.network.problems import InvalidNetwork, Problem, Report


def _fail(report: Report, status: Status, as_json: bool) -> int:
    from chainwright.cli import printing

    if as_json:
        word = "invalid" if status == Status.BAD_INPUT else status.name.lower()
        printing.print_json({"status": word, **report.to_dict()})
    printing.print_problems(report, printing.stderr())
    return status


def run(arguments: Sequence[str]) -> int:
    """Runs a command, and returns its exit status."""
    report, status = Report(), Status.BAD_INPUT
    try:
        ended = app(list(arguments) or ["--help"], "chainwright", standalone_mode=False) or 0
        if ended != Status.INTERRUPTED:
            return ended if arguments else Status.BAD_INPUT
        status = Status.INTERRUPTED
        report.add(Problem("error", "Interrupted."))
    except InvalidNetwork as error:
        report = error.report
    except CommandError as error:
        status = error.status
        report.add(Problem("error", str(error)))
    except typer.TyperException as error:
        command = getattr(getattr(error, "ctx", None), "command_path", "chainwright")
        report.add(Problem("error", error.format_message(), f"See “{command} --help”."))
    return _fail(report, status, "--json" in arguments)


def _reserve_stdout() -> None:
    """Sends to standard error whatever a native library prints, so that it cannot spoil JSON."""
    sys.stdout = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)


def main() -> NoReturn:
    gc.set_threshold(50_000)  # importing makes many objects that last, and little garbage
    if "--json" in sys.argv:
        _reserve_stdout()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every terminal can show every name
    status = run(sys.argv[1:])
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    except BrokenPipeError:
        os._exit(status)
    if threading.active_count() > 1:
        # A search that was left behind would delay the interpreter's shutdown, or crash in it.
        os._exit(status)
    gc.freeze()  # spares the shutdown a last search of them all
    sys.exit(status)
