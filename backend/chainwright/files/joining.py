"""Makes one table of the parts that several sheets hold, each cell remembering its place."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from chainwright.files.headings import ENDS
from chainwright.files.layout import Layout
from chainwright.files.vocabulary import loose
from chainwright.network.fields import TABLES
from chainwright.network.problems import Problem, Report, Severity
from chainwright.network.tables import Cell, Network, Table
from chainwright.wording import counted

Place = tuple[str, int, str]  # a sheet, row and header


@dataclass(frozen=True, eq=False)
class PlacedTable(Table):
    """A table with cells that stood elsewhere than in their row, under their field's name."""

    places: dict[str, list[Place | None]] = field(default_factory=dict)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and (self.name, self.columns) == (other.name, other.columns)

    __hash__ = Table.__hash__

    def problem(
        self, severity: Severity, index: int | None, column: str | None, message: str, remedy: str
    ) -> Problem:
        problem = super().problem(severity, index, column, message, remedy)
        if index is not None and column in self.places and (place := self.places[column][index]):
            return replace(problem, sheet=place[0], row=place[1], column=place[2])
        return problem


Source = tuple[Table, int]  # a row of a part


def _places(table: Table, column: str) -> list[Place]:
    own = table.places.get(column) if isinstance(table, PlacedTable) else None
    return [
        place or (table.sheet(index), table.row_number(index), column)
        for index, place in enumerate(own or [None] * len(table))
    ]


def _gathered(name: str, rows: list[list[Source]]) -> Table:
    """The table in which each row takes its cells from the first of its sources that has them."""
    parts = {id(table): table for row in rows for table, _ in row}
    columns: dict[str, list[Cell]] = {}
    places: dict[str, list[Place | None]] = {}
    for column in TABLES[name].fields:
        givers = {
            key: (part[column], _places(part, column))
            for key, part in parts.items()
            if column in part.columns
        }
        cells: list[Cell] = [None] * len(rows)
        found: list[Place | None] = [None] * len(rows)
        for at, row in enumerate(rows if givers else ()):
            for table, index in row:
                if (giver := givers.get(id(table))) and giver[0][index] is not None:
                    cells[at], found[at] = giver[0][index], giver[1][index]
                    break
        if any(found):
            columns[column], places[column] = cells, found
    sheets = [row[0][0].sheet(row[0][1]) for row in rows]
    numbers = [row[0][0].row_number(row[0][1]) for row in rows]
    return PlacedTable(name, columns, sheets, numbers, places)


def _loosely(cells: list[Cell]) -> list[Cell]:
    forms = {cell: loose(cell) if isinstance(cell, str) else cell for cell in set(cells)}
    return list(map(forms.__getitem__, cells))


def _agree(row: list[Source], part: Table, index: int, values: list[str]) -> bool:
    """Whether a part's row can complete this one. Order lines stay apart, to be added up."""
    for table, at in row:
        if table is part:
            return False
        for column in (column for column in values if column in table.columns):
            ours, theirs = table[column][at], part[column][index]
            if None not in (ours, theirs) and (ours != theirs or part.name == "demand"):
                return False
    return True


def _priced_lanes(
    rows: list[list[Source]], parts: Sequence[tuple[Layout, Table]], report: Report
) -> list[list[Source]]:
    """A pair that has a distance but no cost would be a free lane, where none is meant."""
    priced = [table for _, table in parts if "unit_cost" in table.columns]
    spare = [t for layout, t in parts if layout.across and layout.values == {"distance"}]
    if not priced or not spare or all(len(row) > 1 for row in rows):
        return rows
    pairs = {
        (origin or "", destination or "")
        for table in priced
        for origin, destination in zip(*(_loosely(table[end]) for end in ENDS), strict=True)
    }

    def is_free(row: list[Source]) -> bool:
        table, index = row[0]
        if len(row) > 1 or not any(table is other for other in spare):
            return False
        origin, destination = (
            loose(table[end][index] or "") if end in table.columns else "" for end in ENDS
        )
        return pairs.isdisjoint({(origin, destination), (origin, ""), ("", destination), ("", "")})

    kept = [row for row in rows if not is_free(row)]
    if len(kept) < len(rows):
        message = f"{counted(len(rows) - len(kept), 'pair')} with a distance but no cost: left out."
        remedy = "Give a cost, or a lane rule with a cost_per_km, if goods may go that way."
        report.add(spare[0].problem("notice", None, None, message, remedy))
    return kept


def join(parts: Sequence[tuple[Layout, Table]], report: Report, *, has_rules: bool) -> Table:
    """Rows with the same keys become one, as a lane's cost and its distance do."""
    if len(parts) == 1:
        return parts[0][1]
    name = parts[0][1].name
    keys = TABLES[name].keys
    rows: list[list[Source]] = []
    by_keys: dict[tuple[Cell, ...], list[Source]] = {}
    for _, part in parts:
        values = [column for column in part.columns if column not in keys]
        for index, key in enumerate(zip(*(_loosely(part[k]) for k in keys), strict=True)):
            if (row := by_keys.get(key)) and _agree(row, part, index, values):
                row.append((part, index))
            else:
                rows.append([(part, index)])
                by_keys.setdefault(key, rows[-1])
    if name == "lanes" and not has_rules:
        rows = _priced_lanes(rows, parts, report)
    return _gathered(name, rows)


def beside_other_kinds(table: Table, kinds: set[str | None], base: Network) -> Table:
    """An update from sheets of some kinds of site, with the base's rows of every other kind."""
    sites, old = base.table("sites"), base.table(table.name)
    replaced = {
        loose(s) for s, kind in zip(sites["site"], sites["kind"], strict=True) if kind in kinds
    }
    replaced |= {loose(site) for site in table["site"] if site}
    gone = [bool(site) and loose(site) in replaced for site in old["site"]]
    kept: list[list[Source]] = [[(old, index)] for index in range(len(old)) if not gone[index]]
    at = gone.index(True) if True in gone else len(kept)
    new: list[list[Source]] = [[(table, index)] for index in range(len(table))]
    return _gathered(table.name, kept[:at] + new + kept[at:])
