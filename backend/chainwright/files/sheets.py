"""A sheet as a file holds it, before any meaning is given to its cells."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

# Text, a number, a date or a Fault. A blank is "".
Raw = Any


@dataclass(frozen=True)
class Fault:
    """Stands for a cell that has no usable value."""

    value: str
    message: str
    remedy: str

    def __str__(self) -> str:
        return self.value


UNCALCULATED = Fault(
    "=…",
    "This formula was saved without its value.",
    "Open the workbook in a spreadsheet program, recalculate it, and save it again.",
)


def error_cell(error: str) -> Fault:
    error = quoted(error) or "#ERROR"
    return Fault(
        error, f"This cell shows the error {error}.", "Mend the formula, or type the value."
    )


@dataclass
class Unseen:
    """What calamine leaves out of a workbook's sheet. Rows and columns count from 0."""

    faults: dict[tuple[int, int], Fault] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # top, bottom and column


@dataclass(frozen=True)
class Cells:
    rows: list[list[Raw]]
    separator: str = ""  # of a text file
    first_row: int = 1  # the number by which the user knows `rows[0]`


@dataclass(frozen=True)
class Sheet:
    name: str
    # Called only for a sheet that is a table, so a huge or broken notes sheet does no harm.
    load: Callable[[], Cells]


def shown(raw: Raw) -> str:
    """A cell as its author sees it. A spreadsheet keeps 22 as 22.0."""
    if isinstance(raw, float) and raw.is_integer() and abs(raw) < 1e16:
        return str(int(raw))
    return str(raw).strip()


def quoted(raw: Raw) -> str:
    """A cell for a message: short, and fit to be encoded."""
    text = shown(raw).replace("\0", "\ufffd").encode(errors="replace").decode()
    return text if len(text) <= 80 else text[:79] + "…"


def is_blank(raw: Raw) -> bool:
    return isinstance(raw, str) and not raw.strip()
