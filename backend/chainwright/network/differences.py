"""What differs between two networks: rows added, removed and changed, matched by their keys."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

from chainwright.network.fields import SETTINGS, TABLES
from chainwright.network.tables import Cell, Network, Table

Change = Literal["changed", "added", "removed"]
Row = tuple[Cell, ...]

LISTED_PER_CHANGE = 200
# The columns whose sum means something to a planner.
_TOTALS = {
    "demand": ("quantity", "Total demand"),
    "supply": ("capacity", "Total supply"),
    "storage": ("initial_stock", "Total initial stock"),
    "herds": ("head", "Total head"),
    "funding": ("amount", "Total funding"),
}
_MOST_SCENARIO_TOTALS = 5


@dataclass(frozen=True)
class RowChange:
    """`before` and `after` hold the values that differ, without blanks."""

    change: Change
    key: dict[str, Cell]
    before: dict[str, Cell]
    after: dict[str, Cell]


@dataclass(frozen=True)
class Total:
    label: str
    before: float
    after: float


@dataclass(frozen=True)
class TableDifferences:
    """The counts are of all rows, and `rows` lists the first of each kind of change."""

    table: str
    keys: list[str]
    values: list[str]
    changed: int
    added: int
    removed: int
    unchanged: int
    rows: list[RowChange]
    totals: list[Total]


def differences(
    before: Network, after: Network, *, listed: int = LISTED_PER_CHANGE
) -> list[TableDifferences]:
    """One entry for each table that differs, `settings` too. The order of rows does not count."""
    found = (
        _compare(name, ["setting"], ["value"], _settings(before), _settings(after), listed, [])
        if name == "settings"
        else _compare_tables(before.table(name), after.table(name), listed)
        for name in TABLES
    )
    return [table for table in found if table.changed or table.added or table.removed]


def _settings(network: Network) -> list[Row]:
    return [(name, network.settings[name]) for name in SETTINGS if name in network.settings]


def _compare_tables(old: Table, new: Table, listed: int) -> TableDifferences:
    spec = TABLES[old.name]
    filled = [column for column in spec.fields if column in old.columns or column in new.columns]
    keys = [column for column in filled if column in spec.keys]
    values = [column for column in filled if column not in keys]
    before, after = (list(zip(*(t[c] for c in keys + values), strict=True)) for t in (old, new))
    return _compare(old.name, keys, values, before, after, listed, _totals(old, new))


def _without(rows: Sequence[Row], others: Sequence[Row]) -> Iterator[Row]:
    spare = Counter(others)
    for row in rows:
        if spare.get(row):
            spare[row] -= 1
        else:
            yield row


def _pairs(before: list[Row], after: list[Row], width: int) -> Iterator[tuple[Row, Row]]:
    """Rows that differ, old beside new. Order lines share a key, so equal rows cancel first."""
    by_key: dict[Row, tuple[list[Row], list[Row]]] = defaultdict(lambda: ([], []))
    for side, rows in enumerate((_without(before, after), _without(after, before))):
        for row in rows:
            by_key[row[:width]][side].append(row)
    for old, new in by_key.values():
        yield from zip_longest(old, new, fillvalue=())


def _compare(
    table: str,
    keys: list[str],
    values: list[str],
    before: list[Row],
    after: list[Row],
    listed: int,
    totals: list[Total],
) -> TableDifferences:
    def cells(row: Row, other: Row) -> dict[str, Cell]:
        both = zip_longest(values, row[len(keys) :], other[len(keys) :])
        return {column: cell for column, cell, rival in both if cell not in (None, rival)}

    pairs: dict[Change, list[tuple[Row, Row]]] = {"changed": [], "added": [], "removed": []}
    for old, new in _pairs(before, after, len(keys)) if before != after else ():
        pairs["changed" if old and new else "added" if new else "removed"].append((old, new))
    rows = [
        RowChange(
            change, dict(zip(keys, old or new, strict=False)), cells(old, new), cells(new, old)
        )
        for change, found in pairs.items()
        for old, new in found[:listed]
    ]
    changed, added, removed = map(len, pairs.values())
    unchanged = len(before) - changed - removed
    return TableDifferences(table, keys, values, changed, added, removed, unchanged, rows, totals)


def _adds_up(old: Table, new: Table, column: str) -> bool:
    """A blank key stands for many rows, and a blank limit for infinity. Neither can be summed."""
    spec, tables = TABLES[old.name], [table for table in (old, new) if len(table)]
    needed = [k for k in spec.keys if k == "site" or any(k in table.columns for table in tables)]
    if spec.fields[column].default == math.inf:
        needed.append(column)
    return not any(None in table[name] for table in tables for name in needed)


def _totals(old: Table, new: Table) -> list[Total]:
    column, label = _TOTALS.get(old.name, ("", ""))
    if not column or not _adds_up(old, new, column):
        return []
    amounts: dict[Cell, tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
    apart = len({*old["scenario"], *new["scenario"]}) <= _MOST_SCENARIO_TOTALS
    for side, table in enumerate((old, new)):
        for scenario, amount in zip(table["scenario"], table[column], strict=True):
            if amount is not None:
                amounts[scenario if apart else "all scenarios together"][side].append(amount)
    return [
        Total(f"{label}, {scenario}" if scenario else label, math.fsum(was), math.fsum(now))
        for scenario, (was, now) in amounts.items()
    ]
