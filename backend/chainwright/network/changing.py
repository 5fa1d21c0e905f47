"""Applies changes to a network.

A change alters what the tables mean, not only what they say: where a row holds for all sites, or a
rule makes the lane, the part that is chosen gets rows of its own.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.network.changes import Change
from chainwright.network.fields import TABLES, Field
from chainwright.network.lanes import read_lanes
from chainwright.network.lookup import Lookup
from chainwright.network.problems import Report, refusal
from chainwright.network.selecting import Misfit, Selector
from chainwright.network.tables import Cell, Network, Table

_MOST_CELLS = 20_000_000
_ANY_OTHER = "\0"  # on an axis, for all the names that no row mentions
# The columns of a livestock network that count animals, and at which kind of site.
_HEAD_COUNTS: dict[tuple[str, str | None], str] = {
    ("demand", "quantity"): "plant",
    ("sites", "capacity"): "farm",
    **{("storage", f"{which}_stock"): "plant" for which in ("initial", "min", "max")},
}
_NO_ROWS = "Check the names and the table, or insert a row first."


def apply(network: Network, changes: Sequence[Change]) -> Network:
    """The network after each change in turn. Raises InvalidNetwork for one that does not fit."""
    for number, change in enumerate(changes, 1):
        try:
            network = _applied(network, change)
        except Misfit as misfit:
            message, remedy = misfit.args
            raise refusal(f"Change {number} ({change}): {message}", remedy) from None
    return network


def _applied(network: Network, change: Change) -> Network:
    if change.table == "settings":
        name = change.column or ""
        if change.action != "set" and network.setting(name) in (None, math.inf):
            raise Misfit(f"The setting {name} has no value.", "Set it to one.")
        value = _altered(change, network.setting(name))
        settings = {**network.settings, name: value}
        return replace(network, settings={k: v for k, v in settings.items() if v is not None})
    if _scales_every_lane(network, change):
        return _with_lanes_scaled(network, change)
    table = _Edit(network, change).table()
    if change.action == "multiply" and (change.table, change.column) in _HEAD_COUNTS:
        table = _in_whole_animals(network, table, change.column or "")
    return _with_table(network, table)


def _in_whole_animals(network: Network, table: Table, column: str) -> Table:
    """Rounds the cells that a change has scaled, where they count animals."""
    if Selector(network).lookup.planner != "livestock":
        return table
    sites, kind = network.table("sites"), _HEAD_COUNTS[table.name, column]
    counting = {site for site, k in zip(sites["site"], sites["kind"], strict=True) if k == kind}
    cells = itertools.zip_longest(table["site"], table[column], network.table(table.name)[column])
    rounded: list[Cell] = [
        float(math.floor(cell + 0.5))
        if cell not in (None, before) and (site in counting or table.name == "demand")
        else cell
        for site, cell, before in cells
    ]
    return replace(table, columns=table.columns | {column: rounded})


def _with_table(network: Network, table: Table) -> Network:
    filled = {
        name: cells
        for name in TABLES[table.name].fields
        if (cells := table.columns.get(name)) and cells.count(None) < len(cells)
    }
    tables = {**network.tables, table.name: replace(table, columns=filled)}
    return replace(network, tables={n: tables[n] for n in TABLES if len(tables.get(n, ()))})


def _scales_every_lane(network: Network, change: Change) -> bool:
    asked = (change.action, change.table, change.column, change.where)
    return asked == ("multiply", "lanes", "unit_cost", {}) and "lane_rules" in network.tables


def _with_lanes_scaled(network: Network, change: Change) -> Network:
    """Scales the rules themselves, which is the same as spelling out all their lanes."""
    for name in ("lanes", "lane_rules"):
        table = network.table(name)
        scaled = {
            column: [None if cell is None else _altered(change, cell) for cell in table[column]]
            for column in ("unit_cost", "cost_per_km")
            if column in table.columns
        }
        network = _with_table(network, replace(table, columns=table.columns | scaled))
    return network


def _field(change: Change) -> Field:
    return TABLES[change.table].fields[change.column or ""]


def _altered(change: Change, cell: Any) -> Cell:
    field, value = _field(change), change.value
    if not isinstance(value, float):
        return value or None
    if change.action in ("multiply", "add"):
        # Twelve digits, so that 100 × 1.1 is 110 and not a hair more.
        value = float(f"{cell * value if change.action == 'multiply' else cell + value:.12g}")
    if not field.minimum <= value <= field.maximum:
        low = value < field.minimum
        limit = f"at least {field.minimum:g}" if low else f"at most {field.maximum:g}"
        message = f"{field.column} would be {value:,.10g}, and must be {limit}."
        raise Misfit(message, "Make the change smaller.")
    return round(value) if field.type == "whole" else value


class _Edit:
    """One change to one table."""

    def __init__(self, network: Network, change: Change) -> None:
        self._network, self._change = network, change
        self._selector = selector = Selector(network)
        self._spec, self._rows = TABLES[change.table], network.table(change.table)
        self._chosen = {
            column: selector.cells(change.table, column, labels)
            for column, labels in change.where.items()
        }
        self._keys = {key: selector.column(change.table, key) for key in self._spec.keys}
        # A row is inside the choice, or reaches into it through a blank key.
        self._inside = self._touching = np.ones(len(self._rows), dtype=bool)
        for column, chosen in self._chosen.items():
            cells, wanted = selector.column(change.table, column), set(chosen)
            named = np.array([cell in wanted for cell in cells], dtype=bool)
            blank = np.array([cell is None for cell in cells], dtype=bool)
            self._inside, self._touching = self._inside & named, self._touching & (named | blank)
        self._by_rule = change.table == "lanes" and "lane_rules" in network.tables

    def table(self) -> Table:
        if self._change.action == "insert":
            return self._inserted()
        if not self._touching.any() and not self._by_rule:
            raise Misfit(f"No row of {self._spec.name} fits.", _NO_ROWS)
        if self._change.action == "remove":
            return self._removed()
        return self._spelt_out() if self._needs_new_rows() else self._in_place()

    def _extended(self, columns: dict[str, list[Cell]], added: dict[str, list[Cell]]) -> Table:
        before, more = len(self._rows), len(next(iter(added.values()), ()))
        joined = {
            name: columns.get(name, [None] * before) + added.get(name, [None] * more)
            for name in {*columns, *added}
        }
        return Table(self._spec.name, joined)

    def _inserted(self) -> Table:
        change = self._change
        if math.prod(map(len, self._chosen.values())) > _MOST_CELLS:
            raise Misfit("That would add too many rows.", "Choose fewer names.")
        rows = list(itertools.product(*self._chosen.values()))
        added = {name: [row[n] for row in rows] for n, name in enumerate(self._chosen)}
        if change.column:
            added[change.column] = [_altered(change, None)] * len(rows)
        if not any(cells[0] is not None for cells in added.values()):
            raise Misfit("The row would be blank.", "Give it a key or a value.")
        return self._extended(self._rows.columns, added)

    def _removed(self) -> Table:
        if (self._touching & ~self._inside).any() or (self._by_rule and self._rule_reaches()):
            raise Misfit(
                "A rule, or a row with a blank key, holds there and elsewhere too.",
                "Set a value there instead, such as a capacity of 0 or a very high cost.",
            )
        if not self._inside.any():
            raise Misfit(f"No row of {self._spec.name} fits.", _NO_ROWS)
        kept = np.flatnonzero(~self._inside).tolist()
        return Table(
            self._spec.name,
            {n: [cells[i] for i in kept] for n, cells in self._rows.columns.items()},
        )

    def _rule_reaches(self) -> bool:
        tables = {name: table for name, table in self._network.tables.items() if name != "lanes"}
        return bool(self._meaning(tables, self._axes(), "unit_cost")[0].any())

    def _default_moves(self) -> bool:
        """Whether a cell that no row fills gets another value."""
        change, default = self._change, _field(self._change).default
        if change.action == "set":
            return True
        return default not in (None, math.inf) and (change.action == "add" or default != 0)

    def _needs_new_rows(self) -> bool:
        if self._spec.naming_key or self._spec.name == "lane_rules":
            return False
        if self._by_rule or (self._touching & ~self._inside).any():
            return True
        cells = self._rows[self._change.column or ""]
        blanks = {cells[index] is None for index in np.flatnonzero(self._inside).tolist()}
        return len(blanks) > 1 and self._change.action != "set" and self._default_moves()

    def _in_place(self) -> Table:
        change, column = self._change, self._change.column or ""
        cells, default, fills = (
            list(self._rows[column]),
            _field(change).default,
            self._default_moves(),
        )
        order_lines = (change.table, column) == (
            "demand",
            "quantity",
        ) and change.action != "multiply"
        keys, seen = list(zip(*self._keys.values(), strict=True)), set()
        for index in np.flatnonzero(self._inside).tolist():
            if order_lines and keys[index] in seen:
                cells[index] = None if change.action == "set" else cells[index]
            elif cells[index] is not None:
                cells[index] = _altered(change, cells[index])
            elif fills and not self._falls_through(index):
                cells[index] = _altered(change, default)
            seen.add(keys[index])
        if change.action != "set" and all(cells[i] is None for i in np.flatnonzero(self._inside)):
            raise Misfit(f"No row there has a {column}.", "Set one instead.")
        return replace(self._rows, columns=self._rows.columns | {column: cells})

    def _falls_through(self, index: int) -> bool:
        """Whether a blank in a lane rule takes its value from a wider rule."""
        if self._spec.name != "lane_rules" or self._change.action == "set":
            return False
        return any(
            value is not None
            and all(key[other] in (None, key[index]) for key in self._keys.values())
            for other, value in enumerate(self._rows[self._change.column or ""])
        )

    def _axes(self) -> dict[str, list[Cell]]:
        """For each key that matters, the names that can differ within the choice."""
        rows, rules = np.flatnonzero(self._touching).tolist(), self._network.table("lane_rules")
        axes: dict[str, list[Cell]] = {}
        for key, cells in self._keys.items():
            named = [cells[index] for index in rows] + (rules[key] if self._by_rule else [])
            if key in self._chosen:
                axes[key] = self._chosen[key]
            elif self._by_rule and key in ("origin", "destination"):
                axes[key] = self._network.table("sites")["site"]
            elif names := [name for name in dict.fromkeys(named) if name is not None]:
                axes[key] = [*names, _ANY_OTHER]
        if math.prod(map(len, axes.values())) > _MOST_CELLS:
            raise Misfit("That would take too many rows.", "Choose fewer names, or all of them.")
        return axes

    def _meaning(
        self, tables: dict[str, Table], axes: dict[str, list[Cell]], column: str
    ) -> tuple[Bools, Floats]:
        """Where the table holds, and the column's value there."""
        planner = self._selector.lookup.planner
        lookup = Lookup(replace(self._network, tables=tables), planner, Report())
        grid = lookup.grid(self._spec.name, **axes)
        if not self._by_rule:
            return grid.listed, grid.numbers(column)
        others: Any = {k: names for k, names in axes.items() if k not in ("origin", "destination")}
        lanes = read_lanes(lookup, *([str(s) for s in axes[e]] for e in list(axes)[:2]), **others)
        made = {"unit_cost": lanes.unit_cost, "distance": lanes.distance}
        return lanes.exists, made[column] if column in made else grid.numbers(column)

    def _spelt_out(self) -> Table:
        """Gives each chosen cell the most specific row that there can be, with its new value."""
        change, column, axes = self._change, self._change.column or "", self._axes()
        if change.value is None:
            message = "A rule, or a row with a blank key, gives the value there and elsewhere too."
            raise Misfit(message, "Set a number instead.")
        alike = replace(self._rows, columns=self._rows.columns | self._keys)
        tables = self._network.tables | ({alike.name: alike} if len(self._rows) else {})
        holds, values = self._meaning(tables, axes, column)
        holds = holds & (np.isfinite(values) | (change.action == "set"))
        if not holds.any():
            raise Misfit(f"No row of {self._spec.name} has a {column} there.", _NO_ROWS)
        names = [[None if name == _ANY_OTHER else name for name in axis] for axis in axes.values()]
        wanted = {
            tuple(axis[n] for axis, n in zip(names, cell, strict=True)): _altered(change, value)
            for cell, value in zip(np.argwhere(holds).tolist(), values[holds].tolist(), strict=True)
        }
        cells = list(self._rows[column])
        for index in np.flatnonzero(self._inside).tolist():
            # The first row with a cell's keys takes its whole value, and any other none.
            cells[index] = wanted.pop(tuple(self._keys[key][index] for key in axes), None)
        added = {key: [cell[n] for cell in wanted] for n, key in enumerate(axes)}
        added[column] = list(wanted.values())
        return self._extended(self._rows.columns | {column: cells}, added)
