"""The layout of the settings sheet, whose fields run down the page and not across it."""

from collections.abc import Iterator

from chainwright.files.layout import HEADER_WITHIN_ROWS, Column, Layout, filled_rows, unknown
from chainwright.files.sheets import Cells, Raw, is_blank, quoted, shown
from chainwright.files.vocabulary import field_named, fold
from chainwright.network.fields import SETTINGS
from chainwright.network.problems import Problem, Report

NAME_HEADERS = ("setting", "parameter", "key", "option", "name")


def heads_settings(row: list[Raw]) -> bool:
    words = {fold(shown(cell)) for cell in row}
    return "value" in words and not words.isdisjoint(NAME_HEADERS[:2])


def _entries(cells: Cells, sheet: str, report: Report) -> Iterator[tuple[Raw, Raw, int]]:
    """The name, value and row number of each setting, with a header or without, down or across."""
    rows, numbers = filled_rows(cells)
    if not rows:
        return
    for top, row in enumerate(rows[:HEADER_WITHIN_ROWS]):
        words = [fold(shown(cell)) for cell in row]
        if "value" in words and (header := next((h for h in NAME_HEADERS if h in words), None)):
            name, value, width = words.index(header), words.index("value"), len(row)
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


def lay_out_settings(sheet: str, cells: Cells, report: Report) -> Layout:
    columns: dict[str, Column] = {}
    strangers = []
    for name, value, number in _entries(cells, sheet, report):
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
