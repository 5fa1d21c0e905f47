"""How a planner reads a network: whole arrays, with defaults filled in and problems collected."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.network.fields import TABLES
from chainwright.network.grids import NO_ROW, Axis, Spread, limit_stored
from chainwright.network.integrity import names_in
from chainwright.network.periods import Calendar, read_calendar
from chainwright.network.places import locate
from chainwright.network.problems import Problem, Report, Severity
from chainwright.network.tables import Cell, Network, Table
from chainwright.wording import Units, counted, listing

Names = Sequence[Cell] | Calendar
_DESCRIPTIVE = {"kind", "latitude", "longitude", "city", "country", "group", "status"}


class Grid:
    """One table over the axes that a planner chose. Arrays are read-only views in that order."""

    def __init__(self, lookup: "Lookup", table: Table, axes: dict[str, Names]) -> None:
        self._lookup, self._table, self._axes = lookup, table, axes
        keys = [
            (table[key], Axis(len(on), on.positions) if isinstance(on, Calendar) else Axis.of(on))
            for key, on in axes.items()
        ]
        self._spread = Spread(len(table), keys)
        self.shape = self._spread.full_shape
        # Planners keep lanes compact, and spread every other table out in full.
        self.stored_shape = self._spread.shape if table.name == "lanes" else self.shape
        limit_stored(self.stored_shape)

    @cached_property
    def rows(self) -> Ints:
        """The most specific row that covers each cell, or NO_ROW."""
        self._lookup.mark_read(self._table, None, self._spread.on_grid)
        winner, _ = self._spread.winners(np.zeros(len(self._table)))
        return np.broadcast_to(winner, self.shape)

    @property
    def listed(self) -> Bools:
        """Whether any row covers each cell."""
        return np.broadcast_to(compact(self.rows) != NO_ROW, self.shape)

    def numbers(self, column: str, default: float | None = None) -> Floats:
        """A column's value in each cell. A blank is `default`, the field's default, or NaN."""
        table = self._table
        if default is None:
            default = TABLES[table.name].fields[column].default  # type: ignore[assignment]
        self._lookup.mark_read(table, column, self._spread.on_grid)
        values = np.array(table[column], dtype=float)
        if (table.name, column) == ("demand", "quantity"):
            values = self._add_order_lines(values)
        winner, clashes = self._spread.winners(values)
        for first, second in clashes:
            rows = f"Rows {table.row_number(first)} and {table.row_number(second)}"
            message = (
                f"{rows} give different values ({values[first]:.12g} and {values[second]:.12g})."
            )
            remedy = "Delete one, or fill in another key to make one the more specific."
            self._lookup.report.add(table.problem("error", second, column, message, remedy))
        found = np.append(values, np.nan if default is None else default)[winner]
        return np.broadcast_to(found, self.shape)

    def flag(
        self, severity: Severity, where: Bools, column: str, message: str, remedy: str
    ) -> None:
        """Reports a problem at the rows behind the cells marked in `where`."""
        given, _ = self._spread.winners(np.array(self._table[column], dtype=float))
        rows = np.where(given != NO_ROW, given, self.rows)[np.broadcast_to(where, self.shape)]
        for row in np.unique(rows).tolist():
            index = None if row == NO_ROW else row
            self._lookup.report.add(self._table.problem(severity, index, column, message, remedy))

    def _add_order_lines(self, quantities: Floats) -> Floats:
        table, report = self._table, self._lookup.report
        summed, repeated = self._spread.add_up(quantities)
        if len(repeated):
            message = f"{counted(len(repeated), 'row')} with the keys of an earlier row: added up."
            remedy = "If they are copies and not order lines, delete them."
            report.add(table.problem("notice", int(repeated[0]), "quantity", message, remedy))
        given = self._spread.on_grid & ~np.isnan(quantities)
        for key, names in self._axes.items():
            blank = np.flatnonzero(given & np.array([c is None for c in table[key]], dtype=bool))
            if len(blank) and len(names) > 1:
                each = "customer" if key == "site" else key
                message = (
                    f"Demand with a blank {key} ({counted(len(blank), 'row')}) applies in full "
                    f"to each of the {len(names):,} {each}s."
                )
                remedy = f"To share it out instead, write a row for each {each}."
                report.add(table.problem("notice", int(blank[0]), key, message, remedy))
        return summed


def compact(view: Any) -> Any:
    """A broadcast array without its repeats: length 1 along each axis on which it is constant."""
    return view[tuple(slice(0, 1) if stride == 0 else slice(None) for stride in view.strides)]


class Lookup:
    """A network as one planner sees it. It notes what is read, so nothing is dropped unsaid."""

    def __init__(self, network: Network, planner: str, report: Report) -> None:
        self.network, self.planner, self.report = network, planner, report
        self.units = Units(network.setting("currency") or "", network.setting("unit") or "")
        self._sites = network.table("sites")
        self._site_rows = {name: index for index, name in enumerate(self._sites["site"])}
        self._points = locate(self._sites, report)
        self._closed = {
            row.get("site") for row in self._sites.rows() if row.get("status") == "closed"
        }
        self.has_lane: dict[str, bool] = {}  # of the sites whose lanes the planner has read
        self._read: dict[tuple[str, str | None], Bools] = {}

    @cached_property
    def calendar(self) -> Calendar:
        return read_calendar(self.network, self.planner, self.report)

    def setting(self, name: str) -> Any:
        return self.network.setting(name)

    def names(self, table: str) -> list[str]:
        return names_in(self.network, table, self.planner)

    def sites(self, *kinds: str) -> list[str]:
        """The sites of these kinds that are not closed."""
        chosen = np.array([kind in kinds for kind in self._sites["kind"]], dtype=bool)
        self.mark_read(self._sites, None, chosen)
        names = dict.fromkeys(
            n for n, fits in zip(self._sites["site"], chosen, strict=True) if fits
        )
        return [name for name in names if name is not None and name not in self._closed]

    def require_sites(self, *kinds: str) -> None:
        """Reports each of these kinds of which the network has no site."""
        for kind in kinds:
            if kind not in self._sites["kind"]:
                self.refuse("sites", f"There is no {kind}.", f"Add a site of kind {kind}.")

    def products(self, *kinds: str) -> list[str]:
        """The products of these kinds. A network that names none has one, called Goods."""
        names = self.names("products") or ["Goods"]
        found = self.texts("products", "kind", names)
        return [name for name, kind in zip(names, found, strict=True) if kind in kinds]

    def raw_and_finished(self) -> tuple[list[str], list[str]]:
        """The products by kind. Without a products table, a raw one is any input of a recipe."""
        if "products" in self.network.tables:
            return self.products("raw"), self.products("finished")
        inputs, names = set(self.network.table("recipes")["input"]), self.products("finished")
        return [name for name in names if name in inputs], [
            name for name in names if name not in inputs
        ]

    def grid(self, table: str, **axes: Names) -> Grid:
        """A table over the given keys, as in `grid("demand", site=shops, period=calendar)`."""
        return Grid(self, self.network.table(table), axes)

    def numbers(self, table: str, column: str, names: Sequence[str]) -> Floats:
        """A column of a table with one row a name, such as `sites`."""
        default = TABLES[table].fields[column].default
        cells = self._cells(table, column, names)
        return np.array([default if cell is None else cell for cell in cells], dtype=float)

    def texts(self, table: str, column: str, names: Sequence[str]) -> list[Any]:
        default = TABLES[table].fields[column].default
        return [default if cell is None else cell for cell in self._cells(table, column, names)]

    def must_open(self, sites: Sequence[str]) -> Bools:
        return np.isin(self.texts("sites", "status", sites), ["open", "existing"])

    def coordinates(self, sites: Sequence[str]) -> Floats:
        """Latitude and longitude of each site; NaN where they are unknown."""
        return self._points[[self._site_rows[site] for site in sites]].reshape(-1, 2)

    def flag(
        self, severity: Severity, table: str, name: str, column: str, message: str, remedy: str
    ) -> None:
        """Reports a problem at the row that defines `name`."""
        rows = self.network.table(table)
        names = rows[TABLES[table].naming_key or ""]
        index = names.index(name) if name in names else None
        self.report.add(rows.problem(severity, index, column, message, remedy))

    def refuse(self, table: str, message: str, remedy: str) -> None:
        """Reports an error with a table as a whole."""
        self.report.add(Problem("error", message, remedy, self.network.table(table).sheet()))

    def _cells(self, table: str, column: str, names: Sequence[str]) -> list[Cell]:
        rows = self.network.table(table)
        keys = rows[TABLES[table].naming_key or ""]
        wanted = set(names)
        self.mark_read(rows, column, np.array([key in wanted for key in keys], dtype=bool))
        cells = dict(zip(keys, rows[column], strict=True))
        return [cells.get(name) for name in names]

    def mark_read(self, table: Table, column: str | None, rows: Bools) -> None:
        """Notes that these rows were used, and their cells in `column` if it is given."""
        for key in {(table.name, None), (table.name, column)}:
            self._read[key] = self._read.get(key, False) | rows

    def note_unread(self) -> None:
        """Gives a notice for each row or value that the planner could have read, and did not."""
        for name, table in self.network.tables.items():
            spec = TABLES[name]
            if self.planner not in spec.planners:
                continue
            live = np.ones(len(table), dtype=bool)
            for key in spec.keys if self._closed else ():
                if key == "site" or spec.fields[key].refers_to == "sites":
                    live &= [cell not in self._closed for cell in table[key]]
            used = self._read.get((name, None), np.zeros(len(table), dtype=bool))
            self._note(table, None, live & ~used)
            for column, cells in table.columns.items():
                field = spec.fields[column]
                if not field.key and column not in _DESCRIPTIVE and self.planner in field.planners:
                    unread = live & used & ~self._read.get((name, column), np.False_)
                    self._note(table, column, unread & np.array(cells, dtype=bool))

    def _note(self, table: Table, column: str | None, unread: Bools) -> None:
        if not len(indexes := np.flatnonzero(unread).tolist()):
            return
        rows = (
            "row"
            + "s" * (len(indexes) > 1)
            + " "
            + listing([str(table.row_number(i)) for i in indexes])
        )
        what = f"{column} in {rows}" if column else rows
        message = f"The {self.planner} planner has no use for {what}."
        remedy = "Check the kinds of the sites and products named there."
        self.report.add(table.problem("notice", indexes[0], column, message, remedy))
