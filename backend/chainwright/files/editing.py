"""Makes an edit to a network. Typed and pasted cells are read just as uploaded ones are."""

from collections import defaultdict
from dataclasses import dataclass, replace

from chainwright.files.cells import CellReader
from chainwright.files.conventions import assumptions, settle_decimal_marks
from chainwright.files.layout import Column, Layout
from chainwright.files.sheets import Fault
from chainwright.files.spelling import unify_spelling
from chainwright.network.edits import Cells, Edit
from chainwright.network.fields import SETTINGS, TABLES
from chainwright.network.problems import Problem, Report
from chainwright.network.tables import Cell, Network, Table

_SETTINGS_ROW = 1


@dataclass(frozen=True)
class Edited:
    network: Network  # a faulty cell is blank, and each row keeps the number that the edit used
    report: Report
    readings: dict[str, dict[str, Cells]]  # the numbers that texts stood for, by table and column


def numbered(network: Network) -> Network:
    """With its rows counted from 1, as an edit counts them."""
    tables = {n: replace(t, row_numbers=range(1, len(t) + 1)) for n, t in network.tables.items()}
    return replace(network, tables=tables)


def _readers(table: str, rows: dict[int, Cells]) -> tuple[Layout, list[CellReader]]:
    given: dict[str, dict[int, Cell]] = defaultdict(dict)
    for number, row in rows.items():
        for column, cell in row.items():
            given[column][number] = "" if cell is None else cell
    fields = TABLES[table].fields
    columns = [Column(fields[c], list(cells.values()), list(cells)) for c, cells in given.items()]
    return Layout(table, table, columns, ""), [CellReader(column) for column in columns]


def _patched(table: Table, typed: dict[int, Cells], removed: set[int]) -> Table:
    rows = dict(enumerate(table.rows(), 1))
    for number, cells in sorted(typed.items()):
        rows[number] = rows.get(number, {}) | cells
    # A row with nothing left in it would be a row for "all".
    kept = {
        number: row
        for number, row in rows.items()
        if number not in removed and any(cell is not None for cell in row.values())
    }
    return replace(Table.from_rows(table.name, kept.values()), row_numbers=list(kept))


def read_edit(base: Network, edit: Edit) -> Edited:
    removed = {name: set(table.removed) for name, table in edit.tables.items()}
    given = {"settings": {_SETTINGS_ROW: edit.settings}} | {
        name: {number: row for number, row in table.rows.items() if number not in removed[name]}
        for name, table in edit.tables.items()
    }
    sheets = [_readers(name, rows) for name, rows in given.items()]
    settle_decimal_marks(sheets)
    report = Report()
    typed: dict[str, dict[int, Cells]] = {name: defaultdict(dict) for name in given}
    readings: dict[str, dict[str, Cells]] = defaultdict(lambda: defaultdict(dict))
    for layout, readers in sheets:
        name = layout.table
        for reader in readers:
            raws, column = reader.column, reader.field.column
            for number, raw, cell in zip(raws.row_numbers, raws.cells, reader.read(), strict=True):
                if isinstance(cell, Fault):
                    place = (name, None if name == "settings" else number, column, cell.value)
                    report.add(Problem("error", cell.message, cell.remedy, *place))
                elif isinstance(raw, str) and reader.field.numeric and cell is not None:
                    readings[name][column][raw] = cell
                typed[name][number][column] = None if isinstance(cell, Fault) else cell
            report.add(*assumptions(name, reader, base.settings))
    settings = base.settings | typed["settings"][_SETTINGS_ROW]
    tables = numbered(base).tables | {
        name: _patched(base.table(name), typed[name], removed[name]) for name in edit.tables
    }
    network = Network(
        {name: settings[name] for name in SETTINGS if settings.get(name) is not None},
        {name: tables[name] for name in TABLES if len(tables.get(name, ()))},
    )
    return Edited(unify_spelling(network, report), report, readings)
