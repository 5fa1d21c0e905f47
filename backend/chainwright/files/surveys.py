"""Tells the user what was made of each sheet, and tells files of one shape from others."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import replace

from chainwright.files.grids import Grid, Strip
from chainwright.files.mapping import OTHER_FIELDS, ColumnSurvey, SheetSurvey, Survey
from chainwright.files.names import is_period
from chainwright.files.outlines import Outline
from chainwright.files.settings_layout import settings_columns
from chainwright.files.sheets import Cells, Sheet, quoted
from chainwright.files.vocabulary import GUIDE_SHEET, nearest_field, timeless
from chainwright.network.problems import InvalidNetwork, Report

_EXAMPLES = 3


def grid_of(sheet: Sheet, most_rows: int | None = None) -> Grid:
    """A sheet or its top, which is empty if it cannot be loaded."""
    try:
        cells = sheet.load()
    except InvalidNetwork:
        cells = Cells([])
    return Grid(sheet.name, replace(cells, rows=cells.rows[:most_rows]))


def shape(sheets: Iterable[Sheet]) -> str:
    def headers(grid: Grid) -> list[str]:
        row = grid.opening[grid.wide_rows[0]]
        return sorted({timeless(quoted(cell)) for cell in row if not is_period(cell)} - {""})

    # A marked workbook gains a guide and loses its empty sheets, and is still the same file.
    grids = [grid_of(sheet, 1000) for sheet in sheets if sheet.name != GUIDE_SHEET]
    outline = sorted((timeless(grid.name), headers(grid)) for grid in grids if grid.rows)
    return hashlib.sha256(json.dumps(outline).encode()).hexdigest()[:32]


def has_unknowns(survey: Survey, report: Report) -> bool:
    """Whether a sheet or column was left out with no notice to say why, as notes and totals have."""
    doubted = {p.sheet for p in report.problems if p.severity != "notice"}
    explained = {(p.sheet, p.column or "") for p in report.problems if p.severity == "notice"}
    return any(sheet.name in doubted for sheet in survey.sheets if not sheet.table) or any(
        column.examples and (sheet.name, column.header) not in explained
        for sheet in survey.sheets
        if sheet.table not in (None, "settings")
        for column in sheet.columns
        if not (column.field or column.across)
    )


def _field(outline: Outline, strip: Strip, top: int) -> str | None:
    if outline.table == "settings":
        found = settings_columns(outline.grid.rows[top], outline.chosen)
        return next((name for name, at in found.items() if at == strip.position), None)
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
        field = _field(outline, strip, top or 0)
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
        other_fields=list(OTHER_FIELDS.get(table or "", ())) if table != "lanes" or spread else [],
    )
