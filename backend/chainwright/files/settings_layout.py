"""The layout of the settings sheet, whose fields run down the page and not across it."""

from collections.abc import Iterator

from chainwright.files.layout import HEADER_WITHIN_ROWS, Column, Layout, filled_rows, unknown
from chainwright.files.mapping import SheetMapping
from chainwright.files.sheets import Cells, Raw, is_blank, quoted, shown
from chainwright.files.vocabulary import field_named, fold
from chainwright.network.fields import SETTINGS
from chainwright.network.problems import Problem, Report

NAME_HEADERS = ("setting", "parameter", "key", "option", "name")


def heads_settings(row: list[Raw]) -> bool:
    words = {fold(shown(cell)) for cell in row}
    return "value" in words and not words.isdisjoint(NAME_HEADERS[:2])


def settings_columns(row: list[Raw], chosen: SheetMapping) -> dict[str, int]:
    """Where the `setting` and the `value` stand, as far as this row of headers tells."""
    picked = [chosen.columns.get(quoted(cell)) for cell in row]
    words = [fold(shown(c)) if pick is None else "" for c, pick in zip(row, picked, strict=True)]
    found = {}
    for name, headers in (("setting", NAME_HEADERS), ("value", ("value",))):
        if name in picked:
            found[name] = picked.index(name)
        elif header := next((header for header in headers if header in words), None):
            found[name] = words.index(header)
    return found


def _entries(
    cells: Cells, sheet: str, chosen: SheetMapping, report: Report
) -> Iterator[tuple[Raw, Raw, int]]:
    """The name, value and row number of each setting, with a header or without, down or across."""
    rows, numbers = filled_rows(cells)
    if not rows:
        return
    for top, row in enumerate(rows[:HEADER_WITHIN_ROWS]):
        if len(found := settings_columns(row, chosen)) == 2:
            name, value, width = found["setting"], found["value"], len(row)
            rows, numbers = rows[top + 1 :], numbers[top + 1 :]
            break
    else:
        if len(rows) == 2 and sum(bool(field_named("settings", shown(c))) for c in rows[0]) > 1:
            yield from ((name, value, numbers[1]) for name, value in zip(*rows, strict=False))
            return
        name = min(next(i for i, cell in enumerate(row) if not is_blank(cell)) for row in rows)
        value, width = name + 1, name + 2
    for row, number in zip(rows, numbers, strict=True):
        padded = row + [""] * width
        if cells.separator and not all(map(is_blank, row[width:])):
            remedy = "Put quotation marks around a value that holds the separator."
            report.add(
                Problem("error", "There are more cells than headers.", remedy, sheet, number)
            )
        yield padded[name], padded[value], number


def lay_out_settings(sheet: str, cells: Cells, chosen: SheetMapping, report: Report) -> Layout:
    columns: dict[str, Column] = {}
    strangers = []
    for name, value, number in _entries(cells, sheet, chosen, report):
        if is_blank(value):
            continue
        if not (match := field_named("settings", shown(name))):
            strangers.append(Problem("notice", "", "", sheet, number, quoted(name), quoted(value)))
            continue
        column = Column(SETTINGS[match.name], [value], [number], match.unit)
        first = columns.setdefault(match.name, column)
        if first.cells != column.cells:
            message = f"Rows {first.row_numbers[0]} and {number} give different values."
            place = (sheet, number, match.name, quoted(value))
            report.add(Problem("error", message, "Delete one.", *place))
    absent = [name for name in SETTINGS if name not in columns]
    report.add(*(unknown(place.column or "", "setting", absent, place) for place in strangers))
    return Layout(sheet, "settings", list(columns.values()), cells.separator)
