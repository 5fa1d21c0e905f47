"""Puts newer tables into a network, in place of its own or merged with them by key."""

from collections import defaultdict
from dataclasses import replace
from typing import Literal

from chainwright.network.fields import TABLES
from chainwright.network.integrity import choose_planner
from chainwright.network.periods import read_calendar
from chainwright.network.problems import Problem, Report
from chainwright.network.tables import Cell, Network, Table

Mode = Literal["replace", "merge"]


def updated(base: Network, update: Network, mode: Mode, report: Report) -> Network:
    """`update` holds only the tables and settings to change. Settings are always merged."""
    if not (update.tables or update.settings) and report.valid:
        remedy = "Name each sheet or file after its table, or say in the mapping which it is."
        report.add(Problem("error", "No table was found to update.", remedy))
    tables = {name: _as_existing(table) for name, table in base.tables.items()}
    settings = base.settings | update.settings
    for name, table in update.tables.items():
        if mode == "merge" and name in tables:
            table = _with_implied_keys(tables[name], table, report)
            table = _merged(tables[name], table, _period_positions(base, table))
        tables[name] = table
    ordered = {name: tables[name] for name in TABLES if name in tables}
    return Network(settings, ordered, update.setting_places)


def _as_existing(table: Table) -> Table:
    """A problem in one of these rows must not be looked for in the file of the update."""
    sheets = table.sheets or [table.name] * len(table)
    labels = {sheet: f"{sheet} (existing)" for sheet in set(sheets)}
    return replace(table, sheets=[labels[sheet] for sheet in sheets])


def _with_implied_keys(old: Table, new: Table, report: Report) -> Table:
    """A row without a key that the old rows have would match none, and be overruled by them."""
    columns = dict(new.columns)
    for key in TABLES[old.name].keys:
        if key in new.columns or None in old[key]:
            continue
        if len(set(old[key])) == 1:
            columns[key] = [old[key][0]] * len(new)
        else:
            message = f"The existing rows each name a {key} and these do not, so none match."
            remedy = f"Add a {key} column, or replace the table instead of merging."
            report.add(new.problem("error", None, key, message, remedy))
    return replace(new, columns=columns)


def _period_positions(base: Network, new: Table) -> dict[Cell, int]:
    """So that “2027-03” meets “Mar 2027”. Else its demand would be a further order line."""
    if "period" not in new.columns:
        return {}
    periods = Table(new.name, {"period": base.table(new.name)["period"] + new["period"]})
    both = replace(base, tables=base.tables | {new.name: periods})
    return read_calendar(both, choose_planner(base, Report()) or "", Report()).positions


def _keys(table: Table, positions: dict[Cell, int]) -> list[tuple[object, ...]]:
    columns = (
        [(positions[cell],) if cell in positions else cell for cell in table[key]]
        if key == "period"
        else table[key]
        for key in TABLES[table.name].keys
    )
    return list(zip(*columns, strict=True))


def _merged(old: Table, new: Table, positions: dict[Cell, int]) -> Table:
    """A new row's filled cells overwrite those of the old rows with its key."""
    spec = TABLES[old.name]
    first: dict[tuple[object, ...], int] = {}
    has_lines: dict[tuple[object, ...], bool] = defaultdict(bool)
    new_keys, old_keys = _keys(new, positions), _keys(old, positions)
    for index, (key, quantity) in enumerate(zip(new_keys, new["quantity"], strict=True)):
        first.setdefault(key, index)
        has_lines[key] |= old.name == "demand" and quantity is not None

    # Each row of the result, as its position in the old table and in the new.
    sources: list[tuple[int | None, int | None]] = []
    matched: set[int] = set()
    for index, key in enumerate(old_keys):
        match = first.get(key)
        if match in matched and has_lines[key]:
            continue  # new order lines take the place of all the old ones
        sources.append((index, match))
        if match is not None:
            matched.add(match)
    sources += [(None, index) for index in range(len(new)) if index not in matched]

    def column(name: str) -> list[Cell]:
        was, now, is_key = old[name], new[name], name in spec.keys
        return [
            was[o] if o is not None and (n is None or is_key or now[n] is None) else now[n or 0]
            for o, n in sources
        ]

    places = [(old, o or 0) if n is None else (new, n) for o, n in sources]
    return Table(
        old.name,
        {name: column(name) for name in spec.fields if name in old.columns or name in new.columns},
        [table.sheet(index) for table, index in places],
        [table.row_number(index) for table, index in places],
    )
