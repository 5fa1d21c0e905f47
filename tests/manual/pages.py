"""The manual's pages, and the code in them."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [
    "README.md",
    *sorted(p.relative_to(ROOT).as_posix() for p in ROOT.glob("docs/**/*.md")),
]
_FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page):
    """Each fenced block's language and code."""
    return _FENCE.findall(text(page))


def prose(page):
    return _FENCE.sub("", text(page))


def code(page):
    """Every span of code, and every line of a block."""
    lines = [line for _, block in blocks(page) for line in block.splitlines()]
    return [*re.findall(r"`([^`]+)`", prose(page)), *lines]


def promised(python):
    """What the comments after an example's `print` calls say that it prints."""
    return re.findall(r"^print\(.*\)  # (.*)$", python, re.MULTILINE)
