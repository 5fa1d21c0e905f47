"""Runs the command line as a user would, and measures its whole tree of processes."""

import contextlib
import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from typing import Any

import psutil

COMMAND = [sys.executable, "-m", "chainwright"]


@dataclass(frozen=True)
class Measured:
    document: dict[str, Any]
    seconds: float
    megabytes: float


def _memory(process: psutil.Process) -> int:
    total = 0
    with contextlib.suppress(psutil.Error):
        for member in [process, *process.children(recursive=True)]:
            total += member.memory_info().rss
    return total


def measure(*arguments: object) -> Measured:
    began, peak = time.monotonic(), 0
    with tempfile.TemporaryFile() as output:
        command = [*COMMAND, *map(str, arguments), "--json"]
        process = psutil.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            peak = max(peak, _memory(process))
            time.sleep(0.1)
        seconds = time.monotonic() - began
        output.seek(0)
        return Measured(json.load(output), seconds, peak / 1e6)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*titles: str) -> None:
    print_row(*titles)
    print_row(*["---"] * len(titles))
