"""Reads a network, and reports every faulty cell on the way.

A faulty cell is left blank, so that checking can go on and collect the other problems too.
Only a file that cannot be read at all raises InvalidNetwork.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from os import PathLike
from pathlib import Path
from typing import cast

from chainwright.files.cells import CellReader
from chainwright.files.conventions import assumptions, settle_decimal_marks
from chainwright.files.documents import document_sheets
from chainwright.files.footers import data_length
from chainwright.files.joining import Place, PlacedTable, beside_other_kinds, join
from chainwright.files.layout import Column, Layout
from chainwright.files.limits import limit_bytes
from chainwright.files.mapping import Mapping, Survey
from chainwright.files.outlines import Outline
from chainwright.files.recognition import outline_sheets
from chainwright.files.sheets import Fault, Sheet, quoted
from chainwright.files.sources import File, files_at, sheets_of
from chainwright.files.spelling import unify_spelling
from chainwright.files.surveys import grid_of, shape, sheet_survey
from chainwright.network.fields import SETTINGS, TABLES
from chainwright.network.problems import InvalidNetwork, Problem, Report, refusal
from chainwright.network.tables import Cell, Network, Table
from chainwright.wording import listing

Uploads = Sequence[tuple[str, bytes]]  # each a file's name and its content


class Opened:
    """Uploaded files, parsed once however much is asked of them."""

    def __init__(self, files: Uploads) -> None:
        self.files, self._report = files, Report()
        self._last: tuple[Mapping | None, Network | None, list[Outline]] | None = None

    @cached_property
    def sheets(self) -> list[Sheet]:
        files = [File(name, len(content), partial(bytes, content)) for name, content in self.files]
        return [Sheet(sheet.name, cache(sheet.load)) for sheet in sheets_of(files, self._report)]

    @cached_property
    def shape(self) -> str:
        return shape(self.sheets)

    def _outlines(self, mapping: Mapping | None, base: Network | None) -> list[Outline]:
        if not self._last or self._last[0] is not mapping or self._last[1] is not base:
            self._last = mapping, base, outline_sheets(self.sheets, mapping, base)
        return self._last[2]

    def read(self, mapping: Mapping | None, base: Network | None) -> tuple[Network, Report]:
        outlines, report = self._outlines(mapping, base), Report()
        report.add(*self._report.problems)
        return _network(outlines, report, base), report

    def survey(self, mapping: Mapping | None, base: Network | None) -> Survey:
        # A sheet that is left out has not been loaded yet.
        outlines = [
            outline if outline.grid.rows else replace(outline, grid=grid_of(sheet))
            for sheet, outline in zip(self.sheets, self._outlines(mapping, base), strict=True)
        ]
        return Survey(shape=self.shape, sheets=list(map(sheet_survey, outlines)))


def read_path(
    path: str | PathLike[str], mapping: Mapping | None = None, *, base: Network | None = None
) -> tuple[Network, Report]:
    """Reads a workbook, a folder or zip of CSV files, or a JSON file, as `read_uploads` does."""
    report = Report()
    outlines = outline_sheets(sheets_of(files_at(Path(path)), report), mapping, base)
    return _network(outlines, report, base), report


def read_uploads(
    files: Uploads, mapping: Mapping | None = None, *, base: Network | None = None
) -> tuple[Network, Report]:
    """Reads one workbook, zip or JSON file, or several CSV files.

    With `base`, the files update that network: its names explain them, and the result holds only
    the tables and settings that they give.
    """
    return Opened(files).read(mapping, base)


def read_document(document: object) -> tuple[Network, Report]:
    """Reads the JSON form, parsed already."""
    report = Report()
    return _network(outline_sheets(document_sheets(document), None, None), report, None), report


def uploads_at(path: str | PathLike[str]) -> list[tuple[str, bytes]]:
    """The file, or the files in the folder, as `read_uploads` takes them."""
    files = files_at(Path(path))
    limit_bytes(sum(file.size for file in files), "The network")
    return [(file.path, file.read()) for file in files]


def survey(
    files: Uploads, mapping: Mapping | None = None, *, base: Network | None = None
) -> Survey:
    """What `read_uploads` makes of every sheet and column, even if it recognises none."""
    return Opened(files).survey(mapping, base)


def shape_of(files: Uploads) -> str:
    """A fingerprint of the sheets' names and headers, which next month's files will share."""
    return Opened(files).shape


def _nothing_to_read(outlines: Sequence[Outline]) -> InvalidNetwork:
    if failure := next((outline.failure for outline in outlines if outline.failure), None):
        return failure
    names = listing([f"“{outline.grid.name}”" for outline in outlines])
    refused = refusal(
        "No sheet or file is named for a table" + (f": found {names}." if names else "."),
        "Name them sites, demand and so on, as the template does, or choose in the mapping.",
    )
    refused.report.add(*(problem for outline in outlines for problem in outline.report.problems))
    return refused


def _network(outlines: Sequence[Outline], report: Report, base: Network | None) -> Network:
    if not any(outline.table for outline in outlines):
        raise _nothing_to_read(outlines)
    for outline in outlines:
        report.add(*outline.report.problems)
        report.unlisted += outline.report.unlisted
    layouts = [layout for outline in outlines for layout in outline.layouts]
    layouts.sort(key=lambda layout: list(TABLES).index(layout.table))
    readers = [(layout, [CellReader(column) for column in layout.columns]) for layout in layouts]
    settle_decimal_marks(readers)
    settings: dict[str, Cell] = {}
    places: dict[str, tuple[str, int]] = {}
    parts: dict[str, list[tuple[Layout, Table]]] = defaultdict(list)
    names = {name for table in base.tables.values() for name in _defined(table)} if base else set()
    for layout, columns in readers:
        typed = {reader.field.column: reader.read() for reader in columns}
        if layout.table == "settings":
            settings |= _settings(layout, typed, report)
            places |= {c.field.column: (layout.sheet, c.row_numbers[0]) for c in layout.columns}
        elif typed and len(table := _table(layout, typed, names, report)):
            parts[table.name].append((layout, table))
            names.update(_defined(table))
        for reader in columns:
            units = (base.settings if base else {}) | settings
            report.add(*_at_headers(reader.column, assumptions(layout.sheet, reader, units)))
    has_rules = not {"lane_rules", "modes"}.isdisjoint([*parts, *(base.tables if base else ())])
    tables = {name: join(found, report, has_rules=has_rules) for name, found in parts.items()}
    for name, found in parts.items():
        if base and None not in (kinds := {layout.kind for layout, _ in found}):
            tables[name] = beside_other_kinds(tables[name], kinds, base)
    return unify_spelling(Network(settings, tables, places), report, base)


def _defined(table: Table) -> list[Cell]:
    key = TABLES[table.name].naming_key
    return table[key] if key else []


def _at_headers(column: Column, problems: Iterator[Problem]) -> Iterator[Problem]:
    """The problems, each under the header that its cell has in a matrix."""
    for problem in problems:
        cells = enumerate(column.row_numbers if column.headers and problem.row else ())
        in_row = (index for index, number in cells if number == problem.row)
        index = next((i for i in in_row if quoted(column.cells[i]) == problem.value), None)
        yield problem if index is None else replace(problem, column=column.header(index))


def _sound(sheet: str, column: Column, cells: list[Cell | Fault], report: Report) -> list[Cell]:
    """The cells, with each fault reported and made blank."""
    if Fault in set(map(type, cells)):
        for index, cell in enumerate(cells):
            if isinstance(cell, Fault):
                place = (sheet, column.row_numbers[index], column.header(index), cell.value)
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
    layout: Layout, typed: dict[str, list[Cell | Fault]], names: set[Cell], report: Report
) -> Table:
    length = data_length(layout, typed, names, report)
    sound = {
        column.field.column: _sound(
            layout.sheet, column, typed[column.field.column][:length], report
        )
        for column in layout.columns
    }
    # A row with nothing left in it would be a row for "all".
    own = [sound[column.field.column] for column in layout.columns if not column.implied]
    blank = (None,) * len(own)
    kept = [index for index, row in enumerate(zip(*own, strict=True)) if row != blank]
    columns = {
        name: sound[name] if len(kept) == length else [sound[name][index] for index in kept]
        for name in TABLES[layout.table].fields
        if name in sound and sound[name].count(None) < length
    }
    numbers = layout.columns[-1].row_numbers
    rows = ([layout.sheet] * len(kept), [numbers[index] for index in kept])
    places: dict[str, list[Place | None]] = {
        column.field.column: [
            (layout.sheet, column.row_numbers[i], column.headers[i]) for i in kept
        ]
        for column in layout.columns
        if column.headers
    }
    if places:
        return PlacedTable(layout.table, columns, *rows, places)
    return Table(layout.table, columns, *rows)
