"""Tells the user what was made of each sheet, and tells files of one shape from others."""

import hashlib
import json
from collections.abc import Iterable

from chainwright.files.grids import Grid, Strip
from chainwright.files.mapping import ColumnSurvey, SheetSurvey
from chainwright.files.names import is_period
from chainwright.files.outlines import Outline
from chainwright.files.settings_layout import NAME_HEADERS
from chainwright.files.sheets import Cells, Sheet, quoted
from chainwright.files.vocabulary import fold, nearest_field, timeless
from chainwright.network.problems import InvalidNetwork

_EXAMPLES = 3


def grid_of(sheet: Sheet) -> Grid:
    """The top of a sheet, which is empty if it cannot be loaded."""
    try:
        cells = sheet.load()
    except InvalidNetwork:
        cells = Cells([])
    return Grid(sheet.name, Cells(cells.rows[:1000]))


def shape(grids: Iterable[Grid]) -> str:
    def headers(grid: Grid) -> list[str]:
        row = grid.opening[grid.wide_rows[0]] if grid.rows else []
        return sorted({timeless(quoted(cell)) for cell in row if not is_period(cell)} - {""})

    sheets = sorted((timeless(grid.name), headers(grid)) for grid in grids)
    return hashlib.sha256(json.dumps(sheets).encode()).hexdigest()[:32]


def _field(outline: Outline, strip: Strip) -> str | None:
    if outline.table == "settings":
        word = fold(strip.header)
        return "setting" if word in NAME_HEADERS else "value" if word == "value" else None
    match = outline.meanings.get(strip) if outline.table else None
    return match.name if match else None


def sheet_survey(outline: Outline) -> SheetSurvey:
    grid, table, top = outline.grid, outline.table, outline.top
    if top is None and grid.rows:
        wanted = outline.chosen.header_row
        top = grid.numbers.index(wanted) if wanted in grid.numbers else grid.wide_rows[0]
    spread = set(outline.spread if table else ())
    absent = [name for name in outline.fields if name not in outline.claimed]
    columns = []
    for strip in grid.strips(top) if top is not None else ():
        field = _field(outline, strip)
        unexplained = table not in (None, "settings") and not field and strip not in spread
        if strip.header or not strip.empty:
            columns.append(
                ColumnSurvey(
                    header=strip.header,
                    position=strip.position,
                    field=field,
                    across=strip in spread,
                    suggestion=nearest_field(table or "", strip.header, absent)
                    if unexplained
                    else None,
                    examples=[quoted(cell) for cell in strip.sample[:_EXAMPLES]],
                )
            )
    return SheetSurvey(
        name=grid.name,
        table=table,
        header_row=None if top is None else grid.numbers[top],
        kind=outline.kind if table else None,
        across=outline.across if table else None,
        value=outline.value if table else None,
        rows=0 if top is None else len(grid.rows) - top - 1,
        columns=columns,
    )
