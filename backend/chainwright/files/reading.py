"""Reads a network, and reports every faulty cell on the way.

A faulty cell is left blank, so that checking can go on and collect the other problems too.
Only a file that cannot be read at all raises InvalidNetwork.
"""

from collections.abc import Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import cast

from chainwright.files.cells import CellReader
from chainwright.files.conventions import assumptions, settle_decimal_marks
from chainwright.files.documents import document_sheets
from chainwright.files.footers import data_length
from chainwright.files.layout import Column, Layout, find_tables, lay_out
from chainwright.files.mapping import Mapping, SheetSurvey, Survey
from chainwright.files.settings_layout import lay_out_settings
from chainwright.files.sheets import Fault, Sheet
from chainwright.files.sources import File, files_at, sheets_of
from chainwright.files.spelling import unify_spelling
from chainwright.files.vocabulary import table_named
from chainwright.network.fields import SETTINGS, TABLES
from chainwright.network.problems import Problem, Report
from chainwright.network.tables import Cell, Network, Table


def read_path(
    path: str | PathLike[str], mapping: Mapping | None = None, *, base: Network | None = None
) -> tuple[Network, Report]:
    """Reads a workbook, a folder or zip of CSV files, or a JSON file."""
    report = Report()
    return _network(sheets_of(files_at(Path(path)), report), report), report


def read_uploads(
    files: Sequence[tuple[str, bytes]],
    mapping: Mapping | None = None,
    *,
    base: Network | None = None,
) -> tuple[Network, Report]:
    """Reads one workbook, zip or JSON file, or several CSV files, each a name and its content."""
    report = Report()
    uploads = [File(name, len(content), partial(bytes, content)) for name, content in files]
    return _network(sheets_of(uploads, report), report), report


def read_document(document: object) -> tuple[Network, Report]:
    """Reads the JSON form, parsed already."""
    report = Report()
    return _network(document_sheets(document), report), report


def _network(sheets: Sequence[Sheet], report: Report) -> Network:
    layouts = [
        lay_out_settings(sheet.name, sheet.load(), report)
        if table == "settings"
        else lay_out(table, sheet.name, sheet.load(), report)
        for table, sheet in find_tables(sheets, report).items()
    ]
    readers = [(layout, [CellReader(column) for column in layout.columns]) for layout in layouts]
    settle_decimal_marks(readers)
    settings: dict[str, Cell] = {}
    places: dict[str, tuple[str, int]] = {}
    tables: dict[str, Table] = {}
    for layout, columns in readers:
        typed = {reader.field.column: reader.read() for reader in columns}
        if layout.table == "settings":
            settings = _settings(layout, typed, report)
            places = {c.field.column: (layout.sheet, c.row_numbers[0]) for c in layout.columns}
        elif typed and len(table := _table(layout, typed, tables, report)):
            tables[table.name] = table
        for reader in columns:
            report.add(*assumptions(layout.sheet, reader, settings))
    return unify_spelling(Network(settings, tables, places), report)


def _sound(sheet: str, column: Column, cells: list[Cell | Fault], report: Report) -> list[Cell]:
    """The cells, with each fault reported and made blank."""
    if Fault in set(map(type, cells)):
        for index, cell in enumerate(cells):
            if isinstance(cell, Fault):
                place = (sheet, column.row_numbers[index], column.field.column, cell.value)
                report.add(Problem("error", cell.message, cell.remedy, *place))
                cells[index] = None
    return cast(list[Cell], cells)


def _settings(
    layout: Layout, typed: dict[str, list[Cell | Fault]], report: Report
) -> dict[str, Cell]:
    values = {
        column.field.column: _sound(layout.sheet, column, typed[column.field.column], report)[0]
        for column in layout.columns
    }
    return {name: values[name] for name in SETTINGS if values.get(name) is not None}


def _table(
    layout: Layout, typed: dict[str, list[Cell | Fault]], earlier: dict[str, Table], report: Report
) -> Table:
    names = {
        name for table in earlier.values() for name in table[TABLES[table.name].naming_key or ""]
    }
    length = data_length(layout, typed, names, report)
    sound = {
        column.field.column: _sound(
            layout.sheet, column, typed[column.field.column][:length], report
        )
        for column in layout.columns
    }
    # A row with nothing left in it would be a row for "all".
    blank = (None,) * len(sound)
    kept = [index for index, row in enumerate(zip(*sound.values(), strict=True)) if row != blank]
    columns = {
        name: sound[name] if len(kept) == length else [sound[name][index] for index in kept]
        for name in TABLES[layout.table].fields
        if name in sound and sound[name].count(None) < length
    }
    numbers = layout.columns[0].row_numbers
    return Table(layout.table, columns, [layout.sheet] * len(kept), [numbers[i] for i in kept])


def uploads_at(path: str | PathLike[str]) -> list[tuple[str, bytes]]:
    """The file, or the files in the folder, as `read_uploads` takes them."""
    return [(file.path, file.read()) for file in files_at(Path(path))]


def shape_of(files: Sequence[tuple[str, bytes]]) -> str:
    """A fingerprint of the sheets."""
    return survey(files).shape


def survey(
    files: Sequence[tuple[str, bytes]],
    mapping: Mapping | None = None,
    *,
    base: Network | None = None,
) -> Survey:
    """What the reader makes of every sheet."""
    uploads = [File(name, len(content), partial(bytes, content)) for name, content in files]
    sheets = [
        SheetSurvey(
            name=sheet.name,
            table=match.name if (match := table_named(sheet.name)) else None,
            header_row=None,
            kind=None,
            across=None,
            value=None,
            rows=0,
            columns=[],
        )
        for sheet in sheets_of(uploads, Report())
    ]
    return Survey(shape="|".join(sheet.name for sheet in sheets), sheets=sheets)
