"""Finds the tables among the sheets, and in each its header row and what every column is."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import TypeVar

from chainwright.files.sheets import Cells, Raw, Sheet, is_blank, quoted, shown
from chainwright.files.vocabulary import (
    GUIDE_SHEET,
    Match,
    field_named,
    is_notes,
    misspelt,
    table_named,
)
from chainwright.network.fields import TABLES, Field
from chainwright.network.problems import Problem, Report, did_you_mean, refusal
from chainwright.wording import counted, listing

HEADER_WITHIN_ROWS = 30
Item = TypeVar("Item")


@dataclass(frozen=True)
class Column:
    """The raw cells of one field."""

    field: Field
    cells: Sequence[Raw]
    row_numbers: Sequence[int]
    unit: str = ""  # as its header gives it


@dataclass(frozen=True)
class Layout:
    """A sheet that holds a table. Of `settings`, each is a column of one cell."""

    sheet: str
    table: str
    columns: list[Column]
    separator: str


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


def find_tables(sheets: Sequence[Sheet], report: Report) -> dict[str, Sheet]:
    matches = [(table_named(sheet.name), sheet) for sheet in sheets]
    found = settle(((match, sheet.name, sheet) for match, sheet in matches if match), report)
    if not found:
        names = listing([f"“{sheet.name}”" for sheet in sheets])
        raise refusal(
            "No sheet or file is named for a table" + (f": found {names}." if names else "."),
            "Name them sites, demand and so on, as the template does.",
        )
    absent = [name for name in TABLES if name not in found]
    for match, sheet in matches:
        if not match and sheet.name != GUIDE_SHEET:
            report.add(unknown(sheet.name, "table", absent, Problem("notice", "", "", sheet.name)))
    return {name: found[name][1] for name in TABLES if name in found}


def filled_rows(cells: Cells) -> tuple[list[list[Raw]], list[int]]:
    """The rows that hold something, and their numbers. A blank row does not end a table."""
    numbers = [
        number
        for number, row in enumerate(cells.rows, cells.first_row)
        if row and not (is_blank(row[0]) and all(map(is_blank, row)))
    ]
    return [cells.rows[number - cells.first_row] for number in numbers], numbers


def _header_index(table: str, rows: list[list[Raw]]) -> int | None:
    def likeness(row: list[Raw]) -> tuple[int, bool]:
        words = [cell for cell in row[:500] if isinstance(cell, str) and cell.strip()]
        fields = {match.name for word in words if (match := field_named(table, word))}
        return len(fields), len(words) > 1  # a title such as "Demand" stands alone

    scores = [likeness(row) for row in rows[:HEADER_WITHIN_ROWS]]
    best = max(scores)
    return scores.index(best) if best[0] else None


def _headless(place: Problem, cells: Sequence[Raw], numbers: list[int], in_text: bool) -> Problem:
    filled = [index for index, cell in enumerate(cells) if not is_blank(cell)]
    place = replace(place, row=numbers[filled[0]], value=quoted(cells[filled[0]]), column=None)
    if in_text:
        message = f"There are more cells than headers, in {counted(len(filled), 'row')}."
        remedy = "Put quotation marks around a name or number that holds the separator."
        return replace(place, severity="error", message=message, remedy=remedy)
    message = f"A column without a header was left out, with {counted(len(filled), 'value')}."
    return replace(place, severity="warning", message=message, remedy="If it is needed, head it.")


def lay_out(table: str, sheet: str, cells: Cells, report: Report) -> Layout:
    fields = TABLES[table].fields
    rows, numbers = filled_rows(cells)
    if not rows:
        return Layout(sheet, table, [], cells.separator)
    if (top := _header_index(table, rows)) is None:
        remedy = f"Start the table with a row of headers from: {', '.join(fields)}."
        report.add(Problem("error", "No header row was found.", remedy, sheet, numbers[0]))
        return Layout(sheet, table, [], cells.separator)
    if top:
        message = f"{counted(top, 'row')} above the header: left out."
        report.add(Problem("notice", message, "", sheet, numbers[0]))
    header_number, numbers, width = numbers[top], numbers[top + 1 :], len(rows[top])
    claims, strangers = [], []
    for position, column in enumerate(zip_longest(*rows[top:], fillvalue="")):
        header, body = column[0], column[1:]
        place = Problem("notice", "", "", sheet, header_number or None, quoted(header))
        if all(map(is_blank, body)):
            continue
        if is_blank(header):
            report.add(_headless(place, body, numbers, bool(cells.separator) and position >= width))
        elif match := field_named(table, shown(header)):
            claims.append((match, quoted(header), body))
        else:
            strangers.append(place)
    found = settle(claims, report, sheet)
    absent = [name for name in fields if name not in found]
    report.add(*(unknown(place.column or "", "column", absent, place) for place in strangers))
    columns = [Column(fields[n], body, numbers, match.unit) for n, (match, body) in found.items()]
    return Layout(sheet, table, columns, cells.separator)
