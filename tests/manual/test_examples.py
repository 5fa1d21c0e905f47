"""The examples of each page, run in turn in an empty folder. Those of the API need a server."""

import re
import shlex
from pathlib import Path

import pytest

from chainwright.cli.process import run
from tests.manual.pages import blocks, promised, prose

RUNNABLE = [
    "README.md",
    "docs/tutorial.md",
    "docs/python.md",
    "docs/command-line.md",
    "docs/what-ifs.md",
    "docs/rolling-forward.md",
]


def steps(language, block):
    """Each step's code, and the lines that it is said to print."""
    if language == "python":
        return [(block, promised(block))]
    if language == "console":
        parts = (part.splitlines() for part in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:])
        return [(command, printed) for command, *printed in parts]
    if language == "sh":
        return [(line, []) for line in block.splitlines() if not line.startswith("make ")]
    return []


@pytest.mark.parametrize("page", RUNNABLE)
def test_the_examples_run_and_print_what_they_say(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names, ran = {}, 0
    for language, block in blocks(page):
        if language == "csv":
            Path(re.search(r"`(\w+\.csv)`", prose(page))[1]).write_text(block, encoding="utf-8")
        for code, expected in steps(language, block):
            if language == "python":
                exec(code, names)
            else:
                program, *arguments = shlex.split(code, comments=True)
                assert (program, run(arguments)) == ("chainwright", 0), code
            printed = capsys.readouterr().out
            assert [line for line in expected if line not in printed] == [], printed
            ran += 1
    assert ran
