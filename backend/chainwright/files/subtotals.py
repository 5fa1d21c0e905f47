"""Rows in groups, as pivot tables have them: a name at the top, and “North Total” below."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from chainwright.files.grids import Grid
from chainwright.files.layout import Layout
from chainwright.files.numbers import read_number
from chainwright.files.sheets import Raw, is_blank, quoted, shown
from chainwright.files.vocabulary import loose
from chainwright.network.problems import Problem

_SUBTOTAL = re.compile(r"(.+) (?:sub-?)?total|(?:sub-?)?total (.+)|sub-?total")
_KEY_COLUMNS = 4


def _cell(row: list[Raw], position: int) -> Raw:
    return row[position] if position < len(row) else ""


def _amount(cell: Raw, with_comma: bool) -> float:
    if isinstance(cell, int | float):
        return cell
    reading = read_number(cell) if isinstance(cell, str) else None
    if not reading:
        return 0
    return (reading.with_comma if with_comma else reading.with_point) or 0


def _adds_up(group: list[list[Raw]], row: list[Raw]) -> bool:
    """Without this, it could be a customer with Total in its name."""
    return any(
        math.isclose(sum(_amount(_cell(r, at), comma) for r in group), total, rel_tol=1e-3)
        for at, cell in enumerate(row)
        for comma in (False, True)
        if (total := _amount(cell, comma))
    )


def _ungroup(rows: list[list[Raw]], position: int) -> None:
    """Empties each subtotal's row, and repeats its label in the rows that it adds up."""
    label, name = "", ""
    group: list[int] = []
    for index, row in enumerate(rows):
        text = loose(shown(_cell(row, position)))
        found = _SUBTOTAL.fullmatch(text)
        if (
            found
            and (found[1] or found[2] or name) == name
            and _adds_up([rows[i] for i in group], row)
        ):
            for i in group:
                rows[i] = [*rows[i][:position], label, *rows[i][position + 1 :]]
            rows[index], group, name = [], [], ""
        elif text and text != name:
            label, name, group = row[position], text, [index]
        elif name and not all(map(is_blank, row)):
            group.append(index)


def continued_keys(layout: Layout) -> Iterator[Problem]:
    """Warns of a key that is written only at the top of each group, as a blank means “all”."""
    for column in list(layout.keys.values())[:-1]:
        if not any(map(is_blank, set(column.cells))) or is_blank(column.cells[0]):
            continue
        pairs = enumerate(pairwise(map(is_blank, column.cells)), 1)
        gaps = [index for index, blanks in pairs if blanks == (False, True)]
        labels = [cell for cell in column.cells if not is_blank(cell)]
        if len(gaps) > 1 and len(set(labels)) == len(labels):
            name, above = column.field.column, quoted(column.cells[gaps[0] - 1])
            message = f"A blank {name} means every {name}, and not “{above}” again."
            remedy = "If rows like this continue the row above, fill them in."
            yield Problem(
                "warning", message, remedy, layout.sheet, column.row_numbers[gaps[0]], name
            )


def without_subtotals(grid: Grid) -> Grid:
    rows = list(grid.cells.rows)
    for position in reversed(range(_KEY_COLUMNS)):
        labels = {row[position] for row in grid.rows if position < len(row)}
        texts = (label for label in labels if isinstance(label, str) and "total" in label.lower())
        if any(_SUBTOTAL.fullmatch(loose(text)) for text in texts):
            _ungroup(rows, position)
    return grid if rows == grid.cells.rows else Grid(grid.name, replace(grid.cells, rows=rows))
