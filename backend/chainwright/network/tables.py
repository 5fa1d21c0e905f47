"""A network as its author wrote it: typed cells that remember where they came from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from chainwright.network.fields import SETTINGS, TABLES
from chainwright.network.problems import Problem, Severity

Cell = str | int | float | None


@dataclass(frozen=True)
class Table:
    """Rows of one table, stored by column. A blank cell is None.

    Names, choices and dates are `str`, numbers are `float`, and whole numbers are `int`.
    A period is an `int`, or its label as a `str`.
    """

    name: str
    columns: dict[str, list[Cell]]
    # Where each row stood in the user's file. Empty for a table that was made in code.
    sheets: Sequence[str] = field(default=(), compare=False)
    row_numbers: Sequence[int] = field(default=(), compare=False)

    @classmethod
    def from_rows(cls, name: str, rows: Iterable[Mapping[str, Cell]]) -> "Table":
        """A table of rows that are typed already. Columns that are blank throughout are dropped."""
        rows = list(rows)
        filled = {column for row in rows for column, cell in row.items() if cell is not None}
        fields = TABLES[name].fields
        if unknown := filled - set(fields):
            raise KeyError(f"{name} has no column {min(unknown)}")
        return cls(name, {c: [row.get(c) for row in rows] for c in fields if c in filled})

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __getitem__(self, column: str) -> list[Any]:
        """A column's cells, all blank if the table lacks it."""
        return self.columns.get(column) or [None] * len(self)

    def rows(self) -> Iterator[dict[str, Any]]:
        """Each row, without its blank cells."""
        for cells in zip(*self.columns.values(), strict=True):
            yield {c: cell for c, cell in zip(self.columns, cells, strict=True) if cell is not None}

    def sheet(self, index: int = 0) -> str:
        return self.sheets[index] if self.sheets else self.name

    def row_number(self, index: int) -> int:
        return self.row_numbers[index] if self.row_numbers else index + 2

    def problem(
        self, severity: Severity, index: int | None, column: str | None, message: str, remedy: str
    ) -> Problem:
        """A problem at the row `index` of this table, or with a whole column if that is None."""
        if index is None:
            return Problem(severity, message, remedy, self.sheet(), None, column)
        cell = self.columns[column][index] if column in self.columns else None
        value = f"{cell:.12g}" if isinstance(cell, float) else None if cell is None else str(cell)
        place = (self.sheet(index), self.row_number(index), column)
        return Problem(severity, message, remedy, *place, value)


@dataclass(frozen=True)
class Network:
    """Settings and tables. It is never changed in place: an edit makes a new network."""

    settings: dict[str, Cell]
    tables: dict[str, Table]
    # The sheet and row of each setting in the user's file.
    setting_places: dict[str, tuple[str, int]] = field(default_factory=dict, compare=False)

    @classmethod
    def from_rows(
        cls, settings: Mapping[str, Cell], **tables: Iterable[Mapping[str, Cell]]
    ) -> "Network":
        """A network of values that are typed already, as a generator makes them."""
        made = {name: Table.from_rows(name, tables[name]) for name in TABLES if name in tables}
        return cls(
            {name: value for name, value in settings.items() if value is not None},
            {name: table for name, table in made.items() if len(table)},
        )

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}: {len(table)}" for name, table in self.tables.items())
        return f"<Network {self.settings.get('name', '')!r} ({sizes})>"

    def table(self, name: str) -> Table:
        """The named table, empty if the network lacks it."""
        return self.tables.get(name) or Table(name, {})

    def setting(self, name: str) -> Any:
        """The named setting, or its default."""
        return self.settings.get(name, SETTINGS[name].default)

    def setting_problem(self, severity: Severity, name: str, message: str, remedy: str) -> Problem:
        sheet, row = self.setting_places.get(name, ("settings", None))
        value = self.settings.get(name)
        return Problem(
            severity, message, remedy, sheet, row, name, None if value is None else str(value)
        )

    def to_dict(self) -> dict[str, Any]:
        """The network in the JSON form of the format."""
        tables = {name: list(table.rows()) for name, table in self.tables.items()}
        return {"settings": dict(self.settings), **tables}
