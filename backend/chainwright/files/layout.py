"""A table's raw cells by field, whatever the sheet looked like, and what finding them shares."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from chainwright.files.sheets import Cells, Raw, is_blank
from chainwright.files.vocabulary import Match, is_notes, misspelt
from chainwright.network.fields import Field
from chainwright.network.problems import Problem, Report, did_you_mean
from chainwright.wording import listing

HEADER_WITHIN_ROWS = 30
Item = TypeVar("Item")


@dataclass(frozen=True)
class Column:
    """The raw cells of one field."""

    field: Field
    cells: Sequence[Raw]
    row_numbers: Sequence[int]
    unit: str = ""  # as its header gives it
    headers: Sequence[str] = ()  # above each cell, where the field's name would not find it
    implied: bool = False  # by the sheet, as the kind on “Farms”

    def header(self, index: int) -> str:
        return self.headers[index] if self.headers else self.field.column


@dataclass(frozen=True, eq=False)
class Layout:
    """A table, or the part of one that a sheet holds. Of `settings`, each is a column of one cell."""

    sheet: str
    table: str
    columns: list[Column]
    separator: str
    across: str | None = None  # the key in the headers of a matrix
    kind: str | None = None  # on a sheet for one kind of site
    beside_sites: bool = False  # as a Demand column on “Customers”

    @property
    def keys(self) -> dict[str, Column]:
        return {column.field.column: column for column in self.columns if column.field.key}

    @property
    def values(self) -> set[str]:
        return {column.field.column for column in self.columns if not column.field.key}


def unknown(word: str, kind: str, wanted: Iterable[str], place: Problem) -> Problem:
    """The problem with a sheet, column or setting of no meaning. `wanted` are those absent."""
    wanted, message = list(wanted), f"“{word}” is not a {kind} that Chainwright knows"
    if meant := misspelt(word, wanted):
        remedy = f"Did you mean “{meant}”? Correct the name, or give it quite another."
        return replace(place, severity="error", message=f"{message}.", remedy=remedy)
    if is_notes(word):
        return replace(place, severity="notice", message=f"“{word}” was left out, as notes.")
    remedy = f"{did_you_mean(word, wanted)}If the plan needs it, name it as the template does."
    return replace(
        place, severity="warning", message=f"{message}, and was left out.", remedy=remedy
    )


def settle(
    claims: Iterable[tuple[Match, str, Item]], report: Report, sheet: str | None = None
) -> dict[str, tuple[Match, Item]]:
    """One item for each name. Among rivals, each with its label, only an exact name can win."""
    rivals: dict[str, list[tuple[Match, str, Item]]] = defaultdict(list)
    for claim in claims:
        rivals[claim[0].name].append(claim)
    settled = {}
    for name, claimed in rivals.items():
        claimed.sort(key=lambda claim: not claim[0].exact)
        match, label, item = claimed[0]
        settled[name] = match, item
        if len(claimed) > 1:
            labels = listing([f"“{label}”" for _, label, _ in claimed])
            message, remedy = f"{labels} could each be {name}.", "Keep one, or rename the others."
            if match.exact and not claimed[1][0].exact:
                report.add(Problem("warning", f"{message} “{label}” was read.", remedy, sheet))
            else:
                report.add(Problem("error", message, remedy, sheet))
    return settled


def filled_rows(cells: Cells) -> tuple[list[list[Raw]], list[int]]:
    """The rows that hold something, and their numbers. A blank row does not end a table."""
    numbers = [
        number
        for number, row in enumerate(cells.rows, cells.first_row)
        if row and not (is_blank(row[0]) and all(map(is_blank, row)))
    ]
    return [cells.rows[number - cells.first_row] for number in numbers], numbers
