"""Rows at the foot of a table that are not data: a total, or a footnote."""

import math
import re
from collections.abc import Container, Mapping, Sequence

from chainwright.files.layout import Layout
from chainwright.files.sheets import Fault, is_blank, quoted
from chainwright.network.problems import Problem, Report
from chainwright.network.tables import Cell

_TOTAL = re.compile(r"(grand |sub-?)?(totals?|sum):?", re.IGNORECASE)
FOOTNOTE = re.compile(r"(notes?|sources?):|(generated|exported|printed) |[*#] ", re.IGNORECASE)
Typed = Mapping[str, Sequence[Cell | Fault]]


def is_sum(label: str) -> bool:
    """Whether it says Total and no more, as a customer called “Total Foods” does not."""
    return bool(_TOTAL.fullmatch(label))


def _sums_up(layout: Layout, typed: Typed, index: int) -> bool:
    """Whether a number in this row is the sum of those above it, give or take their rounding."""
    for column in layout.columns:
        cells = typed[column.field.column]
        if column.field.numeric and isinstance(total := cells[index], int | float) and total:
            above = [cell for cell in cells[:index] if isinstance(cell, int | float)]
            if len(above) > 1 and math.isclose(sum(above), total, rel_tol=1e-3):
                return True
    return False


def data_length(layout: Layout, typed: Typed, names: Container[Cell], report: Report) -> int:
    """How many rows are data. `names` are defined already: a customer may be called Total."""
    numbers = layout.columns[0].row_numbers
    if layout.across:
        return len(numbers)  # a matrix has lost its totals already
    for index in reversed(range(len(numbers))):
        filled = [c for c in layout.columns if not (c.implied or is_blank(c.cells[index]))]
        if not filled:
            continue
        label, place = quoted(filled[0].cells[index]), (layout.sheet, numbers[index])
        only_numbers = all(column.field.numeric for column in filled[1:])
        set_apart = index > 0 and numbers[index] > numbers[index - 1] + 1
        if label in names:
            return index + 1
        if len(filled) == 1 and set_apart and FOOTNOTE.match(label):
            report.add(Problem("notice", "This footnote was left out.", "", *place, value=label))
        elif is_sum(label) and only_numbers and _is_total(layout, typed, index):
            report.add(Problem("notice", "This row of totals was left out.", "", *place))
        else:
            if only_numbers and filled[0].field.numeric and _sums_up(layout, typed, index):
                message = "This row has no keys, so it applies to all, but it looks like a total."
                report.add(Problem("warning", message, "If it is one, delete it.", *place))
            return index + 1
    return 0


def _is_total(layout: Layout, typed: Typed, index: int) -> bool:
    # A sum may be out of its column's range, or a formula without a value.
    faulty = any(isinstance(cells[index], Fault) for cells in typed.values())
    of_sites = layout.table == "sites" or layout.beside_sites
    return faulty or of_sites or _sums_up(layout, typed, index)
